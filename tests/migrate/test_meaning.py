"""Tests that fail as they are, and must still fail once they are converted."""

import pytest

HEAD = """\
from unittest.mock import patch

import app


def later():
    yield app.deploy(1)


def test_it():
"""
BODIES = {
    "a call after the count": """
    with patch("app.run", side_effect=[1]) as run:
        app.deploy(1)
        run.assert_called_once()
        app.deploy(2)""",
    "a call after a reset": """
    with patch("app.run", side_effect=[1]) as run:
        app.deploy(1)
        run.reset_mock()
        app.deploy(2)
        run.assert_called_once()""",
    "a record as a list": """
    with patch("app.run", return_value=1) as run:
        app.deploy(1)
        assert run.call_args == [("push 1",), {"check": True}]""",
    "code that runs after the block": """
    with patch("app.run", return_value=1):
        lazy = later()
    assert [*lazy] == [1]""",
}


@pytest.mark.parametrize("body", BODIES.values(), ids=BODIES)
def test_it_still_fails(suite, body):
    suite.converted(HEAD + body)
    assert "1 failed" in suite.python("-m", "pytest").text


def test_a_patch_at_home_is_not_narrowed_for_code_that_the_test_never_runs(suite):
    suite.write("user.py", "import lib\ndef go():\n    lib.run('x')\n")
    source = "import user\ndef test_it(mocker):\n    mocker.patch('lib.run')\n    user.go()\n"
    assert "only_in" not in suite.converted(source)


def test_a_decorated_class_gets_answers_and_results_like_a_decorated_test(suite):
    suite.converted("""
        from unittest.mock import patch
        import app

        @patch("os.remove")
        @patch("os.getcwd", return_value="here")
        @patch("app.run", return_value=0)
        class TestIt:
            def test_it(self, run, getcwd, remove):
                app.tidy("no/such/file")
                app.deploy(1)
                run.assert_called_once_with("push 1")
    """)
    assert "1 passed" in suite.python("-m", "pytest").text
