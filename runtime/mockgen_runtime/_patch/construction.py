"""The hook of a class, which takes `X(...)` through a `__new__` that is there only for a while."""

from __future__ import annotations

import enum
from collections.abc import Callable
from functools import partial
from types import BuiltinFunctionType, FrameType, FunctionType
from typing import Any

from .._cpython import calling_frame, calling_step, site_of
from .._cpython.object_fields import Constructor, c_function
from .._dry_run import dry_runs
from .._errors import MisuseError
from .._model import MISSING, Values, class_attribute
from . import state
from .attributes import descends, family_of, is_mutable, override
from .handler import has_stub
from .hooks import Hook, Run, through

__tracebackhide__ = __unittest = True


class ConstructionHook(Hook):
    """A call's first argument is the class that is being made, which may be a subclass."""

    def __init__(self, cls: type) -> None:
        super().__init__(cls, self._construct)
        is_mypyc = "__mypyc_attrs__" in vars(cls) and "__new__" in vars(cls)
        if is_mypyc or Constructor(cls).is_bypassed():
            raise MisuseError(
                f"{cls.__qualname__} is compiled, and is constructed in a way that cannot be "
                "replaced. Patch a function of your own that makes it, or pass a mock in its place."
            )
        self.before = vars(cls).get("__new__", MISSING)
        self.in_c = _constructor_in_c(cls)
        self._signature_source = _signature_source(cls)
        self._unfinished: set[_Init] = set()

    def open(self) -> state.Undo:
        release = state.share(_let_enums_mix_it_in)
        remove = override(self.target, "__new__", self)

        def close() -> bool | None:
            # The constructors come first, or another thread could meet a class with neither.
            for each in family_of(self.target):
                is_in_c = type(real_attribute(each, "__new__")) is BuiltinFunctionType
                if is_in_c and class_attribute(each, "__new__") is self:
                    Constructor(each).restore(_constructor_in_c(each))
            for init in self._unfinished:
                init.forget(self)
            return remove() and release()

        return close

    def __get__(self, instance: object, owner: type) -> Callable[..., Any]:
        """`X(...)` looks `__new__` up and calls it in one step, and `X.__new__(X)` in two."""
        looked_up = calling_step()

        def __new__(made: type, /, *args: Any, **kwargs: Any) -> Any:
            if calling_step() != looked_up:
                return self._allocate(made, args, kwargs, owner)
            return self._arrive(made, args, kwargs, calling_frame(), looked_up)

        vars(__new__)["__wrapped__"] = (
            self._signature_source if owner is self.target else _signature_source(owner)
        )
        return __new__

    def __call__(self, made: type, /, *args: Any, **kwargs: Any) -> Any:
        """For code that takes `__new__` straight from the class's `__dict__`."""
        return self._allocate(made, args, kwargs)

    def _arrive(
        self, made: type, args: Values, kwargs: Any, caller: FrameType, step: object
    ) -> Any:
        if dry_runs and made is self.target:
            return _skip_init(self.choose((made, *args), kwargs, caller)(), made, step)
        claimed = self.claims_on((made, *args), kwargs, caller)
        if not claimed:
            return self._allocate(made, args, kwargs)
        log = partial(through, claimed, kwargs, site_of(caller))
        if all(c.runs_real and not has_stub(c.handler, c.key, args, kwargs) for c, _ in claimed):
            return self._pass_through(log, args, kwargs, step)
        return _skip_init(log(partial(self._construct, made, *args, **kwargs))(), made, step)

    def _pass_through(
        self, log: Callable[[Run], Run], args: Values, kwargs: Any, step: object
    ) -> Any:
        """The call is logged once Python goes on to `__init__`, which it does not for `pickle`."""
        try:
            instance = self._allocate(self.target, args, kwargs)
        except Exception as error:
            return log(partial(_raise, error))()
        if not _gets_init(instance, self.target):
            return log(lambda: instance)()

        def init(instance: Any, /, *args: Any, **kwargs: Any) -> None:
            log(partial(_set_up, instance, args, kwargs))()

        self._unfinished.add(_Init.run_once(init, instance, step, self))
        return instance

    def _construct(self, made: type, /, *args: Any, **kwargs: Any) -> Any:
        instance = self._allocate(made, args, kwargs)
        return _set_up(instance, args, kwargs) if _gets_init(instance, made) else instance

    def _allocate(self, made: Any, args: Values, kwargs: Any, owner: type | None = None) -> Any:
        """Run the `__new__` that would have been found in our place."""
        is_related = descends(made, self.target)
        new = real_attribute(made if is_related else owner or made, "__new__", self.target)
        if type(new) is not BuiltinFunctionType or not is_related:
            return getattr(new, "__func__", new)(made, *args, **kwargs)
        # A C function's `__new__` only goes to the class's constructor, which leads back here.
        address = _constructor_in_c(made)
        if address == 0:
            raise TypeError(f"cannot create {made.__qualname__!r} instances")
        if address != _constructor_in_c(object):
            return c_function(address)(made, args, kwargs)
        if (args or kwargs) and real_attribute(made, "__init__") is object.__init__:
            raise TypeError(f"{made.__name__}() takes no arguments")
        return object.__new__(made)


def _raise(error: Exception) -> None:
    raise error


def _own_real(cls: type, name: str) -> Any:
    found = vars(cls).get(name, MISSING)
    while type(found) in (ConstructionHook, _Init):
        found = found.before
    return found


def real_attribute(cls: type, name: str, start: type | None = None) -> Any:
    """The `__new__` or `__init__` that a class has with no patch, from one of its bases on."""
    bases = cls.__mro__[cls.__mro__.index(start or cls) :]
    return next(found for base in bases if (found := _own_real(base, name)) is not MISSING)


def python_maker(cls: type, names: tuple[str, str] = ("__init__", "__new__")) -> Any:
    """The function whose parameters are those of `cls(...)`, if it is written in Python."""
    found = (_own_real(base, name) for base in cls.__mro__ for name in names)
    functions = (getattr(each, "__func__", each) for each in found)
    return next((each for each in functions if isinstance(each, FunctionType)), None)


def _signature_source(cls: type) -> Any:
    """`inspect.signature(cls)` reads our `__new__`, and has to be led to what it would have."""
    if all(real_attribute(cls, name) is vars(object)[name] for name in ("__new__", "__init__")):
        return lambda cls: None
    return python_maker(cls, ("__new__", "__init__")) or (lambda *args, **kwargs: None)


def _constructor_in_c(cls: Any) -> int:
    """The address of the C function that makes a class's instances when nothing is patched."""
    while True:
        if type(hook := vars(cls).get("__new__")) is ConstructionHook:
            return hook.in_c
        if (address := Constructor(cls).address()) is not None:
            return address
        cls = cls.__base__


def _let_enums_mix_it_in() -> state.Undo:
    """An enum takes a base with a `__new__` for the type of its values, so ours must not show."""
    find: Any = getattr(enum.EnumMeta, "_get_mixins_", None)

    def is_plain_mixin(base: type) -> bool:
        is_patched = type(class_attribute(base, "__new__")) is ConstructionHook
        is_plain = real_attribute(base, "__new__") is object.__new__
        return is_patched and is_plain and not hasattr(base, "__dataclass_fields__")

    def find_without_it(name: str, bases: tuple[type, ...]) -> Any:
        return find(name, tuple(base for base in bases if not is_plain_mixin(base)))

    return override(enum.EnumMeta, "_get_mixins_", staticmethod(find_without_it))


def _gets_init(instance: object, made: type) -> bool:
    """Whether Python goes on to run an `__init__` for what `__new__` has given."""
    kind = type(instance)
    has_init = descends(kind, made) and real_attribute(kind, "__init__") is not object.__init__
    return has_init and is_mutable(kind)


def _set_up(instance: Any, args: Values, kwargs: dict[str, Any]) -> Any:
    kind = type(instance)
    _bind(real_attribute(kind, "__init__"), instance, kind)(*args, **kwargs)
    return instance


def _bind(method: Any, instance: object, owner: type) -> Any:
    return method.__get__(instance, owner) if hasattr(type(method), "__get__") else method


def _skip_init(result: object, made: type, step: object) -> object:
    """An answer that is a real instance is set up already, but Python would do that again."""
    if _gets_init(result, made):
        _Init.run_once(lambda *args, **kwargs: None, result, step, None)
    return result


class _Init:
    """A class's `__init__` for as long as any thread is between `__new__` and `__init__`."""

    def __init__(self, cls: type) -> None:
        self._cls, self.before = cls, vars(cls).get("__init__", MISSING)
        self.__wrapped__ = real_attribute(cls, "__init__")
        self._waiting: dict[object, tuple[Callable[..., None], Hook | None]] = {}
        self._remove = override(cls, "__init__", self)

    @staticmethod
    def run_once(
        init: Callable[..., None], instance: object, step: object, hook: Hook | None
    ) -> _Init:
        """Run `init` in place of the `__init__` that the caller's step is about to run."""
        with state.lock:
            own = vars(type(instance)).get("__init__")
            own = own if type(own) is _Init else _Init(type(instance))
            own._waiting[id(instance), step] = init, hook
            return own

    def forget(self, hook: Hook) -> None:
        """Stop waiting for the instances that `pickle` made, whose `__init__` never comes."""
        self._waiting = {key: each for key, each in self._waiting.items() if each[1] is not hook}
        if not self._waiting:
            self._remove()

    def __get__(self, instance: object, owner: type) -> Any:
        with state.lock:
            waiting = self._waiting.pop((id(instance), calling_step()), None)
            if waiting and not self._waiting:
                self._remove()
                if isinstance(waiting[1], ConstructionHook):
                    waiting[1]._unfinished.discard(self)
        kind = owner if descends(owner, self._cls) else self._cls  # `inspect` passes another
        init = waiting[0] if waiting else real_attribute(kind, "__init__", self._cls)
        return _bind(init, instance, owner)
