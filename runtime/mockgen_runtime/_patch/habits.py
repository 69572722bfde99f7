"""The habits of `unittest.mock.patch`, and how each is spelled here."""

from __future__ import annotations

import linecache
import re
from opcode import opmap, opname
from types import FrameType
from typing import Any, NoReturn

from .._errors import MisuseError

__tracebackhide__ = __unittest = True

_CACHE = opmap.get("CACHE")
_DECORATOR = re.compile(r"\s*@[\w.]*patch\(")
_CHECKED_AT_ONCE = re.compile(r"\b(verify\w*|calls)\((lambda: *)?[\w.]*\bpatch\(")
_STUB_IT = (
    "Stub what it gives: when(patch(f)).then_return(...), .then_raise(...) or .then_call(...)."
)


def _next_operations(frame: FrameType) -> list[str]:
    """What a frame is about to do with the result of the call that it is making."""
    codes = frame.f_code.co_code[frame.f_lasti + 2 : frame.f_lasti + 42 : 2]
    names = [opname[code] for code in codes if code != _CACHE]
    is_half_done = opname[frame.f_code.co_code[frame.f_lasti]] == "PRECALL"  # Python 3.11 only
    return names[1:3] if is_half_done else names[:2]


def refuse_strings(target: object, word: str) -> None:
    if isinstance(target, str):
        name = target.removeprefix("builtins.") if "." in target else "module.function"
        raise MisuseError(
            f"{word}() takes the thing itself, not its name. Import it, and write {word}({name}).\n"
            "That holds wherever it is used. For a constant, use pytest's monkeypatch.setattr."
        )


def refuse_habits(caller: FrameType, args: tuple[Any, ...], keywords: dict[str, Any]) -> None:
    line = linecache.getline(caller.f_code.co_filename, caller.f_lineno)
    if _CHECKED_AT_ONCE.search(line):
        raise MisuseError(
            "Each patch() starts anew, so there are no calls to check yet.\n"
            "Write fake = patch(f) before the code runs, and verify(fake) or verify(f) after it."
        )
    if _DECORATOR.match(line):
        raise MisuseError(
            "patch is no decorator. Call it inside the test or a fixture: fake = patch(f)."
        )
    operations = _next_operations(caller)
    if operations == ["COPY", "LOAD_SPECIAL"] or "WITH" in "".join(operations[:1]):
        raise MisuseError(
            "patch needs no `with`: it lasts until the test ends. Write fake = patch(f).\n"
            'For a block, write `with intercept(f, unstubbed="raise") as fake:`.'
        )
    if args:
        raise MisuseError(f"patch() takes no replacement. {_STUB_IT}")
    if keywords:
        raise MisuseError(
            f"patch() takes no {next(iter(keywords))}=, and always has the real signature.\n"
            f"{_STUB_IT}"
        )


def refuse_dropped_block(caller: FrameType) -> None:
    if _next_operations(caller)[:1] == ["POP_TOP"]:
        raise MisuseError(
            "intercept() does nothing without `with`. For the rest of the test, use patch()."
        )


def _refusing(text: str) -> Any:
    def refuse(*args: object, **kwargs: object) -> NoReturn:
        raise MisuseError(text)

    return refuse


VARIANTS = {
    "object": _refusing("There is no patch.object. Write patch(thing.method)."),
    "multiple": _refusing("There is no patch.multiple. Call patch() for each, or patch(module)."),
    "dict": _refusing("There is no patch.dict. Use pytest's monkeypatch.setitem or setenv."),
}
