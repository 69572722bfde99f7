"""Prints the tables of docs/performance.md. With a path, it also writes their chart there."""

import os
import platform
import sys
import tempfile
import warnings
from importlib.metadata import version
from pathlib import Path

from . import commands, datasets, first_mock, growth, in_process, patching, suite
from .chart import chart, duration
from .contenders import FAKE, OURS, contenders
from .large import large
from .subjects import load_subjects

Growth = tuple[float, float]


def table(*rows: tuple[str, ...]) -> None:
    lines = [rows[0], ("---",) * len(rows[0]), *rows[1:]]
    print("", *(f"| {' | '.join(row)} |" for row in lines), sep="\n", flush=True)


def size(count: float) -> str:
    return f"{count / 1e6:.1f} MB" if count >= 1e5 else f"{count:,.0f} B"


def tenfold(work: str, small: Growth, large: Growth) -> tuple[str, ...]:
    return work, *(
        f"{show(one)} → {show(ten)} ({ten / one:.1f}×)"
        for show, one, ten in zip((duration, size), small, large, strict=True)
    )


def main(folder: Path) -> None:
    packages = ", ".join(
        f"{name} {version(name)}" for name in ("mypy", "decoy", "mockito", "mocksafe")
    )
    machine = f"{os.cpu_count()} cores, {platform.machine()}"
    print(f"Python {platform.python_version()}, {packages}; {machine}")
    commands.compile_ahead()
    subject, mocks = load_subjects(folder)
    figures = in_process.measure(contenders(subject.Service, mocks.MockService))
    peers = [each for name, each in figures.items() if name not in (OURS, FAKE)]
    leads = [min(theirs) / ours for ours, *theirs in zip(figures[OURS], *peers, strict=True)]
    table(
        ("Library", "A whole test", "One stubbed call", "Memory for each call"),
        *((n, duration(f.test), duration(f.call), size(f.memory)) for n, f in figures.items()),
        ("**the best peer ÷ mockgen**", *(f"**{lead:.1f}×**" for lead in leads)),
    )
    steps = in_process.steps(mocks.MockService)
    table(("Step", *steps), ("Time", *map(duration, steps.values())))
    for path in sys.argv[1:]:
        Path(path).write_text(chart(figures), "utf-8")
    pairs = [
        *commands.imports(folder),
        *first_mock.measure(folder / "first"),
        commands.cold(folder / "cold"),
        *large(folder / "large"),
        *commands.warm(folder / "warm"),
        commands.many_tests(folder / "many"),
    ]
    table(
        ("Work", "Time", "Yardstick", "Its time", "Ratio"),
        *(
            (p.work, duration(p.ours), p.yardstick, duration(p.theirs), f"{p.ours / p.theirs:.2f}×")
            for p in pairs
        ),
    )
    seconds = suite.measure(folder)
    table(
        (f"{suite.TESTS:,} pytest tests with three doubles each", "Whole process", "Ratio"),
        *(
            (n, duration(each), f"{each / seconds[suite.FAKES]:.2f}×")
            for n, each in seconds.items()
        ),
    )
    table(
        ("A test that patches", *patching.COLUMNS, "Ratio to the plain one"),
        *(
            (work, *map(duration, each), f"{each[0] / each[1]:.2f}×")
            for work, each in patching.measure().items()
        ),
    )
    table(
        ("Seeding and comparing", "Time", "By hand", "Ratio", "Peak memory", "By hand"),
        *(
            (
                work,
                duration(a.seconds),
                duration(b.seconds),
                f"{a.seconds / b.seconds:.2f}×",
                size(a.memory),
                size(b.memory),
            )
            for work, a, b in datasets.measure(folder / "datasets")
        ),
    )
    table(
        ("Work", *(f"n = {size:,}" for size in growth.SIZES), "Grows by"),
        *(
            (work, duration(small), duration(large), f"{large / small:.1f}×")
            for work, (small, large) in growth.measure().items()
        ),
    )
    table(
        ("Work", "Time", "Memory"),
        tenfold(
            "creating a mock of 20 → 200 methods",
            *map(in_process.creation, (mocks.MockService, mocks.MockWide)),
        ),
        tenfold(
            "verifying after 10,000 → 100,000 calls",
            *(in_process.verification(mocks.MockService, count) for count in (10_000, 100_000)),
        ),
        tenfold(
            "generating 100 → 1,000 classes, cold",
            *(commands.generation(folder / f"app{count}", count) for count in (100, 1000)),
        ),
    )


warnings.simplefilter("ignore")  # decoy advises against verifying a stubbed call
with tempfile.TemporaryDirectory() as temporary:
    main(Path(temporary))
