"""The first `mock(X)` of a process and one chain on it, beside `create_autospec`."""

import subprocess
import sys
from pathlib import Path
from statistics import median

from .commands import Pair

_ROUNDS = 9
_SUBJECTS = {
    "httpx's `Client`": ("from httpx import Client as X", 'get("url").json()'),
    "SQLAlchemy's `Session`": (
        "from sqlalchemy.orm import Session as X",
        "query(int).filter_by(id=1).first()",
    ),
}
# Each library is imported beforehand, as a test module would. The collector is kept from going over
# all that, since whichever side it happened to start in would pay for it.
_SCRIPT = """
import gc, time
{imports}
gc.collect(); gc.freeze()
start = time.process_time()
{work}
print(time.process_time() - start)
"""
_OURS = "x = mock(X); when(lambda: x.{chain}).then_return(1); assert x.{chain} == 1"
_THEIRS = "x = create_autospec(X, instance=True); x.{stubbed} = 1; assert x.{chain} == 1"


def _seconds(folder: Path, imports: str, work: str) -> float:
    script = _SCRIPT.format(imports=imports, work=work)
    return float(subprocess.check_output([sys.executable, "-c", script], cwd=folder))


def measure(folder: Path) -> list[Pair]:
    """In a project that has a config, no committed mocks and no cache."""
    folder.mkdir()
    (folder / "pyproject.toml").write_text('[tool.mockgen]\noutput = "tests/mocks"\n')
    pairs = []
    for title, (subject, chain) in _SUBJECTS.items():
        stubbed = ".".join(f"{link.partition('(')[0]}.return_value" for link in chain.split("."))
        sides = [
            (f"{subject}; from mockgen import mock, when", _OURS.format(chain=chain)),
            (
                f"{subject}; from unittest.mock import create_autospec",
                _THEIRS.format(chain=chain, stubbed=stubbed),
            ),
        ]
        rounds = [[_seconds(folder, *side) for side in sides] for _ in range(_ROUNDS)]
        ours, theirs = map(median, zip(*rounds, strict=True))
        work = f"first `mock(X)` and one chain, no cache, on {title}"
        pairs.append(Pair(work, ours, "`create_autospec`", theirs))
    return pairs
