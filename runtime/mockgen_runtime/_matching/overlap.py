"""Comparing two patterns by what they match."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from types import FunctionType
from typing import Any

from .._dry_run import Silence
from .builtin import ANYTHING
from .captor import Capturing
from .compare import match
from .matcher import Rest, is_matcher
from .parts import holds_matcher, pair_up
from .pattern import Pattern

__tracebackhide__ = __unittest = True


def covers(wide: Pattern, narrow: Pattern) -> bool:
    """Whether the first is known to match every call that the second does."""
    return _holds(_covers, wide, narrow)


def equal(one: Pattern, other: Pattern) -> bool:
    return covers(one, other) and covers(other, one)


def overlaps(one: Pattern, other: Pattern) -> bool:
    """Whether some call is known to match both. Of two predicates, nothing is known."""
    return covers(one, other) or covers(other, one) or _holds(_overlaps, one, other)


def _holds(test: Callable[[Any, Any], bool], first: Pattern, second: Pattern) -> bool:
    if first.member.key != second.member.key:
        return False
    # A predicate is asked about a value that it was not written for, and may well raise.
    with suppress(Exception), Silence():
        if test is _covers and not holds_matcher(second.values):
            return first.match(second.values) is not None
        return all(map(test, first.values, second.values))
    return False


def _covers(wide: Any, narrow: Any) -> bool:
    if not holds_matcher(narrow):
        return match(wide, narrow, [])
    if is_matcher(wide):
        return wide is ANYTHING or type(wide) in (Rest, Capturing) or _alike(wide, narrow)
    pairs = None if is_matcher(narrow) else pair_up(wide, narrow)
    return pairs is not None and all(_covers(ours, theirs) for _, ours, theirs in pairs)


def _overlaps(one: Any, other: Any) -> bool:
    if _covers(one, other) or _covers(other, one):
        return True
    pairs = pair_up(one, other) if holds_matcher(one) and not is_matcher(one) else None
    return pairs is not None and all(_overlaps(ours, theirs) for _, ours, theirs in pairs)


def _alike(one: Any, other: Any) -> bool:
    """Whether two matchers were made in the same way from the same values."""
    if one is other or type(one) is not type(other):
        return one is other
    if is_matcher(one):
        return hasattr(one, "__dict__") and _alike(vars(one), vars(other))
    if type(one) is FunctionType:
        return _alike(_makings(one), _makings(other))
    if type(one) in (list, tuple, dict):
        pairs = pair_up(one, other) if len(one) == len(other) else None
        return pairs is not None and all(_alike(ours, theirs) for _, ours, theirs in pairs)
    return _covers(one, other) and _covers(other, one)


def _makings(function: FunctionType) -> tuple[object, ...]:
    code = function.__code__
    cells = [cell.cell_contents for cell in function.__closure__ or ()]
    defaults = (function.__defaults__, function.__kwdefaults__)
    return code.co_code, code.co_consts, code.co_names, id(function.__globals__), defaults, cells
