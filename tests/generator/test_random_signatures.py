"""A mock takes and refuses the same calls as its target, whatever the signature."""

import inspect

from hypothesis import given, settings
from hypothesis import strategies as st

from mockgen import calls, verify

NAMES = ["a", "b", "c", "args", "kwargs", "name", "static", "cls", "DEFAULT"]
DEFAULTS = ["1", "None", "'x'", "-2.5", "MARK", "[]"]


@st.composite
def methods(draw):
    names = draw(st.lists(st.sampled_from(NAMES), unique=True, max_size=6))
    kinds = sorted(draw(st.integers(0, 4)) for _ in names)
    decorator, receiver = draw(
        st.sampled_from(
            [("", ["self"]), ("", ["this"]), ("@classmethod", ["k"]), ("@staticmethod", [])]
        )
    )
    groups, has_default = [[], [], [], [], []], False
    for name, kind in zip(names, kinds, strict=True):
        is_optional = kind in (0, 1, 3) and (draw(st.booleans()) or (has_default and kind < 2))
        has_default = has_default or is_optional
        default = f" = {draw(st.sampled_from(DEFAULTS))}" if is_optional else ""
        groups[kind].append(f"{name}: object{default}")
    only, both, star, keywords, stars = groups
    parts = [*receiver, *only, *["/"] * bool(only), *both]
    parts += [f"*{star[0]}"] if star else ["*"] * bool(keywords)
    return decorator, ", ".join([*parts, *keywords, *(f"**{each}" for each in stars[:1])])


def sample(strategy, count):
    """Examples are drawn first, so that one run of the generator serves them all."""
    found = []
    settings(max_examples=count)(given(strategy)(lambda each: found.append(each)))()
    return found


def outline(function):
    return [(p.name, p.kind) for p in inspect.signature(function).parameters.values()]


def test_random_signatures(project):
    drawn = sample(methods(), 150)
    source = "MARK = object()\nclass Target:\n" + "".join(
        f"    {decorator}\n    def m{index}({parameters}) -> None: ...\n"
        for index, (decorator, parameters) in enumerate(drawn)
    )
    mock_class, real = project.mocks_of(source).MockTarget, project.load("app").Target()
    for index in range(len(drawn)):
        assert outline(getattr(mock_class(), f"m{index}")) == outline(getattr(real, f"m{index}"))
    accepted = []

    @settings(max_examples=300)
    @given(
        st.lists(st.integers(), max_size=4),
        st.dictionaries(st.sampled_from(NAMES), st.integers(), max_size=3),
    )
    def same_calls(args, kwargs):
        mock = mock_class()
        for name in (f"m{index}" for index in range(len(drawn))):
            verdicts = []
            for each in (real, mock):
                try:
                    getattr(each, name)(*args, **kwargs)
                    verdicts.append(True)
                except TypeError:
                    verdicts.append(False)
            assert verdicts[0] == verdicts[1], drawn[int(name[1:])]
            if verdicts[0]:
                accepted.append(name)
                call = calls(mock)[-1]
                getattr(verify(mock), name)(*args, **kwargs)
                getattr(verify(mock), name)(*call.args, **call.kwargs)  # with defaults spelled out

    same_calls()
    assert len(set(accepted)) > len(drawn) / 2
