"""`patch` on functions, methods and properties."""

import asyncio
import contextlib
import datetime
import functools
import inspect
import logging
import os
import random
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from types import ModuleType

import depot
import numpy
import pytest
import wrapt
from depot import Handset, Point, Radio

from mockgen import (
    MisuseError,
    UnstubbedCallError,
    VerificationError,
    arg,
    calls,
    intercept,
    mock,
    mock_function,
    mockito,
    patch,
    scope,
    spy,
    verify,
    verify_no_calls,
    when,
)


@pytest.fixture
def radio():
    return Radio("port")


@pytest.fixture(autouse=True)
def ran(radio):
    depot.price.cache_clear()
    depot.ran.clear()
    return depot.ran


def test_a_call_that_misses_its_stub_runs_no_real_code(ran):
    wipe = patch(depot.wipe)
    when(lambda: wipe("a")).then_return(5)
    assert depot.clean("a") == 5
    with pytest.raises(UnstubbedCallError, match="force: True is not False"):
        depot.wipe("a", force=True)
    with pytest.raises(TypeError):
        depot.wipe()
    verify(depot.wipe, times=2)
    with pytest.raises(VerificationError):
        verify(wipe, times=0)
    assert ran == []


def test_what_it_gave_outlives_it_and_runs_nothing(ran):
    code = depot.notify.__code__
    with scope():
        notify = patch(depot.notify, unstubbed="real")
        notify("during")
    depot.notify("after")
    verify(notify, times=1)
    with pytest.raises(MisuseError, match="has ended"):
        notify("late")
    assert (ran, depot.notify.__code__, vars(depot.notify)) == (["notify"] * 2, code, {})


def test_one_then_call_real_frees_no_other_call(ran):
    patch(depot.wipe)
    when(lambda: depot.wipe("a")).then_call_real()
    assert depot.wipe("a") == 1
    with pytest.raises(UnstubbedCallError):
        depot.wipe("b")
    assert ran == ["wipe"]


def test_a_patched_function_is_read_by_its_real_code(ran):
    patch(depot.notify)
    again = patch(depot.notify)
    assert depot.notify("needs no stub") is None
    verify(lambda: again(text="needs no stub"))
    assert ran == []


def test_async_functions_generators_and_context_managers_keep_their_kind(ran):
    async def main():
        return await depot.fetch("a"), [each async for each in depot.stream()]

    when(patch(depot.fetch)).then_return(b"stub")
    when(patch(depot.rows)).then_yield(7)
    when(patch(depot.stream)).then_yield(8)
    when(patch(depot.transaction)).then_enter("stub")
    with depot.transaction("t") as entered:
        assert (asyncio.run(main()), list(depot.rows()), entered) == ((b"stub", [8]), [7], "stub")
    assert inspect.iscoroutinefunction(depot.fetch)
    assert inspect.isgeneratorfunction(depot.rows) or sys.version_info < (3, 11)
    assert ran == []


def test_decorators_that_supply_and_add_arguments(ran):
    drop, load, audit = patch(depot.drop), patch(depot.load), patch(depot.audit)
    when(lambda: drop("users", **arg.rest())).then_return(5)
    when(load).then_return(6)
    when(lambda: audit(line="x")).then_return(7)
    assert (depot.drop("users", retries=2), asyncio.run(depot.load("k"))) == (5, 6)
    assert list(map(depot.audit, "x")) == [7]
    with pytest.raises(UnstubbedCallError):
        depot.drop("orders")
    assert ran == []


def test_a_cache_neither_answers_nor_keeps_a_stubbed_call(ran):
    price, kept = depot.price, depot.price("old")
    with intercept(depot.price):
        when(lambda: price("new")).then_return([5])
        assert (price("new"), price("new"), price("old") is kept) == ([5], [5], True)
        assert price("other") is price("other")
        verify(price, times=5)
    assert (price("new"), price("old") is kept, ran) == ([1], True, ["price"] * 3)


def test_a_method_of_all_instances(radio, ran):
    other, send = Handset("other"), patch(Radio.send)
    when(send).then_call(lambda self, data: len(self.port))
    assert (radio.send(b""), other.send(b"")) == (4, 5)
    verify(Radio.send, times=2)
    verify(lambda: radio.send(b""))
    with pytest.raises(MisuseError, match="all instances"):
        verify(radio.send, times=2)
    assert "send" not in ran


def test_a_method_of_one_object(radio):
    point, logger = Point(1), logging.getLogger("depot")
    when(patch(radio.send)).then_return(9)
    when(patch(point.norm)).then_return(9)
    info = patch(logger.info)
    logger.info("paid %d", 5)
    logging.getLogger("other").info("unseen")
    assert (radio.send(b"a"), Radio("b").send(b"a"), point.norm(), Point(1).norm()) == (9, 1, 9, 1)
    verify(radio.send, times=1)
    assert [call.args for call in calls(info)] == [("paid %d", 5)]


def test_static_and_class_methods(radio):
    when(patch(Radio.ports)).then_return(["stub"])
    when(patch(Handset.first)).then_return(radio)
    assert (radio.ports(), Handset.first(), Radio.first().port) == (["stub"], radio, "first")
    verify(Handset.first, times=1)


def test_properties_are_replaced_even_where_a_value_is_cached(radio):
    fresh, before = Radio("fresh"), type(Radio.serial)
    assert radio.serial == "real"
    with scope():
        when(patch(Radio.level)).then_return(9)
        serial = patch(Radio.serial)
        when(serial).then_return("stub")
        assert (radio.level, radio.serial, fresh.serial) == (9, "stub", "stub")
        verify(lambda: serial(fresh))
        verify(lambda: radio.level)
        verify(Radio.serial, times=2)
        del radio.serial
        radio.serial = "set"
    assert (radio.level, radio.serial, fresh.serial) == (1, "set", "real")
    assert type(Radio.serial) is before


def test_a_c_function_in_defaults_and_class_attributes():
    real = time.sleep
    with scope():
        sleep, remove = patch(time.sleep), patch(os.remove)
        depot.pause()("no such file")
        Radio("port").nap(2)
        assert [call.args for call in calls(sleep)] == [(0,), (2,)]
        verify(remove, times=1)
    assert time.sleep is real is Radio.nap is depot.pause.__defaults__[0]
    assert depot.pause() is os.remove


def test_builtins_and_the_methods_of_hidden_objects(capsys):
    with scope():
        when(patch(input)).then_return("yes")
        when(patch(sys.exit)).then_raise(KeyError)
        when(patch(random.random)).then_return(0.5)
        when(patch(random.randint)).then_return(7)
        shown = patch(print)
        print(input("Sure?"), random.random(), random.randint(1, 6))
        with pytest.raises(KeyError):
            sys.exit(2)
    verify(lambda: shown("yes", 0.5, 7))
    assert capsys.readouterr().out == ""


def test_compiled_functions_of_a_library():
    for name in ("sum", "add"):
        when(patch(getattr(numpy, name))).then_return(name)
    when(patch(numpy.random.rand)).then_return("rand")
    assert (numpy.sum([1]), numpy.add(1, 2), numpy.random.rand()) == ("sum", "add", "rand")
    assert numpy.add.nin == 2


def test_a_module_that_gains_a_c_function_is_searched_again(monkeypatch):
    module = ModuleType("late")
    monkeypatch.setitem(sys.modules, "late", module)
    module.nap = None
    with intercept(time.sleep):
        pass
    module.nap = real = time.sleep
    with intercept(time.sleep, unstubbed="empty") as sleep:
        module.nap(0)
        module.copied = time.sleep
    verify(sleep)
    assert module.nap is module.copied is real


def test_only_in_takes_the_calls_of_one_module(ran):
    wipe = patch(depot.wipe, only_in=depot)
    when(lambda: depot.wipe("a")).then_return(5)
    when(patch(depot.fetch, only_in=depot)).then_return(b"stub")
    assert (depot.clean("a"), depot.wipe("a")) == (5, 1)
    assert asyncio.run(depot.fetch_in_a_task("a")) == b"stub"
    verify(wipe, times=1)
    assert ran == ["wipe"]


def test_no_go_between_gets_the_real_function(tmp_path):
    file = tmp_path / "keep"
    file.touch()
    with scope(), ThreadPoolExecutor() as pool:
        when(patch(os.unlink)).then_raise(KeyError)
        patch(type(file).unlink, unstubbed="real")
        for call in [
            functools.partial(os.unlink, file),
            file.unlink,
            pool.submit(os.unlink, file).result,
            functools.partial(asyncio.run, asyncio.to_thread(file.unlink)),
        ]:
            pytest.raises(KeyError, call)  # noqa: RUF061 - so that pytest makes the call
    assert file.exists()


def test_an_answer_that_is_a_patched_function_is_patched_too(ran):
    when(patch(depot.wipe)).then_return(5)
    when(patch(depot.clean)).then_call(depot.wipe)
    assert (depot.clean("a"), ran) == (5, [])
    when(patch(os.getcwd)).then_return("stub")
    when(patch(depot.rows)).then_call(os.getcwd).unchecked()
    assert depot.rows() == "stub"


def test_a_decorator_that_poses_as_its_function(ran):
    wipe = wrapt.decorator(lambda wrapped, instance, args, kwargs: wrapped(*args))(depot.wipe)
    patch(wipe)
    when(lambda: wipe("a")).then_return(5)
    assert (wipe("a"), ran) == (5, [])
    verify(wipe)


def test_a_lambda_that_misses_the_patch_runs_nothing(radio, ran):
    other = Radio("other")
    patch(radio.send)
    with pytest.raises(MisuseError, match="real send"):
        verify(lambda: other.send(b""), times=0)
    assert "send" not in ran


def test_every_thread_is_patched():
    notify = patch(depot.notify)
    threads = [threading.Thread(target=depot.notify, args=(n,)) for n in range(8)]
    for thread in threads:
        thread.start()
    verify(notify, times=8, within=5)
    for thread in threads:
        thread.join()


def test_a_module_and_an_object_give_their_members(radio, ran):
    with scope():
        fake, fake_radio = patch(depot), patch(radio)
        when(fake.wipe).then_return(5)
        when(lambda: fake_radio.level).then_return(6)
        assert (depot.wipe("a"), radio.level) == (5, 6)
        radio.level = 3
        with pytest.raises(UnstubbedCallError):
            radio.encode(1)
    verify(lambda: fake.wipe("a"))
    verify_no_calls(fake.fetch)
    assert [repr(call) for call in calls(fake_radio)][:2] == ["radio.level", "radio.level = 3"]
    assert ran == []


@pytest.mark.parametrize(
    ("guess", "advice"),
    [
        (lambda: patch("os.remove"), r"patch\(os.remove\)"),
        (lambda: patch(depot.wipe, print), "no replacement"),
        (lambda: patch(depot.wipe, return_value=1), "then_return"),
        (lambda: patch.object(depot, "wipe"), r"patch\(thing.method\)"),
        (lambda: patch.dict(os.environ), "monkeypatch"),
        (lambda: patch(depot.ran), "monkeypatch"),
        (lambda: patch(depot.wipe, only_in="depot"), "module or a package"),
        (lambda: patch(depot.wipe, unstubbed="run"), '"real"'),
        (lambda: patch(datetime.datetime.now), "written in C.*time-machine"),
        (lambda: patch(str.upper), "written in C"),
        (lambda: patch([].append), "written in C"),
        (lambda: patch(functools.partial(print)), "no module holds it"),
        (lambda: patch(Radio.encode), "made anew"),
        (lambda: patch(Point(1).x), r"patch\(Class.name\)"),
        (lambda: when(patch(depot.wipe))("a"), r"when\(lambda: f"),
        (lambda: when(patch(Handset)).then_return(1), r"when\(Class\).then_return"),
        (lambda: verify(mock_function(depot.wipe), times=0)("a"), r"verify\(lambda: f"),
        (lambda: patch(isinstance), "Every mock runs on"),
        (lambda: patch(mock(Radio).send), "needs no patch"),
    ],
)
def test_a_wrong_guess_gets_the_right_spelling(guess, advice):
    with pytest.raises(MisuseError, match=advice):
        guess()


def test_it_is_neither_a_block_nor_a_decorator(ran):
    with pytest.raises(MisuseError, match="needs no `with`"), patch(Radio):
        pass
    with pytest.raises(MisuseError, match="no decorator"):

        @patch(depot.wipe)
        def test(): ...

    with pytest.raises(MisuseError, match="without `with`"):
        intercept(depot.wipe)
    assert depot.wipe("a") == 1


def test_a_spy_meets_the_patches_of_its_object(radio, ran):
    watched = spy(radio)
    when(patch(radio.send)).then_return(9)
    with intercept(Radio.level) as level:
        when(level).then_return(8)
        assert (watched.send(b""), watched.level, ran) == (9, 8, [])


def test_an_answer_does_not_slip_past_an_interception(ran):
    with intercept(depot.wipe) as wipe:
        when(wipe).then_return(5)
        when(patch(depot.clean)).then_call(depot.wipe)
        assert (depot.clean("a"), ran) == (5, [])


def test_a_module_has_the_functions_that_a_decorator_has_renamed():
    module = ModuleType("jobs")
    module.renamed = depot.renamed
    exec("@renamed\ndef purge(): raise OSError", vars(module))
    when(patch(module).purge).then_return(1)
    assert module.purge() == 1


def test_a_c_function_that_is_the_default_factory_of_a_dataclass():
    with intercept(time.time, unstubbed="raise") as now:
        when(now).then_return(1.0)
        assert depot.Stamp().at == 1.0
    assert depot.Stamp().at > 1.0


def test_a_new_patch_has_nothing_to_verify():
    patch(depot.notify)
    depot.notify("a")
    with pytest.raises(MisuseError, match="no calls to check"):
        verify(patch(depot.notify), times=0)
    with pytest.raises(MisuseError, match="no calls to check"):
        verify_no_calls(patch(depot.notify))


def test_intercept_decorates_only_what_runs_within_its_block(ran):
    quietly = intercept(depot.notify, unstubbed="raise")
    quietly(lambda: depot.notify("a"))()
    assert ran == []
    for late in (depot.fetch, depot.rows, depot.stream, Radio):
        with pytest.raises(MisuseError, match="would be over"):
            quietly(late)


def test_mockitos_verbs_take_a_patch():
    wipe = patch(depot.wipe)
    mockito.do_return(5).when(wipe)("a")
    assert depot.wipe("a") == 5
    mockito.verify(depot.wipe)("a")
    with pytest.raises(VerificationError):
        mockito.verify(wipe, mockito.never())("a")


def test_a_block_can_be_handed_to_what_enters_it(ran):
    with contextlib.ExitStack() as stack:
        for _ in range(100):  # until Python has specialized the calls
            stack.enter_context(intercept(depot.notify, unstubbed="raise"))
        depot.notify("a")
    assert ran == []


def test_an_answer_that_calls_its_target_is_told_why_it_never_ends():
    real = depot.wipe
    when(patch(depot.wipe)).then_call(lambda path: real(path) + 1)
    with pytest.raises(RecursionError) as caught:
        depot.wipe("a")
    assert "then_call_real" in caught.value.__notes__[0]


def test_the_methods_that_a_decorator_adds(ran):
    audit = patch(depot.audit)
    depot.audit.delay("a")
    verify(lambda: audit.delay("a"))
    verify(depot.audit.delay)
    verify(depot.audit, times=0)
    with pytest.raises(VerificationError):
        verify_no_calls(depot.audit)
    assert ran == []


def test_a_patched_function_shows_its_present_signature():
    def greet(name="Ada"): ...

    for default in ("Ada", "Bob"):
        greet.__defaults__ = (default,)
        with intercept(greet):
            assert inspect.signature(greet).parameters["name"].default == default
