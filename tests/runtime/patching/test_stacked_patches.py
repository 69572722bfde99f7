"""Several patches of one object or class, and real code that runs beside a class's patch."""

import asyncio
import functools

import anyio
import pytest
from notices import noticed

from mockgen import calls, intercept, patch, scope, verify, when


class Printer:
    def pages(self) -> int:
        return 0

    @staticmethod
    def dpi() -> int:
        return 300

    @classmethod
    def restart(cls) -> None: ...

    @functools.cached_property
    def model(self) -> str:
        return "real"

    @property
    def tray(self) -> int:
        return 1

    @tray.setter
    def tray(self, number: int) -> None: ...


class Laser(Printer): ...


class Inkjet(Printer):
    @classmethod
    def restart(cls) -> None: ...


class Remote:
    def __getattr__(self, name):
        return getattr(Printer(), name)


def test_a_method_of_a_patched_object_can_be_patched_by_itself():
    patch(printer := Printer())
    restart = patch(printer.restart)
    printer.restart()
    verify(restart)


@pytest.mark.parametrize("make", [Printer, Remote, lambda: Laser])
def test_a_second_patch_keeps_the_stubs_of_the_first(make):
    target = make()
    when(patch(target).dpi).then_return(1)
    patch(target)
    assert (target.dpi(), Printer.dpi()) == (1, 300)
    target.restart()


def test_patches_of_three_objects_end_in_any_order():
    before = dict(vars(Printer))
    with scope():
        blocks = [intercept(Printer()) for _ in range(3)]
        for block in blocks:
            block.__enter__()
        for index in (1, 0, 2):
            blocks[index].__exit__(None, None, None)
    assert dict(vars(Printer)) == before


def test_two_sleeps_of_which_one_calls_the_other():
    outer, inner = patch(anyio.sleep), patch(asyncio.sleep)
    asyncio.run(anyio.sleep(60))
    verify(outer)
    verify(inner, times=0)


@pytest.mark.parametrize(
    ("use", "check"),
    [
        (lambda old: setattr(old, "tray", 2), lambda m: verify(lambda: setattr(m, "tray", 2), 0)),
        (lambda old: old.model, lambda m: verify(lambda: m.model, times=0)),
        (lambda old: Inkjet.restart(), lambda m: verify(m.restart, times=0)),
        (lambda old: old.pages(), lambda m: calls(m.pages)),
    ],
)
def test_real_code_beside_a_patched_class_gets_a_notice(use, check):
    old = Printer()
    with noticed("ran for real"):
        patched = patch(Printer)
        use(old)
        check(patched)
