"""What code does with a call, read from its bytecode in the same way on every Python version."""

from __future__ import annotations

from bisect import bisect_right
from functools import lru_cache
from itertools import dropwhile
from opcode import opmap, opname
from types import CodeType, TracebackType
from typing import Literal

Fate = Literal["dropped", "receiver", "kept"]
IS_ASYNC = 0x80 | 0x200  # the flags of a coroutine's code, and of an async generator's

_CALL, _AWAIT, _ATTRIBUTE, _CONSTANT, _RETURN = "CALL", "GET_AWAITABLE", "ATTR", "CONST", "RETURN"
_DROP, _ASYNC_WITH, _EXIT = "POP_TOP", "BEFORE_ASYNC_WITH", "EXIT"
_WORDS = {
    **dict.fromkeys("CALL_FUNCTION CALL_FUNCTION_EX CALL_FUNCTION_KW CALL_KW".split(), _CALL),
    **dict.fromkeys(("CALL_METHOD", "PRECALL"), _CALL),
    **dict.fromkeys(("LOAD_ATTR", "LOAD_METHOD"), _ATTRIBUTE),
    **dict.fromkeys(("LOAD_CONST", "LOAD_COMMON_CONSTANT", "LOAD_SMALL_INT"), _CONSTANT),
    **dict.fromkeys(("RETURN_VALUE", "RETURN_CONST"), _RETURN),
}
_NOISE = frozenset("COPY_FREE_VARS END_SEND EXTENDED_ARG NOP NOT_TAKEN PUSH_NULL RESUME".split())
_END_OF_AWAIT = ("YIELD_FROM", "JUMP_BACKWARD_NO_INTERRUPT")
_REST_OF_CALL = bytes([0, opmap.get("CALL", 0)])  # inline caches, and what follows a PRECALL
_READS_MEMBER = (opmap["LOAD_ATTR"], opmap.get("LOAD_METHOD"))


@lru_cache(maxsize=512)
def _steps(code: CodeType) -> tuple[list[int], list[str]]:
    """The offsets at which the steps of some code begin, and a word for each."""
    import dis

    offsets: list[int] = []
    words: list[str] = []
    last_of_step: tuple[str, ...] = ()  # an await takes several instructions, as does a 3.11 call
    nones = 0  # how many None were loaded last, as three are for the end of a `with` block
    instructions = {each.offset: each for each in dis.get_instructions(code)}
    has_with = any(each.opname == "WITH_EXCEPT_START" for each in instructions.values())
    for instruction in instructions.values():
        name = instruction.opname
        if name == "JUMP_FORWARD" and instructions[instruction.argval].opname == "RETURN_VALUE":
            name = "RETURN_VALUE"  # the first branch of `a if b else c`
        if name == "LOAD_SPECIAL" and instruction.argrepr == "__aexit__":  # from Python 3.14
            words[-1] = _ASYNC_WITH
        elif last_of_step:
            last_of_step = () if name in last_of_step else last_of_step
        elif name not in _NOISE:
            offsets.append(instruction.offset)
            word = _WORDS.get(name, name)
            words.append(_EXIT if word == _CALL and nones >= 3 and has_with else word)
            is_none = name == "DUP_TOP" or (word == _CONSTANT and instruction.argval is None)
            nones = nones + 1 if is_none else 0
            last_of_step = _END_OF_AWAIT if name == _AWAIT else (_CALL,) * (name == "PRECALL")
    return offsets, words


def _around(code: CodeType, offset: int) -> tuple[str, list[str]]:
    """The step at an offset, and those after it. An await counts as part of what it awaits."""
    offsets, words = _steps(code)
    index = bisect_right(offsets, offset) - 1
    while index > 0 and words[index] == _AWAIT:
        index -= 1
    return words[index], words[index + 1 :]


def is_call(code: CodeType, offset: int) -> bool:
    """As against an operator, a test of truth or an f-string."""
    return _around(code, offset)[0] == _CALL


def is_awaited(code: CodeType, offset: int) -> bool:
    return _around(code, offset)[1][:1] == [_AWAIT]


def is_entered(code: CodeType, offset: int) -> bool:
    """Whether the result is the subject of an `async with`."""
    return _around(code, offset)[1][:1] == [_ASYNC_WITH]


def fate_of_result(code: CodeType, offset: int) -> Fate:
    """Whether a result is thrown away, has a member used on the spot, or may be used later."""
    following = next((word for word in _around(code, offset)[1] if word != _AWAIT), _RETURN)
    return "dropped" if following == _DROP else "receiver" if following == _ATTRIBUTE else "kept"


def ends_with(code: CodeType, offset: int) -> bool:
    """Whether the code returns once this step is done."""
    later = dropwhile((_AWAIT, _DROP, _CONSTANT).__contains__, _around(code, offset)[1])
    return next(later, _RETURN) == _RETURN


def is_last_call(code: CodeType, offset: int) -> bool:
    """Whether no call follows, nor a subscript, operator or assignment that this one supplies."""
    step, later = _around(code, offset)
    if step != _CALL or {_CALL, "STORE_ATTR", "STORE_SUBSCR", "CONTAINS_OP"}.intersection(later):
        return False
    following = next((word for word in later if not word.startswith("BUILD_")), _RETURN)
    return not following.startswith(("BINARY_", "DELETE_SUBSCR"))


def is_before_a_call(code: CodeType, offset: int) -> bool:
    return _CALL in _around(code, offset)[1]


def only_fetches(code: CodeType) -> bool:
    """Whether a function just looks something up and returns it."""
    harmless = (_ATTRIBUTE, _CONSTANT, _RETURN, "LOAD_", "BINARY_SUBSCR", "BINARY_OP")
    return all(word.startswith(harmless) for word in _steps(code)[1])


def has_escaped(traceback: TracebackType) -> bool:
    """Whether an error went on to leave the frame in which its traceback begins."""
    frame = traceback.tb_frame
    is_reraised = opname[frame.f_code.co_code[frame.f_lasti]] == "RERAISE"  # as by `finally`
    return is_reraised or frame.f_lasti == traceback.tb_lasti


def is_receiver(code: CodeType, offset: int) -> bool:
    """Whether a member of a call's result is used on the spot. It decodes next to nothing."""
    following = code.co_code[offset + 2 : offset + 32 : 2].lstrip(_REST_OF_CALL)
    return bool(following) and following[0] in _READS_MEMBER
