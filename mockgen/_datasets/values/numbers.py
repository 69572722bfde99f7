"""Numbers, with either decimal mark and with thousands separators."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable
from contextlib import suppress
from decimal import MAX_PREC, Context, Decimal, InvalidOperation

from .refusal import Refusal

_GROUPED = re.compile(r"([-+]?[1-9]\d{0,2}([ \xa0\u202f\u2009'\u2019.,])(?:\d\d\d?\2)*\d{3})(?!\d)")
# What a spreadsheet shows, and then saves, for a number of twelve digits or more.
_SHORTENED = re.compile(r"-?\d(?:[.,]\d+)?E\+(?:1[1-9]|[2-9]\d)")
# A number that is the same in every file, since no dot in it can mark thousands.
is_plain = re.compile(r"-?[0-9]+(?:\.(?![0-9]{3}$)[0-9]+)?").fullmatch


def decimal_mark(texts: Iterable[str]) -> str | None:
    """The one that all these numbers can be read with, if they leave no choice."""
    shown = {next(iter(found)) for found in map(_readings, texts) if len(found) == 1}
    return shown.pop() if len(shown) == 1 else None


def standard(
    text: str, shown: Callable[[], str | None], separator: str | None, is_integer: bool
) -> str:
    """A number as Python writes it. `shown` gives its file's decimal mark, which takes time."""
    readings = _readings(text)
    if not readings:
        return text
    if len(set(readings.values())) == 1:
        number = next(iter(readings.values()))
    elif mark := _mark_for(text, shown(), separator, is_integer):
        number = readings[mark]
    else:
        thousands, decimals = sorted(readings.values(), key=lambda each: "." in each)
        raise Refusal(
            f"is ambiguous: the {'comma' if ',' in text else 'dot'} may mark decimals or "
            f"thousands, and the file's other numbers do not settle it. Write {thousands} or "
            f"{decimals}0"
        )
    is_shortened = is_integer and separator is not None and _SHORTENED.fullmatch(text.strip())
    if is_shortened and int(Decimal(number).as_tuple().exponent) > 0:
        raise Refusal("has been rounded by a spreadsheet. Write out all its digits")
    return number


def _mark_for(text: str, shown: str | None, separator: str | None, is_integer: bool) -> str | None:
    """The decimal mark in `1.234` or `1,234`."""
    # In a column of integers, `12.000` is hardly twelve, whatever the other columns have.
    if is_integer and shown and shown in text and (shown == "," or separator == ";"):
        return None
    if separator is None:  # in JSON and YAML the dot is part of the format
        return "." if "." in text else shown
    if shown or separator == ";":  # semicolons are what spreadsheets use beside a decimal comma
        return shown
    if is_integer:
        return "." if separator == "," else None
    return "." if "." in text else None


def _readings(text: str) -> dict[str, str]:
    """What the text is under each decimal mark that makes a number of it."""
    text = text.strip().replace("\u2212", "-")
    readings = {}
    for mark, other in (".,", ",."):
        digits = text
        if (grouped := _GROUPED.match(text)) and grouped[2] != mark:
            digits = grouped[1].replace(grouped[2], "") + text[grouped.end() :]
        if other not in digits:
            with suppress(InvalidOperation):
                Decimal(digits := digits.replace(mark, "."))
                readings[mark] = digits
    return readings


def integer(text: str) -> int:
    if text.isdecimal() and len(text) < 40:
        return int(text)
    number = Decimal(text)
    if number.adjusted() > 40 or number != number.to_integral_value():
        raise ValueError
    return int(number)


def decimals(number: Decimal) -> int:
    """How many digits after the mark it needs."""
    exponent = number.normalize(Context(MAX_PREC)).as_tuple().exponent
    return max(0, -exponent) if isinstance(exponent, int) else 0
