"""`MockTestCase`."""

from __future__ import annotations

import inspect
import sys
import unittest
from collections.abc import Callable, Iterator
from contextlib import contextmanager, nullcontext
from functools import wraps
from typing import Any, ClassVar

from ._core.current import current_scope
from ._core.lifetime import Lifetime
from ._inject.wishes import Supplies, Wish, wish_of
from ._reflect.hints import resolve
from ._reflect.lookup import MISSING
from ._scope.scope import Scope, Strictness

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

    mockgen_unused_stubs: ClassVar[Strictness | None] = None
    """`"error"`, `"warn"` or `"ignore"`. None means pytest's setting, or else `"error"`."""

    def __init_subclass__(cls, **keywords: Any) -> None:
        super().__init_subclass__(**keywords)
        _give_class_lifetime(cls)

    def run(self, result: unittest.TestResult | None = None) -> unittest.TestResult | None:
        with _scoped(self):
            return super().run(result)

    def debug(self) -> None:
        with _scoped(self):
            super().debug()


def _give_class_lifetime(owner: type[MockTestCase]) -> None:
    """What `setUpClass` patches, be it this class's or a mixin's, lasts for the class."""
    own = vars(owner).get("setUpClass")

    def set_up_class(cls: type[MockTestCase]) -> None:
        scope = Scope("ignore", in_body=False)
        scope.open()
        cls.addClassCleanup(scope.lifetime.end)
        try:
            (own.__get__(None, cls) if own else super(owner, cls).setUpClass)()
        finally:
            scope.lifetime = Lifetime()
            scope.close()

    owner.setUpClass = classmethod(set_up_class)  # type: ignore[method-assign,assignment]


@contextmanager
def _scoped(case: MockTestCase) -> Iterator[None]:
    """Wraps `setUp` and the test on the instance, so that no subclass has to call `super()`."""
    outer = current_scope()
    scope = Scope(case.mockgen_unused_stubs or (outer.unused_stubs if outer else "error"), False)
    name, set_up = case._testMethodName, case.setUp
    before = {each: vars(case).get(each, MISSING) for each in ("setUp", name)}

    def fill_and_set_up() -> None:
        wishes = _wishes(type(case))
        before.update({each: vars(case).get(each, MISSING) for each in wishes})
        supplies = Supplies(wishes)
        for each in wishes:
            setattr(case, each, supplies.grant(each))
        set_up()

    vars(case).update({"setUp": fill_and_set_up, name: _judged(getattr(case, name), scope)})
    scope.open()
    try:
        # Async steps run in a context older than our scope, in which the outer one would answer.
        with outer.suspended() if outer else nullcontext():
            yield
    finally:
        scope.close()
        for each, value in before.items():
            vars(case).pop(each, None) if value is MISSING else vars(case).update({each: value})


def _judged(test: Callable[..., Any], scope: Scope) -> Callable[..., Any]:
    @contextmanager
    def body() -> Iterator[None]:
        scope.in_body = True
        try:
            yield
        except BaseException as failure:
            scope.explain(failure)
            raise
        scope.judge()

    @wraps(test)
    def run(*args: Any, **kwargs: Any) -> Any:
        with body():
            return test(*args, **kwargs)

    @wraps(test)
    async def run_async(*args: Any, **kwargs: Any) -> Any:
        with body():
            return await test(*args, **kwargs)

    return run_async if inspect.iscoroutinefunction(test) else run


def _wishes(cls: type) -> dict[str, Wish]:
    found = {
        name: wish_of(name, resolve(annotation, vars(sys.modules[base.__module__])))
        for base in reversed(cls.__mro__)
        if base is not MockTestCase and base.__module__ in sys.modules
        for name, annotation in inspect.get_annotations(base).items()
    }
    return {name: wish for name, wish in found.items() if wish}
