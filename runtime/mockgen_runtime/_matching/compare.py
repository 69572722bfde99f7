"""Comparing one wanted value, which may hold matchers, with an actual one."""

from __future__ import annotations

from typing import Any

from .._model import HasHandler, class_attribute, is_mock
from .matcher import BY_LIKENESS, Found, Matcher, is_matcher
from .originals import original_of, originals
from .parts import SCALARS, is_plain_error, pair_up, walk

__tracebackhide__ = __unittest = True

Memo = dict[int, tuple[object, bool]]
"""Which wanted values `==` cannot judge, so that a big one is not searched again for every call."""


def match(wanted: Any, actual: Any, found: Found, memo: Memo | None = None) -> bool:
    """Identity, then `==`; then part by part, where matchers or arrays keep `==` from telling."""
    verdict = _match_whole(wanted, actual, found, memo)
    if verdict is not None:
        return verdict
    # A loop and not recursion, and each pair once, since values can be deep or refer to themselves.
    pending = [(wanted, actual)]
    seen: dict[tuple[int, int], object] = {}
    while pending:
        wanted, actual = pair = pending.pop()
        if seen and (verdict := _match_whole(wanted, actual, found, memo)) is not None:
            if not verdict:
                return False
        elif (id(wanted), id(actual)) not in seen:
            seen[id(wanted), id(actual)] = pair
            pairs = pair_up(wanted, actual)
            if pairs is None:
                return False
            pending += [(ours, theirs) for _, ours, theirs in reversed(pairs)]
    return True


def _match_whole(wanted: Any, actual: Any, found: Found, memo: Memo | None) -> bool | None:
    """The verdict, or None if the parts have to decide."""
    kind = type(wanted)
    if kind not in SCALARS:
        if issubclass(kind, Matcher):
            return bool(wanted._match(actual, found))
        if wanted is actual:
            return True
        if issubclass(type(actual), HasHandler) and isinstance(actual, kind):
            return False  # `==` would take the mock for one of its own, and read its attributes
        if is_array(wanted) and is_array(actual):
            return _arrays_equal(wanted, actual)
        if is_statement(wanted) and is_statement(actual):
            return _statements_equal(wanted, actual)
    try:
        if wanted is actual or wanted == actual:
            return True
    except Exception:
        return None
    if kind in SCALARS:
        return False
    if is_plain_error(wanted) and original_of(actual) is not wanted:
        found.append(BY_LIKENESS)
        return None
    if originals and original_of(actual) is not actual:
        by_identity = class_attribute(kind, "__eq__") is vars(object)["__eq__"]
        return original_of(actual) is wanted if by_identity else None
    memo = {} if memo is None else memo
    if id(wanted) not in memo:
        memo[id(wanted)] = (wanted, any(map(_defies_equality, walk(wanted))))
    return None if memo[id(wanted)][1] else False


def _defies_equality(part: object) -> bool:
    return is_matcher(part) or is_statement(part) or is_plain_error(part)


def is_array(value: object) -> bool:
    return hasattr(value.__class__, "__array__") and hasattr(type(value), "shape")


def _arrays_equal(wanted: Any, actual: Any) -> bool:
    try:
        if wanted.shape != actual.shape:
            return False
        if hasattr(type(wanted), "equals"):
            return bool(wanted.equals(actual))
        both_nan = (wanted != wanted) & (actual != actual)
        return bool(((wanted == actual) | both_nan).all())
    except Exception:
        return False


def is_statement(value: object) -> bool:
    """A SQLAlchemy statement or condition, whose `==` builds another one."""
    kind = type(value)
    return hasattr(kind, "__visit_name__") and hasattr(kind, "compare") and not is_mock(value)


def _statements_equal(wanted: Any, actual: Any) -> bool:
    options: list[object] = [getattr(s, "get_execution_options", dict)() for s in (wanted, actual)]
    return bool(wanted.compare(actual)) and options[0] == options[1]
