import shutil

import pytest
from project import ROOT, SHOP

IMPORTS = """
from __future__ import annotations
import contextlib, pytest
from mockgen import *
from mocks.shop.services import *
from shop.models import User
from shop.services import AuditLog, Checkout, Signup
"""

# Later versions of pytest-asyncio warn without this key, and earlier ones with it.
ASYNCIO_INI = "asyncio_default_fixture_loop_scope = function" * (pytest.version_tuple >= (8, 2))


@pytest.fixture
def suite(pytester):
    """Runs a test module in a project of its own, with the shop and its mocks."""
    shutil.copytree(SHOP, pytester.path / "shop")
    shutil.copytree(ROOT / "tests" / "mocks", pytester.path / "mocks")

    def run(source, *arguments, ini=""):
        pytester.makeini(f"[pytest]\npythonpath = .\n{ASYNCIO_INI}\n{ini}")
        path = pytester.makepyfile(test_it=source)
        path.write_text(IMPORTS + path.read_text())
        return pytester.runpytest_subprocess("-p", "no:hypothesispytest", "-rA", *arguments)

    return run
