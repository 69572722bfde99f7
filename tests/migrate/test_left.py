"""What must stay as it is, since converting it would change what the test means."""

import textwrap

import pytest

HEAD = """\
import os
import unittest
from unittest.mock import MagicMock, Mock, call, patch

import pytest

import app
import lib
from lib import Cache, Store


def test_it(mocker, unknown):
"""

BODIES = {
    "only a run shows what the code does with a mock": "app.stock(Mock(spec=Store))",
    "does with the instance": "mocker.patch('app.Store'); app.Store()",
    "its target is a value": "mocker.patch('lib.LIMIT')",
    "cannot be found": "mocker.patch('nowhere.run')",
    "worked out when the test runs": "mocker.patch(unknown)",
    "patch.multiple has no counterpart": "mocker.patch.multiple(os, sep='/')",
    "may be no mapping": "mocker.patch.dict(os.environ, [('A', '1')])",
    "builtin that the module lacks": "mocker.patch('app.open', unknown)",
    "pytest's own code": "with patch('os.name', 'nt'): pass",
    "gives is used as well": "limit = mocker.patch('lib.LIMIT', 1); print(limit)",
    "option that mockgen lacks": "mocker.patch('app.run', create=True)",
    "inherits the method": "mocker.patch.object(Cache, 'count', return_value=1)",
    "result that the test does not give": "mocker.patch('app.run'); assert app.deploy(1)",
    "result that the test does not give ": """
        m = mocker.patch('app.run'); assert app.deploy(1); m.return_value = 0; app.deploy(2)""",
    "uses one of its parts": "m = mocker.patch('app.run'); m.return_value.code = 0",
    "may be an error, a function or a list": "mocker.patch('app.run', side_effect=unknown)",
    "may be an error or a value": "mocker.patch('app.run', side_effect=[unknown])",
    "both a side_effect": "m = mocker.patch('app.run', side_effect=OSError); m.return_value = 1",
    "taken away again": "m = mocker.patch('app.run', return_value=1); m.side_effect = None",
    "needs the real target": "mocker.patch('os.getcwd', return_value=os.getcwd() + '/sub')",
    "handed to other code": "m = mocker.patch('os.remove'); print(m)",
    "used in a way that mockgen lacks": "m = mocker.patch('os.remove'); m.configure_mock(a=1)",
    "as they were spelt": "m = mocker.patch('os.remove'); assert m.call_args.kwargs == {}",
    "unbroken run": "m = mocker.patch('os.remove'); m.assert_has_calls([call(1), call(2)])",
    "checked for arguments": "m = mocker.patch('app.run', return_value=0); m.assert_any_call(x=1)",
    "checked for arguments ": "m = mocker.patch('os.remove'); m.assert_any_call(*unknown)",
    "may call it with arguments": "mocker.patch('lib.run'); lib.run('a', **unknown)",
    "has a default": "m = mocker.patch('app.run'); m.assert_any_call('a', check=mocker.ANY)",
    "check calls a mock": "m = mocker.patch('os.remove'); m.assert_any_call(os.remove('a'))",
    "kept under another name": "real = Store.count; mocker.patch('lib.Store.count')",
    "stops or resets all": "mocker.patch('os.remove'); mocker.stopall()",
    "started and stopped by hand": "p = patch('os.remove'); p.start(); p.stop(); app.tidy(1)",
    "also holds something else": "m = None; if unknown: m = mocker.patch('os.remove'); m.called",
    "resets its instance": "m = mocker.patch('app.Store'); m.reset_mock()",
    "Python itself uses": "mocker.patch('time.monotonic', side_effect=[1, 2])",
    "stopped by hand": "patch('os.remove').start(); patch.stopall()",
    "replaced by other means": "Store.save = print; mocker.patch.object(Store, 'save')",
}


def assert_left(suite, source, reason):
    report = suite.migrate(source)
    assert suite.read("test_it.py") == textwrap.dedent(source).lstrip("\n")
    assert reason in report


@pytest.mark.parametrize("reason", BODIES)
def test_a_reason(suite, reason):
    lines = (
        line.strip().replace(": pass", ":\n        pass") for line in BODIES[reason].split(";")
    )
    body = "".join(f"    {line}\n" for line in lines)
    assert_left(suite, HEAD + body, reason.strip())


def test_an_answer_that_gives_a_coroutine(suite):
    suite.write("web.py", "async def get(): ...\nasync def post(): ...\n")
    body = "    import web\n    mocker.patch('web.get', side_effect=lambda: web.post())\n"
    assert_left(suite, HEAD + body, "is async")


def test_a_star_import(suite):
    assert_left(suite, "from unittest.mock import *\ndef test_it():\n  Mock(spec=int)\n", "with *")


def test_the_report_groups_places_by_reason(suite):
    report = suite.migrate(HEAD + "    a = Mock()\n    b = MagicMock()\n")
    assert "that it is handed (2)\n  test_it.py:13\n  test_it.py:14\n" in report


def test_a_name_that_two_modules_go_through_while_a_third_has_its_own(suite):
    for name in ("one", "two"):
        suite.write(f"{name}.py", "import lib\ndef go():\n    lib.run('x')\n")
    source = """
        import app, one, two

        def test_it(mocker):
            mocker.patch("lib.run", return_value=0)
            one.go(), two.go(), app.deploy(1)
    """
    assert_left(suite, source, "other code calls its target under another name")


def test_a_function_that_its_module_hands_on(suite):
    suite.write("pool.py", "from shutil import which\ndef go(pool):\n    pool.map(which, [])\n")
    source = """
        import pool

        def test_it(mocker):
            mocker.patch("pool.which", return_value="")
            pool.go(None)
    """
    assert_left(suite, source, "handed on")


def test_a_call_that_only_a_mock_would_take(suite):
    suite.edit("app.py", 'run(f"push {tag}")', "run(tag, force=True)")
    source = HEAD + "    mocker.patch('app.run', return_value=0)\n    app.deploy(1)\n"
    assert_left(suite, source, "arguments that it does not take")


def test_a_target_that_a_teardown_needs(suite):
    source = """
        import os
        import pytest

        @pytest.fixture
        def path():
            yield "a"
            os.remove("a")

        def test_it(path, mocker):
            mocker.patch("os.remove", side_effect=OSError)
    """
    assert_left(suite, source, "used in a teardown")


def test_a_fixture_that_another_file_uses(suite):
    fixture = (
        "import pytest\n@pytest.fixture\ndef remove(mocker):\n  return mocker.patch('os.remove')"
    )
    suite.write("conftest.py", fixture)
    suite.write("test_it.py", "def test_it(remove):\n    remove.assert_not_called()\n")
    assert "file that was not given" in suite.run("migrate", "--write", "conftest.py").text
    assert suite.read("conftest.py") == fixture


def test_one_use_in_another_test_keeps_a_fixture(suite):
    source = """
        import pytest

        @pytest.fixture
        def remove(mocker):
            return mocker.patch("os.remove")

        def test_plain(remove):
            remove.assert_not_called()

        def test_odd(remove):
            assert remove.method_calls == []
    """
    assert_left(suite, source, "method_calls")


def test_the_result_of_a_spy_that_calls_itself(suite):
    suite.write("deep.py", "def down(n):\n    return n and down(n - 1) + 1\n")
    source = """
        import deep

        def test_it(mocker):
            down = mocker.spy(deep, "down")
            assert deep.down(2) == down.spy_return
    """
    assert_left(suite, source, "may not be the last to end")


def test_a_mock_that_tests_share(suite):
    source = """
        import pytest

        @pytest.fixture(scope="module")
        def remove(module_mocker):
            return module_mocker.patch("os.remove")

        def test_it(remove):
            remove.assert_called()
    """
    assert_left(suite, source, "several tests share it")


def test_a_decorated_class_that_inherits_tests(suite):
    source = """
        from unittest.mock import patch

        class Base:
            def test_it(self, remove):
                remove.assert_not_called()

        @patch("os.remove")
        class TestIt(Base):
            def test_more(self, remove):
                remove.assert_not_called()
    """
    assert_left(suite, source, "may inherit tests")


def test_a_decorated_test_that_another_calls(suite):
    source = """
        from unittest.mock import patch

        @patch("os.remove")
        def test_it(remove):
            pass

        def test_other():
            test_it()
    """
    assert_left(suite, source, "would outlast that call")


def test_code_that_runs_before_the_stub_could(suite):
    source = """
        from unittest.mock import patch
        import app

        def test_it():
            with patch("app.run", return_value="a"), open(app.deploy(1)):
                pass
    """
    assert_left(suite, source, "before it could be stubbed")


def test_a_block_whose_scope_would_end_another_patch(suite):
    source = """
        from unittest.mock import patch
        import app

        def test_it(mocker):
            with patch("lib.LIMIT", 1):
                mocker.patch("os.remove", create=True)
            app.tidy("a")
    """
    assert_left(suite, source, "has to outlast it")


def test_a_decorated_class_whose_fixture_needs_the_target(suite):
    source = """
        from unittest.mock import patch
        import pytest
        import app

        @patch("os.remove")
        class TestIt:
            @pytest.fixture
            def clean(self):
                app.tidy("a")

            def test_it(self, remove, clean):
                remove.assert_not_called()
    """
    assert_left(suite, source, "whose fixtures may use its target")


def test_the_report_keeps_a_dotted_name_whole(suite):
    report = suite.migrate(HEAD + "    mocker.patch.object(unknown.one.two, 'three')\n")
    assert "test_it.py:13  unknown.one.two.three\n" in report
    assert report.splitlines()[-1].startswith("Next: Pass --verify")
