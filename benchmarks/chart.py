"""The run-time figures as an SVG bar chart."""

import math
from collections.abc import Iterator

from .contenders import FAKE, OURS
from .in_process import Figures

_LABELS, _PANEL, _ROW, _TOP = 230, 330, 24, 44


def duration(seconds: float) -> str:
    scale, unit = next(
        (s, u) for s, u in ((1, "s"), (1e-3, "ms"), (1e-6, "µs")) if seconds >= s or u == "µs"
    )
    value = seconds / scale
    return f"{value:.{0 if value >= 100 else 1 if value >= 10 else 2}f} {unit}"


def chart(figures: dict[str, Figures]) -> str:
    width, height = _LABELS + 2 * _PANEL, _TOP + _ROW * len(figures) + 10
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {height}" width="{width}" '
        'font-family="sans-serif" font-size="13" fill="#222">',
        f'<rect width="{width}" height="{height}" fill="#fff"/>',
        *(
            f'<text x="{_LABELS - 10}" y="{_TOP + _ROW * row + 13}" text-anchor="end">{name}</text>'
            for row, name in enumerate(figures)
        ),
        *_panel(_LABELS, "A whole test", {name: each.test for name, each in figures.items()}),
        *_panel(
            _LABELS + _PANEL, "One stubbed call", {n: each.call for n, each in figures.items()}
        ),
        "</svg>\n",
    ]
    return "\n".join(parts)


def _panel(left: int, title: str, times: dict[str, float]) -> Iterator[str]:
    floor = min(times.values()) / 2
    span = math.log(max(times.values()) / floor)
    yield f'<text x="{left}" y="24" font-weight="bold">{title} (log scale)</text>'
    for row, (name, seconds) in enumerate(times.items()):
        length = round((_PANEL - 80) * math.log(seconds / floor) / span)
        top = _TOP + _ROW * row
        colour = {OURS: "#1a7f5a", FAKE: "#c9ced6"}.get(name, "#7d8898")
        yield f'<rect x="{left}" y="{top}" width="{length}" height="17" fill="{colour}"/>'
        yield f'<text x="{left + length + 6}" y="{top + 13}">{duration(seconds)}</text>'
