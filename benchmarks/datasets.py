"""A test that seeds a table and compares it, beside one that does so by hand with `executemany`."""

import csv
import datetime as dt
import json
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from statistics import median
from typing import NamedTuple

ROW_COUNTS = (3000, 30_000)
_ROUNDS = 5

_INI = "[pytest]\nmockgen_db_schema = models:metadata\npythonpath = ."
_MODELS = """
import sqlalchemy as sa

metadata = sa.MetaData()
users = sa.Table(
    "users",
    metadata,
    sa.Column("id", sa.Integer, primary_key=True),
    sa.Column("name", sa.Text),
    sa.Column("active", sa.Boolean),
    sa.Column("balance", sa.Numeric(10, 2)),
    sa.Column("joined", sa.DateTime),
)
"""
# The clock runs from a test's setup to its teardown, so it leaves out the start of pytest.
_CONFTEST = """
import gc, json, pathlib, time, tracemalloc
import pytest

figures = {}

@pytest.hookimpl(wrapper=True)
def pytest_runtest_protocol(item):
    is_traced = item.callspec.params["round"] == 0  # this round warms up too
    gc.collect()
    if is_traced:
        tracemalloc.start()
    start = time.process_time()
    result = yield
    figure = tracemalloc.get_traced_memory()[1] if is_traced else time.process_time() - start
    tracemalloc.stop()
    figures.setdefault(item.originalname, []).append(figure)
    pathlib.Path("figures.json").write_text(json.dumps(figures))
    return result

def pytest_collection_modifyitems(items):
    items.sort(key=lambda item: item.callspec.params["round"])
"""
_TESTS = """
import csv, datetime, decimal
import pytest
import mockgen._pytest.datasets_markers
from mockgen import VerificationError
from models import users

pytestmark = pytest.mark.parametrize("round", range({rounds} + 1))

def read(name):
    with open(name, newline="") as file:
        return [
            dict(
                id=int(row["id"]),
                name=row["name"],
                active=row["active"] == "True",
                balance=decimal.Decimal(row["balance"]),
                joined=datetime.datetime.fromisoformat(row["joined"]),
            )
            for row in csv.DictReader(file)
        ]

def test_by_hand(mockgen_db, round):
    with mockgen_db.begin() as connection:
        connection.execute(users.insert(), read("users.csv"))
    with mockgen_db.connect() as connection:
        found = connection.execute(users.select().order_by(users.c.id)).mappings()
        assert list(map(dict, found)) == read("users.csv")

@pytest.mark.dataset("users.csv")
@pytest.mark.expected_dataset("users.csv")
def test_passing(round): ...

@pytest.mark.xfail(raises=VerificationError, strict=True)
@pytest.mark.dataset("users.csv")
@pytest.mark.expected_dataset("users.csv")
def test_failing(mockgen_db, round):
    with mockgen_db.begin() as connection:
        connection.execute(users.update().values(name="other"))
"""


class Cost(NamedTuple):
    seconds: float  # of CPU time
    memory: float  # the peak of Python's allocations, in bytes


def _write_rows(path: Path, count: int) -> None:
    with path.open("w", newline="", encoding="utf-8") as file:
        writer = csv.writer(file)
        writer.writerow(["id", "name", "active", "balance", "joined"])
        for n in range(1, count + 1):
            joined = dt.datetime(2024, 1, 1) + dt.timedelta(minutes=n)
            writer.writerow([n, f"user {n}", n % 3 == 0, f"{n * 1.01:.2f}", joined])


def measure(folder: Path) -> Iterator[tuple[str, Cost, Cost]]:
    """The work, its cost with the markers, and the cost of the passing test that is by hand."""
    folder.mkdir()
    files = {"pytest.ini": _INI, "models.py": _MODELS, "conftest.py": _CONFTEST}
    for name, text in (files | {"test_rows.py": _TESTS.format(rounds=_ROUNDS)}).items():
        (folder / name).write_text(text, "utf-8")
    for count in ROW_COUNTS:
        _write_rows(folder / "users.csv", count)
        command = [sys.executable, "-m", "pytest", "--tb=line"]
        subprocess.run(command, cwd=folder, check=True, stdout=subprocess.DEVNULL)
        figures = json.loads((folder / "figures.json").read_bytes())
        costs = {name: Cost(median(times), peak) for name, (peak, *times) in figures.items()}
        yield f"{count:,} rows", costs["test_passing"], costs["test_by_hand"]
        yield f"{count:,} rows that all differ", costs["test_failing"], costs["test_by_hand"]


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as temporary:
        for work, ours, theirs in measure(Path(temporary, "datasets")):
            print(work, ours, theirs, f"{ours.seconds / theirs.seconds:.2f}×")
