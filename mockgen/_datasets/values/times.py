"""Dates, times and durations."""

from __future__ import annotations

import datetime as dt
import re

from .refusal import Refusal

_DATE = re.compile(r"(\d{1,4})[-/.](\d{1,2})[-/.](\d{1,4})(?:[T,\s]+(.+))?")
# The usual form, which `fromisoformat` reads quickly, and alike in every Python.
_ISO = re.compile(r"\d{4}-\d\d-\d\d([T ](?!24)\d\d:\d\d(:\d\d(\.\d{6})?)?)?", re.ASCII)
_NAMED_MONTH = re.compile(r"^(?:(\d\d?)[- ])?([A-Za-z]{3,})\.?[- ](?(1)|(\d\d?),? )(\d{4})")
_MONTHS = """january february march april may june july august september october november
    december""".split()
_TIME = re.compile(
    r"(\d{1,2}):(\d\d)(?::(\d\d)(?:[.,](\d+))?)?"
    r"(?:\s?([AP])\.?M\.?)?\s?(Z|UTC|[+-]\d\d(?::?\d\d)?)?",
    re.IGNORECASE,
)


def moment(text: str) -> dt.datetime:
    """In UTC, which is also what a time without a zone is taken to be in."""
    return naive_moment(text).replace(tzinfo=dt.timezone.utc)


def naive_moment(text: str) -> dt.datetime:
    written = _written(text)
    return written.astimezone(dt.timezone.utc).replace(tzinfo=None) if written.tzinfo else written


def date(text: str) -> dt.date:
    written = _written(text)
    if written.time() != dt.time():
        raise Refusal("has a time of day, which a date cannot hold")
    return written.date()


def _written(text: str) -> dt.datetime:
    if _ISO.fullmatch(text):
        return dt.datetime.fromisoformat(text)
    text = _NAMED_MONTH.sub(_in_digits, text)
    if not (found := _DATE.fullmatch(text)):
        raise Refusal("is no date. Write it as YYYY-MM-DD")
    first, second, third = map(int, found.groups()[:3])
    if len(found[1]) == 4:
        day = dt.date(first, second, third)
    elif len(found[3]) == 4 and (max(first, second) > 12 or first == second):
        day = dt.date(third, min(first, second), max(first, second))
    else:
        raise Refusal("is an ambiguous date. Write it as YYYY-MM-DD")
    return dt.datetime.combine(day, time(found[4]) if found[4] else dt.time())


def _in_digits(found: re.Match[str]) -> str:
    """For `21 Mar 2024` and `March 21, 2024`. The locale, which `strptime` heeds, has no say."""
    months = (n for n, name in enumerate(_MONTHS, 1) if name.startswith(found[2].lower()))
    return f"{found[4]}-{next(months, 0)}-{found[1] or found[3]}"


def time(text: str) -> dt.time:
    if not (found := _TIME.fullmatch(text)):
        raise ValueError
    hours, minutes, seconds, fraction, half, zone = (each.upper() for each in found.groups(""))
    hour = int(hours)
    if half:
        if not 1 <= hour <= 12:
            raise ValueError
        hour = hour % 12 + (12 if half == "P" else 0)
    zone = "Z" if zone == "UTC" else f"{zone}00" if len(zone) == 3 else zone
    offset = dt.datetime.strptime(zone, "%z").tzinfo if zone else None
    return dt.time(hour, int(minutes), int(seconds or 0), int(fraction[:6].ljust(6, "0")), offset)


def seconds(text: str) -> dt.timedelta:
    return dt.timedelta(seconds=float(text))
