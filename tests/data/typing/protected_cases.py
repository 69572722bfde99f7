from mocks.awkward.selves import MockTree

from mockgen import verify, when

tree = MockTree()
when(tree)._prune(1).then_return(0)
when(tree)._prune("1")  # error
when(tree)._prune(1).then_return("0")  # error
verify(tree)._prune(depth=1)
verify(tree)._prune(deep=1, depth=1)  # error
when(tree).merge(MockTree()).then_return(tree)
