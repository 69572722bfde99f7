"""The awkward classes behave as their docstrings say."""

import asyncio
import gc
import inspect
import shutil
from types import SimpleNamespace

import pytest
from project import DATA, LIBRARY_CACHE, Project

from mockgen import MisuseError, UnstubbedCallError, arg, calls, verify, when

MODULES = ("callbacks", "classes", "faults", "members", "names", "signatures")


@pytest.fixture(scope="module")
def awkward(tmp_path_factory, warm_cache):
    project = Project(tmp_path_factory.mktemp("awkward"))
    project.copy(DATA / "awkward")
    shutil.copytree(warm_cache, project.root / LIBRARY_CACHE)
    outcome = project.spawn("generate", "awkward", "-o", "made", env={"TOKEN": "s3cret"})
    assert (outcome.code, "warning" in outcome.text) == (0, False), outcome.text
    yield project
    project.forget_modules()


@pytest.fixture(scope="module")
def m(awkward):
    """All the mock classes, and the real modules."""
    names = {name: awkward.load(f"awkward.{name}") for name in MODULES}
    for name in MODULES:
        made = vars(awkward.load(f"made.awkward.{name}"))
        names |= {key: value for key, value in made.items() if key.startswith("Mock")}
    return SimpleNamespace(**names)


def test_none_of_the_targets_machinery_runs(m):
    plugin = m.MockPlugin()
    when(plugin).start().then_return(1)
    assert plugin.start() == 1
    assert isinstance(plugin, m.classes.Plugin)
    del plugin
    gc.collect()
    assert m.classes.EVENTS == []


def test_final_frozen_and_builtin_based_classes(m):
    clock, money, headers = m.MockClock(), m.MockMoney(), m.MockHeaders()
    when(clock).now().then_return(1.5)
    when(money).cents.then_return(5)
    when(headers)["a"].then_return("b")
    assert (clock.now(), money.cents, headers["a"]) == (1.5, 5, "b")
    assert isinstance(headers, dict)
    with pytest.raises(AttributeError):
        money.cents = 1


def test_dynamic_attributes(m):
    proxy = m.MockProxy()
    when(proxy).width.then_return(3)
    proxy.name = proxy.stubs = 4
    assert (proxy.width, proxy.name, proxy.stubs) == (3, 4, 4)
    verify(proxy).name.set(4)


def test_async_generators_and_context_managers(m):
    feed = m.MockFeed()
    when(feed).items().then_yield(1)
    when(feed).open().then_yield(2)
    when(feed).lease().then_enter("a")
    when(feed)(3).then_return(4)

    async def use():
        async with feed.lease() as lease:
            opened = [item async for item in await feed.open()]
            return lease, [item async for item in feed.items()], opened, await feed(3)

    assert asyncio.run(use()) == ("a", [1], [2], 4)


def test_cached_static_class_and_aliased_methods(m):
    rates, other = m.MockRates(), m.MockRates()
    when(rates).rate(code="EUR").then_return(1.0, 2.0)
    when(rates).quote("USD").then_return(3.0)
    when(rates).base.then_return("a", "b")
    when(rates).known().then_return(["EUR"])
    when(rates).load("url").then_return(other)
    assert [rates.rate("EUR"), rates.rate("EUR"), rates.quote("USD")] == [1.0, 2.0, 3.0]
    assert [rates.base, rates.base, rates.known()] == ["a", "b", ["EUR"]]
    assert asyncio.run(rates.load("url")) is other
    assert calls(other) == []
    with pytest.raises(MisuseError, match="on a mock class"):
        m.MockRates.known()


def test_attributes(m):
    dial = m.MockDial()
    assert dial.LIMIT == 11
    with pytest.raises(UnstubbedCallError, match=r"dial\.host was read, but it has no value"):
        _ = dial.host
    dial.retries = 2
    dial.registry.append("a")
    assert (dial.retries, m.members.Dial.registry) == (2, [])


def test_special_methods(m):
    bag = m.MockBag()
    when(bag).__len__().then_return(2)
    when(bag)[0].then_return("a")
    with bag as entered:
        assert (len(entered), bag[0]) == (2, "a")
    assert bag == bag != m.MockBag()
    assert {bag: repr(bag)}[bag].startswith("<mock")
    assert [call.name for call in calls(bag)] == ["__enter__", "__len__", "__getitem__", "__exit__"]


def test_names_that_collide(m):
    checker = m.MockChecker()
    when(checker).verify("a", 1, 2, TYPE_CHECKING=3).then_return(True)
    when(checker).then_return(1).then_return(2)
    assert (checker.verify("a", 1, 2, 3), checker.then_return(1)) == (True, 2)
    checker.emit(1, 2, "x", self=3)
    verify(checker).emit(1, 2, "x", self=3)
    assert m.MockDiary(unstubbed="empty").ids() == []
    assert isinstance(m.MockLedger(), m.names.Ledger)
    assert isinstance(m.MockMockLedger(), m.names.MockLedger)
    assert isinstance(m.MockLedgerEntry(), m.names.Ledger.Entry)


def test_defaults_that_are_no_literals_come_from_the_real_function(m, awkward):
    sender = m.MockSender()
    sender.send()
    verify(sender).send(mode=m.signatures.Mode.SAFE)
    assert calls(sender)[0].arguments["sign"] == 'it\'s "me"\n'
    assert calls(sender)[0].arguments["ttl"] is m.signatures._UNSET
    assert "s3cret" not in awkward.read("made/awkward/signatures.py")


def test_overloads_with_no_implementation(m):
    settings = m.MockSettings()
    when(settings).get(1).then_return(2)
    when(settings).get(arg.any(), raw=True).then_return(b"")
    assert (settings.get(key=1), settings.get("a", raw=True)) == (2, b"")
    with pytest.raises(TypeError, match="no overload"):
        settings.get(1, 2)


@pytest.mark.parametrize("name", ["Sender", "Untyped"])
def test_signatures_agree_on_names_and_kinds(m, name):
    mock, real = getattr(m, f"Mock{name}")(), getattr(m.signatures, name)()
    for method in (each for each in vars(type(real)) if not each.startswith("_")):
        ours, theirs = (inspect.signature(getattr(each, method)) for each in (mock, real))
        assert [(p.name, p.kind) for p in ours.parameters.values()] == [
            (p.name, p.kind) for p in theirs.parameters.values()
        ]


@pytest.mark.mockgen(check_types=False)
def test_odd_members(m):
    odd = m.MockOdd(unstubbed=lambda call: call.arguments)
    assert odd.swallowing(1, 2) == {"args": (1, 2)}
    assert odd.renamed(1, cls=2) == {"self": 1, "more": {"cls": 2}}
    assert odd.build(5) == {"static": 5, "cls": 1}
    assert odd.parse("a") == {"text": "a", "strict": True}
    assert odd.decorated(1) == odd.dispatch(1) == {"value": 1}
    assert odd.computed == {}
    assert m.MockStillAbstract(unstubbed="empty")._hook() == 0
    assert m.MockIntHook(unstubbed="empty")(1, "a") == 0


def test_attributes_that_do_the_work_of_methods_earn_a_mock(m):
    stub = m.MockGreeterStub()
    when(stub).SayHello.then_return(str.upper)
    assert stub.SayHello("a") == "A"
    assert not hasattr(m, "MockHooks")
    assert not hasattr(m, "MockRecord")


@pytest.mark.mockgen(check_types=False)
def test_a_partial_method_takes_what_the_real_one_does(m):
    session, real = m.MockSession(unstubbed=lambda call: call.arguments), m.callbacks.Session()
    assert session.get("/a") == {"path": "/a", "retries": 0, "quiet": False}
    assert session.insist("/a") == {"path": "/a", "retries": 3, "quiet": False}
    assert session.other(1, a=2) == {"args": (1,), "kwargs": {"a": 2}}
    for each in (session, real):
        with pytest.raises(TypeError):
            each.insist("/a", 1)
        with pytest.raises(TypeError):
            each.get("/a", verb="PUT")


def test_the_keys_of_unpacked_keywords_are_listed(awkward):
    text = awkward.read("made/awkward/callbacks.py")
    assert '"get_object": ("Bucket", "Key"),\n        "head": ("Bucket", "raw"),' in text
