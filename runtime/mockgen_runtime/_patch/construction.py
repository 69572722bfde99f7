"""Taking `X(...)`, through a `__new__` that is there only for a while."""

from __future__ import annotations

from sys import _getframe
from types import BuiltinFunctionType, FunctionType
from typing import Any

from .._model import Member, Signature, class_attribute, real_parameters
from .._read import function_member
from .junction import Junction, lock
from .shadows import shadow

__tracebackhide__ = __unittest = True

CONSTRUCTOR = "__init__"
# These call `cls.__new__(cls)` to get an instance without constructing one.
_COPIERS = frozenset({"__copy__", "__deepcopy__", "__newobj__", "__newobj_ex__", "copy"})


def _maker(cls: type) -> Any:
    """The function whose parameters are those of `cls(...)`, if it is written in Python."""
    for base in cls.__mro__:
        for name in ("__init__", "__new__"):
            found = vars(base).get(name)
            if isinstance(found := getattr(found, "__func__", found), FunctionType):
                if found.__globals__ is not globals():
                    return found
                if real := getattr(found, "__wrapped__", None):  # the class is patched already
                    return real
    return None


def constructor_member(cls: type) -> Member:
    if (maker := _maker(cls)) is None:
        return Member(Signature(CONSTRUCTOR, real_parameters(cls), cls), {})
    member = function_member(CONSTRUCTOR, maker, receiver=True)
    own = member.signature.parameters
    overloads = [each.parameters for each in member.overloads]
    if member.signature.variadics and not overloads and hasattr(cls, "__signature__"):
        overloads = [real_parameters(cls), own]  # it tells its fields, as a pydantic model does
    return Member(
        Signature(CONSTRUCTOR, own, cls),
        {},
        overloads=[Signature(CONSTRUCTOR, each, cls) for each in overloads],
    )


class Construction(Junction):
    def __init__(self, cls: Any) -> None:
        super().__init__(self._construct, cls)
        self._cls = cls
        self._real_new = cls.__new__

        def new(made: Any, /, *args: Any, **kwargs: Any) -> Any:
            caller = _getframe().f_back or _getframe()
            is_copy = caller.f_code.co_name in _COPIERS and "__new__" in caller.f_code.co_names
            if made is not cls or is_copy or not self.routes:
                return self._allocate(made, args, kwargs)
            result = self.enter(args, kwargs, caller)
            if cls in type(result).__mro__:
                _spare_from_init(result)
            return result

        if maker := _maker(cls):
            vars(new)["__wrapped__"] = maker  # for `inspect.signature(cls)`
        self._unshadow = shadow(cls, "__new__", staticmethod(new))

    def close(self) -> bool:
        from .._cpython.writes import inherit_constructor

        is_closed = self._unshadow()
        for each in _family(self._cls):
            if type(class_attribute(each, "__new__")) is BuiltinFunctionType:
                base: Any = each
                while type(vars(base).get("__new__")) is not BuiltinFunctionType:
                    base = base.__base__
                inherit_constructor(each, base)
        return is_closed

    def _allocate(self, made: type, args: tuple[Any, ...], kwargs: dict[str, Any]) -> Any:
        following = self._real_new
        return following(made) if following is object.__new__ else following(made, *args, **kwargs)

    def _construct(self, /, *args: Any, **kwargs: Any) -> Any:
        made = self._allocate(self._cls, args, kwargs)
        kind = type(made)
        if self._cls in kind.__mro__ and kind.__init__ is not object.__init__:
            kind.__init__(made, *args, **kwargs)
        return made


_spared: dict[type, list[object]] = {}


def _spare_from_init(instance: object) -> None:
    """Python is about to set up a real instance that `__new__` gives all over again.

    So its class has another `__init__` for as long as any thread is between the two.
    """
    kind = type(instance)
    real_init = class_attribute(kind, "__init__")
    if real_init is object.__init__:
        return

    def init(instance: object, /, *args: Any, **kwargs: Any) -> None:
        with lock:
            waiting = _spared.get(kind, [])
            for index, each in enumerate(waiting):
                if each is instance:
                    del waiting[index]
                    if not waiting:
                        del _spared[kind]
                        unshadow()
                    return
        real_init.__get__(instance, type(instance))(*args, **kwargs)

    with lock:
        if kind not in _spared:
            unshadow = shadow(kind, "__init__", init)
        _spared.setdefault(kind, []).append(instance)


def _family(cls: type) -> list[type]:
    family = [cls]
    for each in family:
        subclasses: list[type] = type.__subclasses__(each)
        family += (sub for sub in subclasses if sub not in family)
    return family
