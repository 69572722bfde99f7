"""The result keeps the file's comments, layout, encoding and line ends, and tidies its imports."""

import ast
import codecs
import textwrap

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

BEFORE = '''\
"""Café."""

from unittest.mock import patch

import app


def test_it():
    # é
    with patch("app.run", return_value="é") as run:  # why
        text = """
    kept"""
        assert ("é", run.call_count) == (app.deploy(text), 1)
'''
AFTER = '''\
"""Café."""

from mockgen import calls, patch, when

import app


def test_it():
    # é
    # why
    run = patch(app.run, only_in=app)
    when(run).then_return("é").optional()
    text = """
    kept"""
    assert ("é", len(calls(run))) == (app.deploy(text), 1)
'''
SAVED = {
    "plain": lambda text: text.encode(),
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "bom": lambda text: codecs.BOM_UTF8 + text.encode(),
    "latin-1": lambda text: f"# coding: latin-1\n{text}".encode("latin-1"),
    "tabs": lambda text: text.replace("    ", "\t").encode(),
    "no last line end": lambda text: text.rstrip().encode(),
}


@pytest.mark.parametrize("save", SAVED.values(), ids=SAVED)
def test_however_a_file_is_saved(suite, save):
    suite.migrate(save(BEFORE))
    assert (suite.root / "test_it.py").read_bytes() == save(AFTER)


def check(suite, before, after):
    assert suite.converted(before) == textwrap.dedent(after).lstrip("\n")


def test_both_libraries_in_one_file(suite):
    suite.migrate("""
        from unittest import mock
        from unittest.mock import patch

        from lib import Store


        @patch("lib.LIMIT", 1, create=True)
        @patch("os.getcwd", create=True)
        @patch("os.remove")
        def test_it(remove, getcwd):
            calls = [mock.Mock(spec=Store), mock.Mock()]
            assert remove.call_count == len(calls) - 2
    """)
    assert suite.read("test_it.py") == textwrap.dedent("""\
        import os
        from unittest import mock
        from unittest.mock import patch

        import mockgen

        from lib import Store


        @patch("lib.LIMIT", 1, create=True)
        @patch("os.getcwd", create=True)
        def test_it(getcwd):
            remove = mockgen.patch(os.remove)
            calls = [mock.Mock(spec=Store), mock.Mock()]
            assert len(mockgen.calls(remove)) == len(calls) - 2
    """).replace("os.remove)", 'os.remove, unstubbed="empty")')
    assert suite.python("-m", "pytest").code == 0


def test_long_lines_are_broken_and_what_is_unused_goes(suite):
    suite.write("pyproject.toml", "[tool.ruff]\nline-length = 50\n")
    before = """
        from __future__ import annotations

        from typing import TYPE_CHECKING

        if TYPE_CHECKING:
            from pytest_mock import MockerFixture

            from lib import Store


        def test_it(
            tmp_path, mocker: MockerFixture
        ) -> Store:
            save = mocker.patch("lib.Store.save")
            save.assert_any_call(
                "a key that is long enough",  # the key
                {
                    "b": mocker.ANY,
                },
            )
    """
    after = """
        from __future__ import annotations

        from mockgen import arg, patch, verify


        def test_it(tmp_path) -> Store:
            from lib import Store

            save = patch(Store.save)
            # the key
            verify(
                lambda: save(
                    arg.any(),
                    "a key that is long enough",
                    {
                        "b": arg.any(),
                    },
                ),
                at_least=1,
            )
    """
    kept = "from typing import TYPE_CHECKING\n\n        from mockgen import arg, patch, verify\n\n"
    kept += "        if TYPE_CHECKING:\n            from lib import Store\n"
    check(suite, before, after.replace("from mockgen import arg, patch, verify\n", kept))


def test_a_module_that_the_file_does_not_load_is_imported_where_it_is_patched(suite):
    before = """
        import pytest


        @pytest.mark.skip
        def test_it(mocker):
            mocker.patch('app.run', return_value=(1, 2))
    """
    after = """
        import pytest
        from mockgen import patch, when


        @pytest.mark.skip
        def test_it():
            import app

            when(patch(app.run, only_in=app)).then_return((1, 2)).optional()
    """
    check(suite, before, after)


def test_nothing_that_it_leaves_is_dead_or_shadowed(suite):
    before = """
        import os
        from unittest import mock

        MODULE = "os"


        def stop(patches):
            for patch in patches:
                patch.stop()


        def test_it():
            target = f"{MODULE}.sep"
            with mock.patch(target, "|"), mock.patch.dict(os.environ, clear=True):
                assert os.sep == "|"
            with mock.patch("os.getcwd", return_value=""):
                assert not os.getcwd()
    """
    after = """
        import os

        import mockgen
        from mockgen import patch_items, patch_value, scope, when


        def stop(patches):
            for patch in patches:
                patch.stop()


        def test_it():
            with scope():
                patch_value(os, "sep", "|")
                patch_items(os.environ, clear=True)
                assert os.sep == "|"
            when(mockgen.patch(os.getcwd)).then_return("").optional()
            assert not os.getcwd()
    """
    check(suite, before, after)


def test_an_import_that_the_file_has_is_not_repeated(suite):
    for name in ("__init__", "one", "two"):
        suite.write(f"pkg/{name}.py", "LIMIT = 1")
    source = "import pkg.one\nimport pkg.two\ndef test_it(mocker, one):\n    print(pkg.two)\n"
    text = suite.converted(source + "    mocker.patch('pkg.one.LIMIT', 2)\n")
    assert text.count("import pkg.one\n") == 1


VALUES = st.recursive(
    st.sampled_from(["1", "'é#)'", "None", "'''a\n  b'''", "'a' 'b'", "-x", "lambda a, b: 0"]),
    lambda inner: st.builds(
        lambda brackets, gap, items: f"{brackets[:-1]}{gap}{f',{gap}'.join(items)}{brackets[-1]}",
        st.sampled_from(["[]", "()", "dict.fromkeys()"]),
        st.sampled_from([" ", "\n", "\n            ", "  # note\n  "]),
        st.lists(inner, min_size=1, max_size=4),
    ),
    max_leaves=12,
)


@settings(max_examples=25)
@given(value=VALUES)
def test_a_value_and_its_comments_come_through_whole(suite, value):
    source = (
        f"import app\ndef test_it(mocker):\n    mocker.patch('app.run', return_value={value})\n"
    )
    text = suite.converted(source.encode())
    stub = ast.parse(text).body[-1].body[-1].value.func.value
    assert ast.dump(stub.args[0]) == ast.dump(ast.parse(f"({value})", mode="eval").body)
    assert text.count("# note") == value.count("# note")


def test_such_an_import_stays_behind_what_guards_it(suite):
    suite.write("extra.py", "import nowhere\ndef go(): ...\n")
    suite.converted("""
        import pytest

        def test_it(mocker):
            pytest.importorskip("nowhere")
            mocker.patch("extra.go", return_value=1)
    """)
    assert "1 skipped" in suite.python("-m", "pytest").text


def test_the_library_may_come_through_a_module_of_the_project(suite):
    suite.write("compat.py", "from unittest import mock\n")
    text = suite.converted("""
        import lib
        from compat import mock

        def test_it():
            with mock.patch("lib.LIMIT", 1):
                pass
    """)
    assert 'patch_value(lib, "LIMIT", 1)' in text


def test_a_patch_that_a_test_case_enters(suite):
    text = suite.converted("""
        import unittest
        from unittest.mock import patch

        class TestIt(unittest.TestCase):
            def setUp(self):
                self.save = self.enterContext(patch("lib.Store.save"))
    """)
    assert "class TestIt(MockTestCase):" in text
    assert "self.save = patch(Store.save)" in text
