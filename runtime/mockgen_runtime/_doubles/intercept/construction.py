"""Answering `X(...)`, through a `__new__` that is there only for the block."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from typing import Any

from ..._core.handler import Handler
from ..._reflect.frames import outside_frame
from ..._reflect.lookup import class_attribute
from ..._reflect.member import Member
from ..._reflect.signature import Signature, real_parameters
from .rebinding import shadowed

__tracebackhide__ = __unittest = True

CONSTRUCTOR = "__init__"
_TP_NEW = 65  # the slot's number in the stable ABI


@contextmanager
def answered(cls: Any, handler: Handler) -> Iterator[None]:
    signature = Signature(CONSTRUCTOR, real_parameters(cls), cls)
    handler.shape.members[CONSTRUCTOR] = Member(signature, {})
    real_new, real_init = cls.__new__, class_attribute(cls, "__init__")
    given: list[object] = []

    def new(made: Any, /, *args: Any, **kwargs: Any) -> Any:
        if made is not cls:  # a subclass, which is not what was asked for
            return real_new(made) if real_new is object.__new__ else real_new(made, *args, **kwargs)
        given.append(handler.receive(CONSTRUCTOR, args, kwargs, outside_frame()))
        return given[-1]

    def init(self: Any, /, *args: Any, **kwargs: Any) -> None:
        # Python would set a real instance up all over again.
        if not any(self is each for each in given):
            real_init(self, *args, **kwargs)

    with ExitStack() as stack:
        stack.enter_context(_slots_kept(cls))
        stack.enter_context(shadowed(cls, "__new__", staticmethod(new)))
        if real_init is not object.__init__:
            stack.enter_context(shadowed(cls, "__init__", init))
        yield


@contextmanager
def _slots_kept(cls: type) -> Iterator[None]:
    """CPython does not give a class its C constructor back when `__new__` is deleted.

    The class would refuse all arguments from then on. No Python-level way mends that.
    """
    import ctypes

    get_slot = ctypes.PYFUNCTYPE(ctypes.c_void_p, ctypes.py_object, ctypes.c_int)(
        ("PyType_GetSlot", ctypes.pythonapi)
    )

    def words(each: type) -> Any:
        count = type.__basicsize__ // ctypes.sizeof(ctypes.c_void_p)
        return (ctypes.c_void_p * count).from_address(id(each))

    # The slot's place in a type object is found, not assumed.
    index = list(words(object)).index(get_slot(object, _TP_NEW))
    before = {each: get_slot(each, _TP_NEW) for each in _family(cls)}
    try:
        yield
    finally:
        for each in _family(cls):
            inherited = before.get(each.__base__ or object)
            if each not in before and "__new__" not in vars(each) and inherited:
                before[each] = inherited  # a subclass that was made inside the block
            if each in before and words(each)[index] == get_slot(each, _TP_NEW):
                words(each)[index] = before[each]


def _family(cls: type) -> list[type]:
    family = [cls]
    for each in family:
        subclasses: list[type] = type.__subclasses__(each)
        family += (sub for sub in subclasses if sub not in family)
    return family
