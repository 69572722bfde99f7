"""`call_count`, `call_args` and their kin inside an expression, as `calls`."""

import ast
from inspect import Parameter

from ..context.case import Case, require_own_line
from ..context.member import Member, Use
from ..find.uses import reads_in_scope
from ..model import Code, Left, Ours, call
from ..source import literal, parent, place, word_of
from .checks import plain_word

_PARTS = (0, 1, "args", "kwargs")
_AS_SPELT = "its calls are read as they were spelt"


def convert_record(case: Case, member: Member, use: Use, taken: ast.Attribute) -> bool:
    if use.is_chain:
        return False
    word, listed = plain_word(taken.attr), call(Ours("calls"), use.whole)
    reader = _Reader(case, member)
    if word == "call_count":
        case.result.edit("replace", taken, call("len", listed))
    elif word == "called":
        is_tested = type(outer := parent(taken)) is ast.UnaryOp or vars(outer).get("test") is taken
        case.result.edit("replace", taken, listed if is_tested else call("bool", listed))
    elif word in ("spy_return", "spy_exception") and case.origin.maker == "spy":
        if member.function and case.evidence.leads_to(member.function.node.body, member.name):
            raise Left("its last call to begin may not be the last to end", place(taken))
        field = "result" if word == "spy_return" else "error"
        case.result.edit("replace", taken, (listed, f"[-1].{field}"))
    elif word == "call_args":
        case.result.edit("replace", taken, (listed, "[-1]"))
        reader.one(taken)
    elif word == "call_args_list" or (word == "mock_calls" and member.is_spy):
        case.result.edit("replace", taken, listed)
        reader.several(taken)
    else:
        return False
    return True


class _Reader:
    """Our records go by the signature, and theirs by how the caller spelt the call."""

    def __init__(self, case: Case, member: Member) -> None:
        self._edit = case.result.edit
        self._member = member

    def several(self, node: ast.expr) -> None:
        match outer := parent(node):
            case ast.Call(ast.Name("len")):
                pass
            case ast.Subscript(value, ast.Slice()) if value is node:
                self.several(outer)
            case ast.Subscript(value) if value is node:
                self.one(outer)
            case ast.For(ast.Name() as each) | ast.comprehension(ast.Name() as each):
                for read in reads_in_scope(each):
                    self.one(read)
            case _:
                raise Left(_AS_SPELT, place(node))

    def one(self, node: ast.expr) -> None:
        self._member.reads_arguments = True
        outer = parent(node)
        if isinstance(outer, ast.Assign) and [type(each) for each in outer.targets] == [ast.Name]:
            for read in reads_in_scope(outer.targets[0]):
                self.one(read)
            return
        match outer:
            case ast.Assign([ast.Tuple([ast.Name() as args, ast.Name() as kwargs])]):
                require_own_line(outer)
                both = ((args, reads_in_scope(args), True), (kwargs, reads_in_scope(kwargs), False))
                lines: list[Code] = [
                    (v, " = ", node, self._field(reads, is_args))
                    for v, reads, is_args in both
                    if reads
                ]
                self._edit("replace", outer, *lines or [node])
                return
        part = literal(outer.slice) if isinstance(outer, ast.Subscript) else word_of(outer)
        if not isinstance(outer, ast.Subscript | ast.Attribute) or part not in _PARTS:
            raise Left(_AS_SPELT, place(node))
        holder = parent(outer)
        is_named = isinstance(holder, ast.Assign) and [*map(type, holder.targets)] == [ast.Name]
        reads = reads_in_scope(vars(holder)["targets"][0]) if is_named else []
        reads = reads or [outer]
        self._edit("replace", outer, (node, self._field(reads, part in (0, "args"))))

    def _field(self, reads: list[ast.expr], is_args: bool) -> str:
        """The one of our record that gives the same in all these places."""
        if self._member.is_open:
            return ".args" if is_args else ".kwargs"
        fields = set(map(self._by_position if is_args else self._by_name, reads))
        if len(fields) != 1 or None in fields:
            raise Left(_AS_SPELT, place(reads[0]))
        return f".{fields.pop()}"

    def _by_position(self, args: ast.expr) -> str | None:
        """Ours has the defaults too, and what was passed by keyword."""
        named = self._member.signature.parameters.values()
        count = sum(each.kind <= Parameter.POSITIONAL_OR_KEYWORD for each in named)
        skipped = self._member.hides_self
        match parent(args):
            case ast.Subscript(value, ast.Constant(int(index)) as key) if value is args:
                if skipped:
                    self._edit("replace", key, str(index + 1))
                return "args"
            case ast.Compare(_, [ast.Eq()], [ast.Tuple(items)]) if len(items) >= count - skipped:
                return "args[1:]" if skipped else "args"
        return None

    def _by_name(self, kwargs: ast.expr) -> str | None:
        picked, function = parent(kwargs), self._member.function
        if not isinstance(picked, ast.Subscript) or (function and function.unknown_decorator):
            return None
        if not isinstance(key := literal(picked.slice), str):
            return None
        parameter = self._member.signature.parameters.get(key)
        is_either = parameter is not None and parameter.kind is Parameter.POSITIONAL_OR_KEYWORD
        return "arguments" if is_either else "kwargs"
