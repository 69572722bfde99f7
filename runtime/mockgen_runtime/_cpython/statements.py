"""What the statement around a call of `patch` looks like, for refusals and notices alone."""

from __future__ import annotations

import sys
from opcode import opmap, opname
from types import CodeType

from .frames import line_of

_CACHE = opmap.get("CACHE")  # the room that Python leaves after some instructions
_STATEMENT_ENDS = ("POP_", "STORE_", "RETURN_", "JUMP_", "FOR_ITER", "RESUME")
# These instructions keep a flag in the lowest bit of their argument, from this version on.
_FLAGGED = {"LOAD_GLOBAL": (3, 11), "LOAD_ATTR": (3, 12)}


def names_before(code: CodeType, offset: int) -> list[str]:
    """The names that a statement has read up to an offset. `dis` would be too slow for a patch."""
    raw, names = code.co_code, []
    for at in range(offset - 2, -1, -2):
        if raw[at] == _CACHE:
            continue
        operation, argument = opname[raw[at]], raw[at + 1]
        if operation.startswith(_STATEMENT_ENDS):
            break
        if not operation.startswith("LOAD_"):
            continue
        if at and opname[raw[at - 2]] == "EXTENDED_ARG":
            argument |= raw[at - 1] << 8
        if operation in ("LOAD_GLOBAL", "LOAD_NAME", "LOAD_ATTR", "LOAD_METHOD"):
            has_flag = sys.version_info >= _FLAGGED.get(operation, (4,))
            names.append(code.co_names[argument >> has_flag])
        else:
            is_variable = operation in ("LOAD_FAST", "LOAD_FAST_BORROW", "LOAD_DEREF")
            names.append(_variable(code, argument) if is_variable else "")
    return names[::-1]


def _variable(code: CodeType, index: int) -> str:
    names = [*dict.fromkeys((*code.co_varnames, *code.co_cellvars, *code.co_freevars))]
    return names[index] if index < len(names) else ""


def _operations_after(code: CodeType, offset: int) -> list[str]:
    current, *rest = code.co_code[offset : offset + 44 : 2]
    later = [opname[each] for each in rest if each != _CACHE]
    return later[1:3] if opname[current] == "PRECALL" else later[:2]  # 3.11 calls in two steps


def result_is_dropped(code: CodeType, offset: int) -> bool:
    return _operations_after(code, offset)[:1] == ["POP_TOP"]


def result_is_entered(code: CodeType, offset: int) -> bool:
    """Whether a call is the subject of a `with`."""
    after = _operations_after(code, offset)
    return after == ["COPY", "LOAD_SPECIAL"] or "WITH" in "".join(after[:1])


def result_decorates(code: CodeType, offset: int) -> bool:
    """Whether a call is `@patch(...)`. The source is read only if the next step allows that."""
    following = "".join(_operations_after(code, offset)[:1])
    if not following.startswith(("LOAD_", "PUSH_")):
        return False
    from linecache import getline

    line = getline(code.co_filename, line_of((code, offset)))
    return line.split("(")[0].strip() in ("@patch", "@mockgen.patch")
