"""What `run_suite` gives its callers, beyond what the rules show."""

import sys

from mockgen._observe import Function, Real, run_suite

APP = """
    LIMIT = 3

    class Store:
        def get(self, key: str) -> "Store": ...

    def fetch(store: Store, token):
        return store.get(key="a")
"""
TESTS = """
    from unittest import mock
    import app, pytest

    def test_fetch(monkeypatch):
        store, token = mock.Mock(), mock.Mock(name="token")
        store.get.return_value = None
        store.put.side_effect = OSError
        monkeypatch.setattr(app, "LIMIT", 0)
        app.fetch(store, token)

    class TestOthers:
        def test_fails(self):
            raise ValueError("first\\nsecond")

        @pytest.mark.skip
        def test_skipped(self): ...
"""


def observe(project, **options):
    project.write("app.py", APP)
    project.write("test_app.py", TESTS)
    return run_suite(sys.executable, str(project.root), [], progress=lambda done: None, **options)


def test_the_facts_of_a_run(project):
    run = observe(project)
    assert [(each.function.name, each.word, each.message) for each in run.outcomes] == [
        ("test_fetch", "passed", ""),
        ("TestOthers.test_fails", "failed", "ValueError: first\nsecond"),
        ("TestOthers.test_skipped", "skipped", ""),
    ]
    assert (run.problem, run.faults) == ("", [])
    mocks = {each.name: each for each in run.mocks.values()}
    assert (mocks[""].place.line, mocks[""].test) == (5, "test_app.py::test_fetch")
    assert mocks[""].reals == (Real("instance", "app", "Store", "parameter"),)
    assert (mocks["token"].reals, mocks["token"].uses) == ((), ())
    [call] = mocks["get"].uses
    assert (call.place.role, call.arguments, call.type) == ("code", (("key", "str"),), "None")
    stubs = [(s.kind, s.place.line, s.is_taken) for n in ("get", "put") for s in mocks[n].stubs]
    assert stubs == [("value", 6, True), ("error", 7, False)]
    assert [(each.target, each.type, each.mock) for each in run.patches] == [
        ("app.LIMIT", "int", None)
    ]


def test_only_some_functions_and_only_their_outcomes(project):
    only = [Function(str((project.root / "test_app.py").resolve()), "test_fetch")]
    run = observe(project, watch=False, only=only)
    assert [each.word for each in run.outcomes] == ["passed", "not run", "not run"]
    assert not run.mocks
    assert "1 passed" in run.output


def test_an_assignment_that_is_asked_about_counts_as_a_patch(project):
    project.write("app.py", APP)
    source = """
        import app, types
        from unittest import mock

        def test():
            holder = types.SimpleNamespace(store=app.Store())
            holder.store.get = mock.AsyncMock()
            holder.store.put = mock.Mock()
            assert holder
    """
    path = str(project.write("test_app.py", source).resolve())
    asked = {(path, 6): ("holder", "store", "get")}
    run = run_suite(sys.executable, str(project.root), [], assignments=asked)
    [patch] = run.patches
    assert patch.owner == Real("instance", "app", "Store", "patch")
    assert run.mocks[patch.mock].reals == (Real("function", "app", "Store.get", "patch"),)


def test_a_test_that_never_ends_has_failed(project):
    source = "import time\ndef test_slow(): time.sleep(0.01)\ndef test_stuck(): time.sleep(600)\n"
    project.write("test_app.py", source)
    slow, stuck = run_suite(sys.executable, str(project.root), [], patience=2).outcomes
    assert (slow.word, slow.seconds >= 0.005) == ("passed", True)
    assert (stuck.word, stuck.message) == ("failed", "it did not end")


def test_truth_tests_are_recorded_only_on_request(project):
    source = """
        from unittest import mock

        def test():
            assert mock.Mock(name="plain") and not mock.MagicMock(spec=list)
    """
    project.write("test_app.py", source)
    for assignments, expected in [(None, []), ({}, ["__bool__"])]:
        run = run_suite(sys.executable, str(project.root), [], assignments=assignments)
        assert [each.word for each in run.outcomes] == ["passed"]
        [plain] = (each for each in run.mocks.values() if each.name == "plain")
        assert [use.name for use in plain.uses] == expected
