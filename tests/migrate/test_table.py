"""Each row of the manual's table: both sides pass on right code, and both fail on wrong code."""

import asyncio
import io
import logging
import os
import re
import shutil
import sys
from contextlib import ExitStack
from pathlib import Path
from unittest import mock

import pytest
from project import ROOT, SHOP, Project

import mockgen

PAGE = (ROOT / "docs" / "migrating.md").read_text("utf-8").partition("## Side by side")[2]
ROWS = dict(re.findall(r"^\| `([^`]+)` \| `([^`]+)`", PAGE, re.MULTILINE))
CHECK = "CODE\nROW"
SET_UP = "ROW\nCODE"
MAKE = "it = start(ROW)\nCODE"
# In the order of the rows: how the row is used, right code, and each kind of wrong code.
TRIALS = [
    (MAKE, "it.save(ada)", "it.save()", "it.store(ada)"),
    (MAKE, "it.get(7).email", "it.fetch(7)"),
    (MAKE, "assert it.email == 'a'", "assert it.email == 'b'", "it.mail"),
    (MAKE, "assert {it: 1}[it]", "it.path"),
    (MAKE, "assert it(1) is None", "it(1).close()"),
    (MAKE, "assert callable(it)", "it()"),
    (MAKE, "it.record('paid')", "it.record()"),
    (SET_UP, "assert users.get(1) is users.get(2) is ada", "assert users.get(1) is None"),
    (SET_UP, "raises(KeyError, users.get, 1)", "users.get(1)"),
    (SET_UP, "assert users.get(1) is ada", "users.get(1); users.get(1)"),
    (SET_UP, "assert users.get(1) is ada", "users.get(1, deep=True)"),
    (SET_UP, "assert run(users.find('a')) is ada", "assert run(users.find('a')) is None"),
    (SET_UP, "assert users.count == 3", "users.count()"),
    (CHECK, "users.get(7); users.get(8)", "users.save(ada)"),
    (CHECK, "users.get(7)", "pass", "users.get(7); users.get(8)"),
    (CHECK, "users.save(ada)", "users.get(7)"),
    (CHECK, "users.get(7); users.get(8)", "users.get(7)", "[*map(users.get, (1, 2, 3))]"),
    (CHECK, "users.get(7); users.get(8)", "users.get(7, deep=True)"),
    (CHECK, "users.get(8); users.get(7)", "users.get(7); users.get(8)"),
    (CHECK, "users.get(7)", "users.get(7); users.get(8)", "users.get(7); users.get(7)", "pass"),
    (CHECK, "users.get(7, deep=True)", "users.get(7, deep=True); users.get(7)"),
    (
        CHECK,
        "users.get(7); users.save(ada)",
        "users.save(ada); users.get(7)",
        "users.get(7); users.get(8); users.save(ada)",
    ),
    ("CODE\nassert [each.args[0] for each in ROW] == [7]", "users.get(7)", "users.get(8)"),
    ("users.get(7)\nROW\nCODE\nassert not count(users.get)", "pass", "users.get(7)"),
    (MAKE, "assert shutil.which('lp') == '/bin/lp'", "assert shutil.which('lp') is None"),
    (MAKE, "assert not shutil.which('no such') and count(it)", "assert shutil.which('no such')"),
    (MAKE, "shop.services.Payments('k').charge(7, 1)", "assert not shop.services.Payments('k')"),
    (MAKE, "object.__new__(Payments).charge(7, 1)", "object.__new__(Payments).charge(7)"),
    ("it = start(ROW)\nCODE\nassert count(it)", "logger.info('a')", "logger.debug('a')"),
    (MAKE, "assert Path('b').name == 'a'", "assert Path('b').name == 'b'"),
    (
        MAKE,
        "for _ in 'ab':\n  with open('f') as f: assert f.read() == 'a'",
        "assert not open('f').read()",
    ),
    (MAKE, "assert os.curdir == 'here'", "assert os.curdir == '.'"),
    (MAKE, "assert os.environ['A'] == '1'", "assert 'A' not in os.environ"),
]


@pytest.fixture(scope="module")
def names():
    project = Project(SHOP.parent)
    models, services = project.load("shop.models"), project.load("shop.services")
    own = {"io": io, "os": os, "shutil": shutil, "Path": Path, "shop": sys.modules["shop"]}
    own |= {"User": models.User, "ada": models.User(7, "Ada", "a"), "run": asyncio.run}
    yield {**vars(services), **own, "logger": logging.getLogger("shop"), "raises": pytest.raises}
    project.forget_modules()


def run_theirs(source, names):
    with ExitStack() as stack:
        users = mock.create_autospec(names["UserRepo"], instance=True)
        own = {"users": users, "count": lambda each: each.call_count}
        own["start"] = lambda it: stack.enter_context(it) if hasattr(type(it), "stop") else it
        exec(source, {**vars(mock), **names, **own})


def run_ours(source, names):
    with mockgen.scope(unused_stubs="ignore"):
        users = mockgen.mock(names["UserRepo"], unstubbed="deep")
        own = {"users": users, "count": lambda each: len(mockgen.calls(each))}
        verbs = {name: getattr(mockgen, name) for name in mockgen.__all__}
        exec(source, {**verbs, **names, **own, "start": lambda it: it})


@pytest.mark.parametrize(("row", "trial"), [*zip(ROWS, TRIALS, strict=True)], ids=ROWS)
def test_both_sides_agree(row, trial, names):
    form, right, *wrongs = trial
    for run, cell in ((run_theirs, row), (run_ours, ROWS[row])):
        run(form.replace("ROW", cell).replace("CODE", right), names)
        for wrong in wrongs:
            with pytest.raises(
                (AssertionError, AttributeError, KeyError, StopIteration, TypeError)
            ):
                run(form.replace("ROW", cell).replace("CODE", wrong), names)
