"""`MockTestCase`."""

from __future__ import annotations

import sys
import unittest
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, nullcontext
from typing import Any, ClassVar

from ._core import Lifetime, Settings, UnusedStubs, current_scope, current_settings
from ._inject import Need, Supplier, need_in
from ._model import MISSING
from ._scope import Scope, run_inside
from ._scope.examples import each_example_apart
from ._types import Place, annotations_of, type_of

__tracebackhide__ = __unittest = True


class MockTestCase(unittest.TestCase):
    """Gives each test a scope, and fresh values for attributes that are annotated as mocks.

    Captors, `Injected` and `Spied` are filled too, all before `setUp`. It mixes with
    `IsolatedAsyncioTestCase`.

        class SignupTest(MockTestCase):
            users: MockUserRepo
            mailer: MockMailer
            signup: Injected[Signup]
    """

    mockgen_unused_stubs: ClassVar[UnusedStubs | None] = None
    """`"error"`, `"warn"` or `"ignore"`. None means pytest's setting, or else `"error"`."""

    mockgen_strict: ClassVar[bool | None] = None
    """Whether a notice fails its test. None means pytest's setting, or else False."""

    def __init_subclass__(cls, **keywords: Any) -> None:
        super().__init_subclass__(**keywords)
        _give_class_lifetime(cls)

    def run(self, result: unittest.TestResult | None = None) -> unittest.TestResult | None:
        with _scoped(self):
            return super().run(result)

    def debug(self) -> None:
        with _scoped(self):
            super().debug()

    @contextmanager
    def subTest(self, *args: Any, **kwargs: Any) -> Iterator[None]:
        scope = current_scope()
        with super().subTest(*args, **kwargs):
            try:
                yield
            except BaseException as error:
                is_skip = isinstance(error, unittest.SkipTest) or type(error).__name__ == "Skipped"
                if isinstance(scope, Scope):
                    scope.excuse_stubs() if is_skip else scope.fail(error)
                raise


def _give_class_lifetime(owner: type[MockTestCase]) -> None:
    """What `setUpClass` patches, be it this class's or a mixin's, lasts for the class."""
    own = vars(owner).get("setUpClass")

    def set_up_class(cls: type[MockTestCase]) -> None:
        lifetime = Lifetime()
        cls.addClassCleanup(lifetime.end)
        with ExitStack() as stack:
            if not isinstance(scope := current_scope(), Scope):
                stack.enter_context(scope := Scope(_settings(cls).but(unused_stubs="ignore")))
            stack.enter_context(scope.setting_up(lifetime, is_shared=True))
            (own.__get__(None, cls) if own else super(owner, cls).setUpClass)()

    owner.setUpClass = classmethod(set_up_class)  # type: ignore[method-assign,assignment]


def _settings(case: MockTestCase | type[MockTestCase]) -> Settings:
    return current_settings().but(
        unused_stubs=case.mockgen_unused_stubs, strict=case.mockgen_strict
    )


@contextmanager
def _scoped(case: MockTestCase) -> Iterator[None]:
    """Wraps `setUp` and the test on the instance, so that no subclass has to call `super()`."""
    outer = current_scope()
    scope = Scope(_settings(case), False, case.id())
    name, set_up = case._testMethodName, case.setUp
    before = {each: vars(case).get(each, MISSING) for each in ("setUp", name)}

    test, has_run = getattr(case, name), False

    def fill_and_set_up() -> None:
        case.addCleanup(judge_tear_down)  # the first, so it runs last
        needs = _needs(type(case))
        before.update({each: vars(case).get(each, MISSING) for each in needs})
        supplier = Supplier(needs)
        for each in needs:
            setattr(case, each, supplier.grant(each))
        set_up()

    @contextmanager
    def body(arguments: object) -> Iterator[None]:
        nonlocal has_run
        has_run = True
        scope.set_in_body(True)
        try:
            with each_example_apart(test, scope, vars(case).values()):
                yield
        except BaseException as failure:
            scope.fail(failure)
            raise
        finally:
            scope.set_in_body(False)
            scope.lifetime.warn_of_teardown(False)
        scope.judge(is_last=False)

    def judge_tear_down() -> None:
        if has_run:
            scope.judge()

    vars(case).update({"setUp": fill_and_set_up, name: run_inside(body, test)})
    scope.open()
    try:
        # Async steps run in a context older than our scope, in which the outer one would answer.
        with outer.suspended() if outer else nullcontext():
            yield
    finally:
        scope.close()
        for each, value in before.items():
            vars(case).pop(each, None) if value is MISSING else vars(case).update({each: value})


def _needs(cls: type) -> dict[str, Need]:
    found = {
        name: need_in(name, type_of(annotation, Place(vars(sys.modules[base.__module__]), {})))
        for base in reversed(cls.__mro__)
        if base is not MockTestCase and base.__module__ in sys.modules
        for name, annotation in annotations_of(base).items()
    }
    return {name: need for name, need in found.items() if need}
