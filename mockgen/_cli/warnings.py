"""Warnings, a line for each cause."""

from __future__ import annotations

_MOST_CAUSES = 20
_MOST_PLACES = 3


def by_cause(warnings: list[str]) -> list[str]:
    """Each is written `place: cause`. The commonest cause comes first."""
    places: dict[str, list[str]] = {}
    for warning in warnings:
        place, _, cause = warning.partition(": ")
        if cause and " " not in place:
            places.setdefault(cause, []).append(place)
        else:
            places.setdefault(warning, [])
    ordered = sorted(places.items(), key=lambda each: -len(each[1]))
    lines = [_line(cause, found) for cause, found in ordered[:_MOST_CAUSES]]
    if more := len(ordered) - len(lines):
        lines.append(f"and {more} more causes, which --verbose shows")
    return lines


def _line(cause: str, places: list[str]) -> str:
    if len(places) < 2:
        return ": ".join([*places, cause])
    more = len(places) - _MOST_PLACES
    rest = f" and {more} more, which --verbose shows" if more > 0 else ""
    return f"{cause}\n  in {', '.join(places[:_MOST_PLACES])}{rest}"
