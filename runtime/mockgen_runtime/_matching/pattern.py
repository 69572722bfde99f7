"""A wanted call: a member, and a value or a matcher for each of its parameters."""

from __future__ import annotations

from typing import Any

from .._errors import MisuseError
from .._model import VAR_KEYWORD, VAR_POSITIONAL, Member, Signature, Values
from .compare import Memo, match
from .matcher import OPEN, REST, Found, Rest
from .parts import SCALARS
from .refusals import require_made
from .spelling import qualified, show_call

__tracebackhide__ = __unittest = True

Reading = tuple[Signature, Values]


_NOTHING_FOUND: Found = []


class Pattern:
    __slots__ = ("member", "memo", "values")

    def __init__(self, member: Member, values: Values) -> None:
        self.member = member
        self.values = values
        self.memo: Memo | None = None  # stays None for scalars, which `==` is enough to match
        for value in values:
            if type(value) not in SCALARS:
                self.memo = {}
                break

    def match(self, values: Values) -> Found | None:
        """What captors would take if the values match, and None if they do not."""
        if self.memo is not None:
            return _match_all(self.values, values, self.memo)
        try:
            return _NOTHING_FOUND if self.values == values else None
        except Exception:  # an array, say, which has no truth value
            return None

    def side_by_side(self, values: Values) -> tuple[Signature, Values, Values] | None:
        """The wanted and the actual values by the same parameters, if there are such."""
        return self.member.signature, self.values, values

    def show(self, label: str) -> str:
        return show_call(label, self.member, self.values)


class _OverloadedPattern(Pattern):
    """Matches a call if any overload that takes them both finds no difference."""

    __slots__ = ("_readings",)

    def __init__(self, member: Member, values: Values, readings: list[Reading]) -> None:
        super().__init__(member, values)
        self._readings = readings

    def _comparisons(self, values: Values) -> list[tuple[Signature, Values, Values]]:
        args, kwargs = self.member.signature.spell(values)
        return [
            (signature, wanted, actual)
            for signature, wanted in self._readings
            if (actual := signature.try_bind(args, kwargs)) is not None
        ]

    def match(self, values: Values) -> Found | None:
        for _, wanted, actual in self._comparisons(values):
            if (found := _match_all(wanted, actual, self.memo)) is not None:
                return found
        return None

    def side_by_side(self, values: Values) -> tuple[Signature, Values, Values] | None:
        return next(iter(self._comparisons(values)), None)


def _match_all(wanted: Values, actual: Values, memo: Memo | None) -> Found | None:
    found: Found = []
    for index, value in enumerate(wanted):
        if not match(value, actual[index], found, memo):
            return None
    return found


def pattern_for(
    label: str, member: Member, args: Values, kwargs: dict[str, Any], partial: bool = False
) -> Pattern:
    """The pattern for the arguments of a `when` or a `verify`."""
    defaults = None if partial or kwargs else member.completions.get(len(args))
    try:
        if defaults is None or (args and args[-1] is REST):
            pattern = _bound(member, args, kwargs, partial)
        else:
            pattern = Pattern(member, args + defaults)
    except TypeError as error:
        takes = " or ".join(map(str, member.overloads or [member.signature]))
        raise MisuseError(
            f"Wrong arguments for {qualified(label, member.name)}: {error}.\nIt takes {takes}."
        ) from None
    if pattern.memo is not None:
        require_made(pattern.values)
    return pattern


def _bound(member: Member, args: Values, kwargs: dict[str, Any], partial: bool) -> Pattern:
    values = _bind(member.signature, args, kwargs, partial)
    if not member.read_by_overload:
        return Pattern(member, values)
    if readings := _readings(member, args, kwargs, partial):
        return _OverloadedPattern(member, values, readings)
    raise TypeError(f"no overload of {member.name}() takes these arguments")


def any_arguments(member: Member) -> Pattern:
    variadics = {VAR_POSITIONAL: (REST,), VAR_KEYWORD: {Rest.KEY: REST}}
    return Pattern(member, tuple(variadics.get(p.kind, OPEN) for p in member.signature.parameters))


def pattern_of(member: Member, values: Values) -> Pattern:
    """The pattern for values that Python has already bound."""
    signature = member.signature
    if not signature.variadics:
        return Pattern(member, values)
    args, kwargs = signature.spell(values)
    values = _bind(signature, args, kwargs, False)
    readings = _readings(member, args, kwargs, False)
    return _OverloadedPattern(member, values, readings) if readings else Pattern(member, values)


def _readings(member: Member, args: Values, kwargs: dict[str, Any], partial: bool) -> list[Reading]:
    readings = []
    for overload in member.overloads:
        try:
            readings.append((overload, _bind(overload, args, kwargs, partial)))
        except TypeError:
            continue
    return readings


def _bind(signature: Signature, args: Values, kwargs: dict[str, Any], partial: bool) -> Values:
    """Bind, and leave open what was not written if `partial` or `arg.rest()` asks for that."""
    opens_args = partial
    if args and args[-1] is REST:
        args, opens_args = args[:-1], True
    if signature.variadics and any(value is REST for value in args):
        raise TypeError("arg.rest() must be the last positional argument")
    written = {name: value for name, value in kwargs.items() if value is not REST}
    if not opens_args and len(written) == len(kwargs):
        return signature.bind(*args, **kwargs)
    values = list(signature.bind_partly(OPEN, args, written))
    if opens_args and (index := signature.variadics.get(VAR_POSITIONAL)) is not None:
        values[index] += (REST,)
    if (index := signature.variadics.get(VAR_KEYWORD)) is not None:
        values[index] = {**values[index], Rest.KEY: REST}
    return tuple(values)
