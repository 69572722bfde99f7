"""Running a suite through pytest, and recording what its mocks did.

`run.py` starts pytest with `plugin.py`. While the tests run, `hooks.py` tells `log.py` of each
thing that happens to a mock. After the last test, `describe.py` compares the log with the real
code, and writes the records of `facts.py`.
"""

from .facts import Assignments, Function, Miss, Mock, Outcome, Patch, Place, Real, Run, Stub, Use
from .run import run_suite

__all__ = [
    "Assignments",
    "Function",
    "Miss",
    "Mock",
    "Outcome",
    "Patch",
    "Place",
    "Real",
    "Run",
    "Stub",
    "Use",
    "run_suite",
]
