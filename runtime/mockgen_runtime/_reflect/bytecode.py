"""What a function's body does, read from its code, which is there even where source is not."""

from __future__ import annotations

import dis
from collections.abc import Iterator
from itertools import pairwise
from types import CodeType

_GENERATOR, _COROUTINE, _ASYNC_GENERATOR = 0x20, 0x80, 0x200
_STORE_ATTR = dis.opmap["STORE_ATTR"]


def is_coroutine(code: CodeType) -> bool:
    return bool(code.co_flags & _COROUTINE)


def _instructions(code: CodeType) -> Iterator[dis.Instruction]:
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


def assigned_on_receiver(code: CodeType, receiver: str = "") -> Iterator[str]:
    """The names in `self.name = ...`, also in the functions that a method defines."""
    if not (receiver or code.co_argcount):
        return
    receiver = receiver or code.co_varnames[0]
    if _STORE_ATTR in code.co_code[::2]:  # which spares most methods the slow disassembly
        for load, store in pairwise(_instructions(code)):
            if store.opcode == _STORE_ATTR and (
                "LOAD_FAST" in load.opname or "DEREF" in load.opname
            ):
                # One instruction may load two variables.
                loaded = load.argval[-1] if isinstance(load.argval, tuple) else load.argval
                if loaded == receiver:
                    yield store.argval
    for inner in code.co_consts:
        if isinstance(inner, CodeType) and receiver in inner.co_freevars:
            yield from assigned_on_receiver(inner, receiver)
