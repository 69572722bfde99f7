"""Telling an error that a test has dealt with from one that was swallowed."""

from __future__ import annotations

from itertools import dropwhile
from traceback import walk_tb
from types import TracebackType
from typing import Literal

from .._core import Heard, listeners
from .._cpython import frames_of, is_coroutine, is_ours, module_of
from .._errors import TAKEN, MisuseError, Traced, UnstubbedCallError, VerificationError
from .clauses import Clause, clause_that_took, is_assert, may_hand_on, may_look_for

Fate = Literal["seen", "doubtful", "swallowed"]

_RUNNERS = ("unittest.case", "hypothesis.", "_pytest.")  # what they catch, they report
_WORKERS = ("concurrent.", "threading", "asyncio.", "multiprocessing.", "anyio.", "trio.")


def fate_of(heard: Heard, held_later: bool) -> Fate:
    """`held_later` is for a failed check whose line passed afterwards."""
    error, (code, _) = heard
    traceback, is_unstubbed = error.__traceback__, isinstance(error, UnstubbedCallError)
    if (taken := vars(error).get(TAKEN)) == "as a cause":
        return "doubtful"
    if taken:
        return "swallowed" if is_unstubbed and taken == "as any error" else "seen"
    if traceback is None:  # `assertRaises` leaves a mark on our own errors alone
        return "swallowed" if isinstance(error, Traced) else "seen"
    frame = traceback.tb_frame
    # A coroutine of ours catches nothing. It is the outermost frame where it is a task by itself.
    if module_of(frame).startswith(_RUNNERS) or (is_ours(frame) and not is_coroutine(frame.f_code)):
        return "seen"
    clause = None if module_of(frame).startswith(_WORKERS) else clause_that_took(error, traceback)
    if not isinstance(error, Traced):
        is_assertion = isinstance(error, AssertionError)
        return _of_assertion(traceback, clause, code.co_filename) if is_assertion else "doubtful"
    if is_unstubbed:  # with no plugin, nothing marks what `pytest.raises` takes
        return "doubtful" if clause == Clause() and not listeners else "swallowed"
    is_check = isinstance(error, (VerificationError, MisuseError))
    if clause is None:
        return "doubtful" if is_check and may_look_for(error, code) else "swallowed"
    if clause.classes is None:
        return "seen" if held_later else "doubtful"
    if type(error) in clause.classes or (MisuseError in clause.classes and is_check):
        return "seen"
    if not is_check or _is_from_an_answer(traceback):
        return "swallowed"  # what lies between a test and a mock is the code under test
    is_asked_for = AssertionError in clause.classes
    if held_later or (is_asked_for and frame.f_code.co_filename == code.co_filename):
        return "seen"
    may_be_seen = may_hand_on(clause, frame.f_code, code) or may_look_for(error, code)
    return "doubtful" if is_asked_for or may_be_seen else "swallowed"


def _of_assertion(traceback: TracebackType, clause: Clause | None, test_file: str) -> Fate:
    """For an AssertionError from an answer, which a test may also raise on purpose."""
    if clause and (clause.classes is None or AssertionError in clause.classes):
        return "doubtful"
    steps = list(walk_tb(traceback))
    own = [each for each in steps if module_of(each[0]) != "unittest.case"]
    frame, line = own[-1]
    is_the_answer = len(own) > 1 and is_ours(own[-2][0]) and frame.f_code.co_filename == test_file
    has_asserted = frame is not steps[-1][0] or is_assert(frame.f_code, line)
    return "swallowed" if is_the_answer and has_asserted else "doubtful"


def _is_from_an_answer(traceback: TracebackType) -> bool:
    """Whether the runtime called the code that made the check."""
    inside = dropwhile(lambda frame: not is_ours(frame), frames_of(traceback))
    return not all(map(is_ours, inside))
