"""Matchers, to use in an argument's place in `when` and `verify`.

To a type checker each has the type of what it matches. They mix with plain values, and nest in
lists, dicts and dataclasses.

    verify(mailer).send("ada@example.com", arg.contains("Ada"))
"""

from __future__ import annotations

import math
from collections.abc import Callable, Collection, Mapping
from typing import TYPE_CHECKING, Any, AnyStr, TypeVar, overload

from .._errors import MisuseError
from . import builtin as _builtin
from .compare import match as _match
from .matcher import REST as _REST
from .matcher import Matcher
from .originals import original_of as _original_of

if TYPE_CHECKING:
    import re
    from types import UnionType

__tracebackhide__ = __unittest = True
__all__ = [
    "all_of",
    "any",
    "any_of",
    "approx",
    "between",
    "contains",
    "ends_with",
    "eq",
    "ge",
    "gt",
    "has_attrs",
    "has_items",
    "has_length",
    "le",
    "lt",
    "matches",
    "not_",
    "not_none",
    "one_of",
    "rest",
    "same",
    "starts_with",
    "that",
    "unordered",
]

_T = TypeVar("_T")
_Items = TypeVar("_Items", bound=Collection[Any])


def _like(example: _T, matcher: Any) -> _T:
    """Tell a checker that a matcher has the type of an example."""
    return matcher  # type: ignore[no-any-return]


@overload
def any() -> Any: ...
@overload
def any(type: type[_T], /, *, where: Callable[[_T], object] | None = None) -> _T: ...
@overload
def any(type: Callable[..., _T], /, *, where: Callable[[_T], object] | None = None) -> _T: ...
@overload
def any(type: UnionType, /, *, where: Callable[[Any], object] | None = None) -> Any: ...
def any(type: Any = Any, /, *, where: Callable[[Any], object] | None = None) -> Any:
    """Any value, None too; or any of one type, for which `where` holds.

    `where` sees only values of that type.

        when(users).get(arg.any(int, where=lambda n: n > 9)).then_return(ada)
    """
    if type is Any and where is None:
        return _builtin.ANYTHING
    return _builtin.OfType(type, None if where is None else _builtin.Predicate(where))


def that(test: Callable[[_T], object] | Matcher[_T], /, description: str | None = None) -> _T:
    """
    A value for which a predicate, or a `Matcher` of your own, holds.

        verify(users).save(arg.that(lambda user: user.id > 0, "a stored user"))
    """
    matcher = test if isinstance(test, Matcher) else _builtin.Predicate(test, description)
    return matcher  # type: ignore[return-value]


def eq(value: _T, /) -> _T:
    """
    An equal value: what a plain value means anyway.

        verify(users).get(arg.eq(7))
    """
    return _like(value, _builtin.AllOf((value,), "equal to"))


def same(value: _T, /) -> _T:
    """
    This very object.

        verify(users).save(arg.same(ada))
    """
    test = _builtin.Test(
        lambda v: _original_of(v) is value, "same as {}", "is not the same object as {}", value
    )
    return _like(value, test)


def not_none() -> Any:
    """
    Anything but None.

        verify(users).save(arg.not_none())
    """
    return _builtin.Test(lambda v: v is not None, "not None", "is None")


def gt(limit: _T, /) -> _T:
    """
    A value above the limit.

        verify(users).get(arg.gt(9))
    """
    return _like(limit, _builtin.Test(lambda v: v > limit, "> {}", "is not > {}", limit))


def ge(limit: _T, /) -> _T:
    """
    A value at or above the limit.

        verify(users).get(arg.ge(10))
    """
    return _like(limit, _builtin.Test(lambda v: v >= limit, ">= {}", "is not >= {}", limit))


def lt(limit: _T, /) -> _T:
    """
    A value below the limit.

        verify(users).get(arg.lt(10))
    """
    return _like(limit, _builtin.Test(lambda v: v < limit, "< {}", "is not < {}", limit))


def le(limit: _T, /) -> _T:
    """
    A value at or below the limit.

        verify(users).get(arg.le(9))
    """
    return _like(limit, _builtin.Test(lambda v: v <= limit, "<= {}", "is not <= {}", limit))


def between(low: _T, high: _T, /) -> _T:
    """
    A value from `low` to `high`, both included.

        verify(users).get(arg.between(1, 9))
    """
    if _builtin.Test(lambda limit: limit < low, "", "").matches(high):
        raise MisuseError(f"Nothing is between {low!r} and {high!r}. Give the lower one first.")
    test = _builtin.Test(
        lambda v: low <= v <= high, "between {} and {}", "is not between {} and {}", low, high
    )
    return _like(low, test)


def approx(value: _T, /, *, rel: float | None = None, abs: float | None = None) -> _T:
    """
    A number within `rel` of the value, or within `abs`. With neither, one part in a million.

        verify(meter).record(arg.approx(0.3))
    """
    if rel is None and abs is None:
        rel, abs = 1e-6, 1e-12
    if (rel or 0) < 0 or (abs or 0) < 0:
        raise MisuseError("The tolerances of arg.approx cannot be negative.")
    wanted: Any = value

    def is_close(actual: Any) -> bool:
        return math.isclose(actual, wanted, rel_tol=rel or 0, abs_tol=abs or 0)

    return _like(value, _builtin.Test(is_close, "approx {}", "is not close to {}", value))


def one_of(first: _T, /, *others: _T) -> _T:
    """
    One of these values.

        verify(users).get(arg.one_of(7, 8))
    """
    return _like(first, _builtin.AnyOf((first, *others), "one of"))


def contains(item: object, /) -> Any:
    """
    A text with this part, or a collection with an item that matches.

        verify(mailer).send(arg.any(), arg.contains("Ada"))
    """
    return _builtin.Contains(item)


def starts_with(prefix: AnyStr, /) -> AnyStr:
    """
    A text that starts like this.

        verify(mailer).send(arg.any(), arg.starts_with("Hello"))
    """
    test = _builtin.Test(
        lambda v: _is_text(v) and v.startswith(prefix),
        "starts with {}",
        "does not start with {}",
        prefix,
    )
    return _like(prefix, test)


def ends_with(suffix: AnyStr, /) -> AnyStr:
    """
    A text that ends like this.

        verify(mailer).send(arg.ends_with("@example.com"), arg.any())
    """
    test = _builtin.Test(
        lambda v: _is_text(v) and v.endswith(suffix), "ends with {}", "does not end with {}", suffix
    )
    return _like(suffix, test)


def _is_text(value: object) -> bool:
    return issubclass(type(value), (str, bytes, bytearray))


def matches(pattern: AnyStr | re.Pattern[AnyStr], /) -> AnyStr:
    """
    A text in which a regular expression is found, as by `re.search`.

        verify(mailer).send(arg.matches(r"^[a-z]+@"), arg.any())
    """
    import re

    try:
        compiled = re.compile(pattern)
    except re.error as error:
        raise MisuseError(f"{pattern!r} is not a regular expression: {error}") from None
    source = compiled.pattern
    return _like(source, _builtin.Test(compiled.search, "matches {}", "does not match {}", source))


def has_length(length: int, /) -> Any:
    """
    A value of this length, which can be a matcher too.

        verify(mailer).send(arg.any(), arg.has_length(arg.lt(160)))
    """
    return _builtin.Test(
        lambda v: _match(length, len(v), []), "has length {}", "does not have length {}", length
    )


def unordered(items: _Items, /) -> _Items:
    """
    A collection with exactly these items or matchers, in any order.

        verify(index).add(arg.unordered(["b", "a"]))
    """
    return _like(items, _builtin.Unordered(items))


def has_items(items: Mapping[Any, object] | None = None, /, **more: object) -> Any:
    """
    A mapping with at least these keys and values.

        verify(http).post("/users", arg.has_items({"name": "Ada"}))
    """
    return _builtin.HasItems({**(items or {}), **more})


@overload
def has_attrs(type: type[_T], /, **values: object) -> _T: ...
@overload
def has_attrs(type: Callable[..., _T], /, **values: object) -> _T: ...
def has_attrs(type: Any, /, **values: object) -> Any:
    """
    An object of a type, with these attribute values.

        verify(users).save(arg.has_attrs(User, name="Ada"))
    """
    return _builtin.HasAttrs(type, values)


def all_of(first: _T, /, *others: _T) -> _T:
    """
    A value that passes every matcher.

        verify(users).get(arg.all_of(arg.gt(0), arg.not_(7)))
    """
    return _like(first, _builtin.AllOf((first, *others)))


def any_of(first: _T, /, *others: _T) -> _T:
    """
    A value that passes at least one matcher.

        verify(users).get(arg.any_of(0, arg.gt(9)))
    """
    return _like(first, _builtin.AnyOf((first, *others), "any of"))


def not_(unwanted: _T, /) -> _T:
    """
    Anything that a value or a matcher does not match.

        verify(users).get(arg.not_(0))
    """
    return _like(unwanted, _builtin.Not(unwanted))


def rest() -> Any:
    """Anything for each parameter that is not written, and any further `*args` and `**kwargs`.

    As `**arg.rest()` it can follow keywords, and allows no further `*args`.

        verify(audit).record("paid", arg.rest())
        verify(users).get(deep=True, **arg.rest())
    """
    return _REST
