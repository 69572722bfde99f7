"""Calls that a patch might miss or mistake: each is taken, refused, or gets a notice."""

import asyncio
import dataclasses
import os
import sys
from types import ModuleType

import depot
import pytest
from depot import Handset, Radio
from notices import noticed

from mockgen import (
    MisuseError,
    UnstubbedCallError,
    VerificationError,
    arg,
    intercept,
    patch,
    scope,
    verify,
    verify_no_calls,
    when,
)


def test_a_check_that_leaves_out_a_real_instance():
    old = Radio("old")
    with noticed("older than the patch"):
        radio = patch(Radio)
        old.send(b"a")
        verify_no_calls(radio)
    with scope(strict=True):
        radio = patch(Radio)
        old.send(b"a")
        verify(lambda: radio.send(b"b"), times=0)


def test_the_method_of_a_patched_class_stands_for_that_of_its_mock():
    patch(Radio)
    when(Radio.send).then_return(5)
    assert Radio("a").send(b"") == 5
    verify(Radio.send, times=1)


def test_a_second_patch_falls_back_on_the_stubs_of_the_first():
    first = patch(depot.wipe)
    when(lambda: first("a")).then_return(1)
    second = patch(depot.wipe)
    when(lambda: second("b")).then_return(2)
    assert (depot.wipe("a"), second("a"), depot.wipe("b")) == (1, 1, 2)
    with pytest.raises(UnstubbedCallError):
        depot.wipe("c")
    verify(second, times=4)
    verify(lambda: first("a"), times=2)
    patch(depot.wipe, unstubbed="empty")
    assert depot.wipe("a") == 0


def test_two_patches_of_a_class_stub_one_instance():
    class Store:
        def size(self) -> int: ...
        async def load(self) -> str: ...

    first = patch(Store)
    when(first.load).then_answer(lambda: "loaded")
    when(patch(Store).size).then_return(2)
    assert (asyncio.run(Store().load()), Store().size()) == ("loaded", 2)
    verify(first.load, times=1)


def test_an_older_patch_does_not_deny_a_call_that_a_newer_took():
    with noticed("a newer patch took"):
        first, _ = patch(depot.notify), patch(depot.notify)
        depot.notify("a")
        verify(first, times=0)


def test_naming_a_call_on_a_newer_patch_is_no_call():
    first, second = patch(depot.notify), patch(depot.notify)
    verify(lambda: second("a"), times=0)
    verify(first, times=0)


class Pager(Radio):
    pass


@pytest.mark.parametrize("cls", [Handset])
def test_the_call_of_a_sibling_that_inherits_the_same_method(cls):
    with noticed("Handset.send took a call on a Pager"), intercept(cls.send):
        Pager("a").send(b"")
    with noticed("Handset.send took a call on a Pager"):
        patch(depot.Handset.send, unstubbed="empty")
        Pager("a").send(b"")
    with scope(strict=True):
        patch(Handset.send, unstubbed="empty")
        Handset("a").send(b"")
    with scope(strict=True):
        patch(Radio.send, unstubbed="empty")
        Handset("a").send(b""), Pager("a").send(b"")


@dataclasses.dataclass
class Door:
    floor: int = 0

    def lock(self) -> bool: ...


def test_self_is_matched_by_identity():
    front, back, lock = Door(), Door(), patch(Door.lock)
    when(lambda: front.lock()).then_return(True)
    when(lambda: lock(back)).then_return(False)
    assert front.lock()
    with pytest.raises(VerificationError, match="another object"):
        verify(lambda: back.lock())
    assert not back.lock()
    verify(lambda: front.lock(), times=1)
    verify(lambda: Door.lock(arg.eq(front)), times=2)
    verify(lambda: Door().lock(), times=2)
    verify(lambda: Door(1).lock(), times=0)


def test_an_equal_value_still_passes_for_self_with_a_notice():
    expected = depot.Point(1)
    with noticed("equal and hashable"):
        patch(depot.Point.norm, unstubbed="empty")
        depot.Point(1).norm()
        verify(lambda: expected.norm())


class Rebuilt:
    def __init__(self, function):
        self.function = function

    def __get__(self, instance, owner=None):
        return lambda *args: self.function(instance, *args)


class Job:
    @Rebuilt
    def stop(self) -> None:
        raise AssertionError("real code ran")


class Fresh:
    def __getattr__(self, name):
        return getattr(depot.Task(), name)


def test_a_method_that_is_made_anew_is_refused_and_the_advice_works():
    job, proxy = Job(), Fresh()
    with pytest.raises(MisuseError, match="the whole object"):
        patch(job.stop)
    with pytest.raises(MisuseError, match="the proxy as a whole"):
        patch(proxy.delay)
    patch(job, unstubbed="empty"), patch(proxy, unstubbed="empty")
    job.stop(), proxy.delay(1)
    verify(job.stop)
    verify(lambda: proxy.delay(1))


@pytest.mark.parametrize("exported", [["purge", "broken"], []])
def test_the_lazy_exports_of_a_package(exported):
    package, inner = ModuleType("vault"), ModuleType("vault.inner")
    exec("def purge() -> None: raise OSError", vars(inner))
    package.__all__, package.__getattr__ = exported, lambda name: getattr(inner, name)
    fake = patch(package)
    (inner if exported else package).purge()
    verify(fake.purge)


def test_a_c_function_is_found_where_a_library_has_come_to_hold_it(monkeypatch):
    library = ModuleType("library")
    library.__file__, library.identify = "site-packages/library.py", None
    monkeypatch.setitem(sys.modules, "library", library)
    for _ in range(2):
        with intercept(os.getppid):
            pass
    library.identify = os.getppid
    when(patch(os.getppid)).then_return(-1)
    assert library.identify() == -1


def test_a_c_function_is_found_where_a_class_has_come_to_hold_it(monkeypatch):
    for _ in range(2):
        with scope():
            patch(os.getppid)
    monkeypatch.setattr(Radio, "nap", os.getppid)
    when(patch(os.getppid)).then_return(-1)
    assert Radio.nap() == -1


def test_a_patched_sleep_lets_other_tasks_run():
    async def main():
        task = asyncio.create_task(depot.fetch("a"))
        await asyncio.sleep(60)
        return task.done()

    sleep = patch(asyncio.sleep, unstubbed="empty")
    assert asyncio.run(main())
    verify(lambda: sleep(60), times=1)


def test_a_new_patch_has_nothing_to_verify_however_the_lines_are_laid_out():
    patch(depot.notify)  # verify(patch(depot.notify)) in a comment is no mistake
    with pytest.raises(MisuseError, match="no calls to check"):
        verify(
            patch(depot.notify),
            times=0,
        )
    with pytest.raises(MisuseError, match="no calls to check"):
        verify(lambda: patch(depot.notify)("a"), times=0)


def test_a_celery_task_goes_by_the_parameters_of_its_function():
    celery = pytest.importorskip("celery")

    @celery.Celery(set_as_current=False).task(bind=True, shared=False)
    def resize(self, image, width=100): ...

    patch(resize, unstubbed="empty")
    resize.delay(image="a")
    resize.apply_async(["a"], {"width": 1}, countdown=5)
    verify(lambda: resize.delay("a", 100))
    for call in resize, resize.delay, resize.apply_async:
        with pytest.raises(TypeError, match="image"):
            call()
