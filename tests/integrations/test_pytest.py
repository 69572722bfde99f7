import shutil

import pytest
from project import LIBRARY_CACHE


def test_annotated_parameters(suite):
    result = suite(
        """
        import gc, typing, weakref
        if typing.TYPE_CHECKING:
            from mocks.lab import MockSink

        seen = []

        @pytest.fixture
        def signup(users: MockUserRepo, mailer: MockMailer):
            when(users).get(arg.any()).then_return(User(1, "Ada", "a@b.c"))
            when(users).count.then_return(1)
            return Signup(users, mailer)

        @pytest.mark.parametrize("number", [1, 2])
        def test_shared_and_fresh(number, signup, mailer: MockMailer, body: Captor[str]):
            signup.welcome(number)
            verify(mailer).send("a@b.c", body.capture())
            assert (body.value, repr(mailer)[:12]) == ("Hello Ada", "<mock mailer")
            seen.append(weakref.ref(mailer))

        def test_freed():
            gc.collect()
            assert [each() for each in seen] == [None, None]

        class TestInAClass:
            def test_generic(self, store: MockStore[str, int], sink: MockSink):
                assert is_mock(store) and is_mock(sink)

        @pytest.fixture
        def payments():
            return "real fixture"

        @pytest.mark.parametrize("audit", ["parameter"])
        def test_real_ones_win(payments: MockPayments, audit: MockAuditLog):
            assert (payments, audit) == ("real fixture", "parameter")

        @pytest.fixture
        def repo(repo: MockUserRepo):
            when(repo).count.then_return(5)
            return repo

        def test_a_fixture_can_prepare_the_mock_of_its_own_name(repo):
            assert repo.count == 5

        def test_a_mock_can_be_called_cache(cache: MockStore[str, int]):
            assert is_mock(cache)

        def test_pytest_keeps_its_own_cache(cache):
            assert isinstance(cache, pytest.Cache)

        def test_no_leak_of_names(store): ...
        """
    )
    result.assert_outcomes(passed=8, errors=1)
    result.stdout.fnmatch_lines(
        ["*fixture 'store' not found*", "PASSED*test_shared_and_fresh[[]1[]]"]
    )


def test_findings_are_failures_of_the_test(suite):
    result = suite(
        """
        def test_unused(users: MockUserRepo):
            when(users).count.then_return(1)

        def test_swallowed(users: MockUserRepo):
            with contextlib.suppress(Exception):
                users.get(1)

        def test_half(mailer: MockMailer):
            verify(mailer)

        def test_own_failure(users: MockUserRepo):
            when(users).count.then_return(1)
            raise KeyError

        @pytest.fixture
        def late(users: MockUserRepo):
            when(users).count.then_return(1)

        @pytest.fixture(scope="module")
        def shared():
            made = MockUserRepo()
            when(made).count.then_return(1)
            return made

        def test_stubs_of_fixtures_may_go_unused(request, shared, users: MockUserRepo):
            request.getfixturevalue("late")
        """,
        "-vv",
    )
    result.assert_outcomes(passed=1, failed=4)
    result.stdout.fnmatch_lines(
        [
            "FAILED*test_unused - mockgen.UnusedStubError*",
            "FAILED*test_swallowed - mockgen.UnstubbedCallError*",
            "FAILED*test_half - mockgen.MisuseError*",
            "FAILED*test_own_failure - KeyError*",
        ]
    )


def test_strictness_by_ini_and_marker(suite):
    tests = "".join(
        f"{marker}\ndef test_{index}(users: MockUserRepo): when(users).count.then_return(1)\n"
        for index, marker in enumerate(
            ["", "@pytest.mark.mockgen(unused_stubs='error')", "@pytest.mark.mockgen('ignore')"]
        )
    )
    suite(tests, ini="mockgen_unused_stubs = warn").assert_outcomes(passed=2, failed=1, warnings=1)
    suite(tests, ini="mockgen_unused_stubs = no").stderr.fnmatch_lines(["*error, warn or ignore*"])


def test_wishes_that_cannot_be_granted(suite):
    result = suite(
        """
        @pytest.fixture(scope="module")
        def wide(users: MockUserRepo): ...
        def test_scope(wide): ...

        @pytest.fixture
        def other(thing: MockMailer): ...
        def test_two_types(other, thing: MockUserRepo): ...

        def test_both(users: Injected[MockUserRepo]): ...
        def test_missing(users: MockUserRepo, signup: Injected[Signup]): ...
        """
    )
    result.assert_outcomes(errors=4)
    result.stdout.fnmatch_lines(
        [
            "*module-scoped fixture wide cannot ask for it*",
            "*annotated as both*",
            "*users asks for both a mock and injection*",
            "*mailer: Mailer  has no candidate*",
        ]
    )


def test_injected_and_spied(suite):
    suite(
        """
        def test_built(till: Injected[Checkout], payments: MockPayments, audit: Spied[AuditLog]):
            when(payments).charge(7, 100).then_return(None)
            till.pay(7, 100)
            verify(lambda: audit.record("paid", cents=100))
            assert (type(till), audit.lines) == (Checkout, ["paid"])

        @pytest.fixture
        def repo():
            return MockUserRepo(unstubbed="deep")

        def test_mocks_from_fixtures(signup: Injected[Signup], repo, mailer: MockMailer):
            signup.welcome(1)
            verify(repo).get(1)
        """
    ).assert_outcomes(passed=2)


def test_beside_other_plugins(suite):
    result = suite(
        """
        @pytest.fixture
        def anyio_backend():
            return "asyncio"

        @pytest.mark.asyncio
        async def test_asyncio(users: MockUserRepo, mocker):
            when(users).find("a").then_return(None)
            assert await users.find("a") is None and mocker.patch("os.getlogin")

        @pytest.mark.asyncio
        async def test_asyncio_unused(users: MockUserRepo):
            when(users).find("a").then_return(None)

        @pytest.mark.anyio
        async def test_anyio(users: MockUserRepo):
            when(users).find("a").then_return(None)
            assert await users.find("a") is None

        @pytest.mark.anyio
        async def test_anyio_unused(users: MockUserRepo):
            when(users).find("a").then_return(None)
        """,
        "-n2",
    )
    result.assert_outcomes(passed=2, failed=2)
    result.stdout.fnmatch_lines_random(["FAILED*asyncio_unused*", "FAILED*anyio_unused*"])


def test_mocks_are_checked_or_generated_before_conftest_and_once(suite, pytester, warm_cache):
    shutil.copytree(warm_cache, pytester.path / LIBRARY_CACHE)
    shutil.rmtree(pytester.path / "mocks")
    pytester.makepyprojecttoml('[tool.mockgen]\ntargets = ["shop"]\noutput = "mocks"')
    test = "def test_it(users: MockUserRepo): assert is_mock(users)"
    stale = suite(test, "--mockgen=check")
    assert stale.ret == pytest.ExitCode.TESTS_FAILED
    assert "missing mocks/shop/services.py" in f"{stale.stdout}{stale.stderr}"
    pytester.makeconftest(
        """
        import mocks.shop.services
        from mockgen._pytest.refresh import report
        def pytest_configure(config):
            assert bool(report(config)) != hasattr(config, "workerinput")
        """
    )
    suite(test, "--mockgen=check").stderr.fnmatch_lines(["*out of date*"])
    fresh = suite(test, "--mockgen=generate", "-n2")
    fresh.assert_outcomes(passed=1)
    fresh.stdout.fnmatch_lines(["mockgen: wrote mocks/shop/services.py*"])
    suite(test, "--mockgen=check").assert_outcomes(passed=1)


def test_a_mock_beats_a_plugins_fixture_but_not_the_projects(suite, pytester):
    installed = pytester.mkdir("site-packages")
    (installed / "web.py").write_text(
        "import pytest\n"
        "@pytest.fixture\ndef server(): raise OSError('a real server')\n"
        "@pytest.fixture\ndef client(server): ...\n"
        "@pytest.fixture\ndef db(): return 'real'\n"
        "@pytest.fixture\ndef admin(db): return db\n"
    )
    (installed / "team.py").write_text(
        "import pytest\nfrom mocks.shop.services import MockMailer\n"
        "@pytest.fixture\ndef post(): return MockMailer('prepared')\n"
    )
    (installed / "borrowed.py").write_text("import pytest\n@pytest.fixture\ndef lent(): return 1\n")
    pytester.makepyfile(ours="import pytest\n@pytest.fixture\ndef own(): return 2")
    pytester.makeconftest("from borrowed import lent\npytest_plugins = ['web', 'team', 'ours']")
    result = suite(
        """
        @pytest.fixture
        def sender(client: MockMailer):
            return client

        def test_mock(client: MockMailer, sender, request):
            assert is_mock(client) and client is sender is request.getfixturevalue("client")

        def test_unannotated(db):
            assert db == "real"

        def test_the_plugin_keeps_its_own(db: MockUserRepo, admin):
            assert is_mock(db) and admin == "real"

        def test_injected(signup: Injected[Signup], db: MockUserRepo, client: MockMailer, admin):
            when(db).get(1).then_return(User(1, "Ada", "a"))
            signup.welcome(1)
            verify(client).send("a", "Hello Ada")

        def test_ours_win(lent: MockMailer, own: MockMailer, post: MockMailer):
            assert (lent, own) == (1, 2) and "prepared" in repr(post)

        @pytest.fixture
        def both(db: MockUserRepo, admin): ...

        def test_clash(both): ...
        """,
        "-o",
        "pythonpath=. site-packages",
    )
    result.assert_outcomes(passed=5, errors=1)
    result.stdout.fnmatch_lines(["*the fixture admin needs a plugin's fixture of that name*"])


def test_fixtures_that_are_asked_for_later(suite):
    result = suite(
        """
        @pytest.fixture
        def inner(mailer: MockMailer):
            return mailer

        @pytest.fixture
        def outer(inner, users: MockUserRepo, signup: Injected[Signup]):
            when(users).get(1).then_return(User(1, "Ada", "a"))
            return signup

        def test_new(request):
            request.getfixturevalue("outer").welcome(1)
            verify(request.getfixturevalue("mailer")).send("a", "Hello Ada")

        def test_shared(request, mailer: MockMailer):
            assert request.getfixturevalue("inner") is mailer

        @pytest.fixture(scope="module")
        def wide(users: MockUserRepo): ...

        def test_wide(request):
            with pytest.raises(MisuseError, match="module-scoped"):
                request.getfixturevalue("wide")

        def test_no_leak(request):
            with pytest.raises(pytest.FixtureLookupError):
                request.getfixturevalue("mailer")
        """
    )
    result.assert_outcomes(passed=4)


def test_the_plugin_loads_by_name_without_a_warning(suite, monkeypatch):
    monkeypatch.setenv("PYTEST_DISABLE_PLUGIN_AUTOLOAD", "1")
    plugins = ("-p", "mockgen._pytest.plugin", "-p", "asyncio")
    suite("def test(mailer: MockMailer): ...", "-Werror", *plugins).assert_outcomes(passed=1)
