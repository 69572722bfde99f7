"""Warnings, a line for each cause."""

from __future__ import annotations

import re
from collections.abc import Iterable

_MOST_CAUSES = 20
_MOST_NAMES = 3
# Causes that differ only in this name are one.
_NAME = re.compile(r"(?<=the import of )\S+(?= cannot)|\S+(?= cannot be imported)")


def by_cause(warnings: list[str]) -> list[str]:
    """Most are written `place: cause`. The commonest cause comes first."""
    groups: dict[str, list[str]] = {}
    for warning in warnings:
        place, _, cause = warning.partition(": ")
        key = _NAME.sub("", cause) if cause and " " not in place else warning
        groups.setdefault(key, []).append(warning)
    ordered = sorted(groups.values(), key=len, reverse=True)
    lines = list(map(_line, ordered[:_MOST_CAUSES]))
    if more := len(ordered) - len(lines):
        lines.append(f"and {more} more causes, which --verbose shows")
    return lines


def _line(warnings: list[str]) -> str:
    if len(set(warnings)) == 1:
        return warnings[0]
    places, _, causes = zip(*(each.partition(": ") for each in warnings), strict=True)
    names = [name for cause in causes for name in _NAME.findall(cause)]
    cause = _NAME.sub(lambda _: _some(names), causes[0])
    rest = ", which --verbose shows" * (len(set(places)) > _MOST_NAMES)
    return f"{cause}\n  in {_some(places)}{rest}"


def _some(names: Iterable[str]) -> str:
    distinct = list(dict.fromkeys(names))
    more = len(distinct) - _MOST_NAMES
    return ", ".join(distinct[:_MOST_NAMES]) + f" and {more} more" * (more > 0)
