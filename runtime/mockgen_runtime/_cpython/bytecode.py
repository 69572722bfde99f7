"""What a function's body does, read from its code, which is there even where source is not."""

from __future__ import annotations

import sys
from collections.abc import Iterator
from itertools import pairwise
from types import CodeType
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    import dis

_GENERATOR, _COROUTINE, _ASYNC_GENERATOR = 0x20, 0x80, 0x200


def is_coroutine(code: CodeType) -> bool:
    return bool(code.co_flags & _COROUTINE)


def _instructions(code: CodeType) -> Iterator[dis.Instruction]:
    import dis

    return (each for each in dis.get_instructions(code) if each.opname != "EXTENDED_ARG")


def returns_no_value(code: CodeType) -> bool:
    """Whether it can return, and only ever with None. A body that only raises cannot."""
    if code.co_flags & (_GENERATOR | _ASYNC_GENERATOR):
        return False
    gives_none = []
    for before, each in pairwise([None, *_instructions(code)]):
        if each and each.opname == "RETURN_CONST":
            gives_none.append(each.argval is None)
        elif each and before and each.opname == "RETURN_VALUE":
            gives_none.append(_loads_none(before) and not each.is_jump_target)
    return bool(gives_none) and all(gives_none)


def _loads_none(instruction: dis.Instruction) -> bool:
    is_constant = instruction.opname in ("LOAD_CONST", "LOAD_COMMON_CONSTANT")
    return is_constant and "None" in (instruction.argrepr, repr(instruction.argval))


def is_empty(code: CodeType) -> bool:
    """Whether the body is no more than a docstring, `pass` or `...`."""
    return not code.co_names and returns_no_value(code)


def _loaded(code: CodeType, operation: str, argument: int) -> str | None:
    """The variable that an instruction leaves on top of the stack."""
    if operation == "LOAD_DEREF":
        shared = (*code.co_cellvars, *code.co_freevars)
        names = (
            shared
            if sys.version_info < (3, 11)
            else tuple(dict.fromkeys((*code.co_varnames, *shared)))
        )
    elif "LOAD_FAST" in operation:
        names = code.co_varnames
        argument = argument & 15 if operation.count("FAST") == 2 else argument  # two in one
    else:
        return None
    return names[argument] if argument < len(names) else None


def assigned_on_receiver(code: CodeType, receiver: str = "") -> Iterator[str]:
    """The names in `self.name = ...`, also in the functions that a method defines."""
    from opcode import EXTENDED_ARG, opmap, opname

    if not (receiver or code.co_argcount):
        return
    receiver = receiver or code.co_varnames[0]
    # `dis` would take longer over this than all the rest of reading a class does.
    operations, arguments = code.co_code[::2], code.co_code[1::2]
    store = operations.find(opmap["STORE_ATTR"])
    while store > 0:
        is_extended = operations[store - 1] == EXTENDED_ARG
        load = store - 1 - is_extended
        if _loaded(code, opname[operations[load]], arguments[load]) == receiver:
            yield code.co_names[arguments[store] + (arguments[store - 1] << 8) * is_extended]
        store = operations.find(opmap["STORE_ATTR"], store + 1)
    for inner in code.co_consts:
        if isinstance(inner, CodeType) and receiver in inner.co_freevars:
            yield from assigned_on_receiver(inner, receiver)
