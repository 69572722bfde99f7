"""The base class of every generated mock."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from types import GenericAlias
from typing import TYPE_CHECKING, ClassVar, Generic, TypeVar

from .._answers import Unstubbed, policy_for, raise_unless_natural
from .._core import Subject
from .._cpython import calling_frame, module_of
from .._errors import MisuseError
from .._model import HasHandler, is_special
from .._text import show
from . import registry
from .class_shape import ClassShape
from .generated import GeneratedShape
from .handler import MockHandler
from .spy import start_spying
from .stand_in import StandIn, Target

if TYPE_CHECKING:
    from typing_extensions import Self

__tracebackhide__ = __unittest = True

Target_co = TypeVar("Target_co", covariant=True)
When_co = TypeVar("When_co", covariant=True)
Verify_co = TypeVar("Verify_co", covariant=True)

_set_handler: Callable[[object, MockHandler], None] = vars(HasHandler)["_mockgen"].__set__


class _WithState(HasHandler):
    """It has the plain `__dict__` that `Mock` hides."""


_state = vars(_WithState)["__dict__"]


class Mock(_WithState, Generic[Target_co, When_co, Verify_co]):
    """A generated mock. Its type arguments are its target and what `when` and `verify` give."""

    __slots__ = ()
    _mockgen: MockHandler
    _mockgen_shape: ClassVar[ClassShape]

    def __init__(
        self,
        name: str | None = None,
        unstubbed: Unstubbed = "raise",
        spy: Target_co | None = None,
        snapshot: bool = False,
        *,
        extra: Iterable[str] = (),
    ) -> None:
        """Make a mock. None of the target's own code runs.

        `name` is what messages and `inject` call it. `unstubbed` answers the calls that no stub
        matches: `"raise"`, `"empty"`, `"deep"`, or a function of the `Call`. With `spy`, they run
        that object's real code instead. `snapshot` copies arguments as they are recorded.
        `extra` names attributes that the target only gets at run time.

            users = MockUserRepo("users", unstubbed="empty")
        """
        shape = type(self)._mockgen_shape
        if not shape.ready:
            shape.prepare()
        if name is not None and not isinstance(name, str):
            raise MisuseError(
                f"The first argument of {type(self).__name__}() is the mock's name, a str. "
                "A mock takes none of its target's constructor arguments."
            )
        policy = raise_unless_natural if unstubbed == "raise" else policy_for(unstubbed)
        handler = MockHandler(shape, Subject(shape.label if name is None else name, self), policy)
        if name is not None:
            handler.name = name
        _set_handler(self, handler)
        if extra:
            handler.extra = _attribute_names(extra)
        if spy is not None:
            start_spying(self, handler, spy)
        if snapshot:
            handler.recording().snapshot = True

    def __init_subclass__(cls, **keywords: object) -> None:
        # `keywords` are for type checkers alone, such as `frozen=True`.
        last_base = vars(cls).get("__orig_bases__", (None,))[-1]
        if not isinstance(last_base, StandIn):
            return  # a user's subclass of a generated mock shares its shape
        cls._mockgen_shape = GeneratedShape(cls, Target(last_base))
        registry.register(cls)

    if TYPE_CHECKING:
        # Hides a target's `__new__`, which a checker would hold the arguments to.
        def __new__(
            cls,
            name: str | None = None,
            unstubbed: Unstubbed = "raise",
            spy: Target_co | None = None,
            snapshot: bool = False,
            *,
            extra: Iterable[str] = (),
        ) -> Self: ...

    else:
        # A checker must not see these: `__getattr__` would make every misspelt name valid.

        def __class_getitem__(cls, arguments):
            return GenericAlias(cls, arguments)

        @property
        def __class__(self):
            real = self._mockgen.real
            return (
                type(real) if real is not None else self._mockgen_shape.real_class() or type(self)
            )

        @property
        def __dict__(self):
            # pydantic takes a model's fields from here, and would serialise a mock as `{}`.
            if module_of(calling_frame()).startswith("pydantic."):
                fields = getattr(self.__class__, "model_fields", None)
                if type(fields) is dict and self._mockgen.real is None:
                    return {name: getattr(self, name) for name in fields}
            return _state.__get__(self)

        __dict__ = __dict__.setter(_state.__set__)

        def __getattr__(self, name):
            if name == "_mockgen":
                raise MisuseError(f"{type(self).__name__}.__init__ must call super().__init__().")
            return self._mockgen.lookup(name)

        def __setattr__(self, name, value):
            self._mockgen.assign(name, value)

        def __delattr__(self, name):
            self._mockgen.remove(name)

        def __dir__(self):
            return sorted({*dir(type(self)), *vars(self), *self._mockgen.extra})

        def __repr__(self):
            handler = self._mockgen
            kind = "mock" if handler.real is None else "spy"
            return f"<{kind} {handler.label} of {handler.shape.title}>"

        def __copy__(self):
            return self

        def __deepcopy__(self, memo):
            return self

        def __reduce_ex__(self, protocol):
            raise TypeError(f"{self!r} cannot be pickled: its stubs and calls live in this process")


def _attribute_names(extra: Iterable[str]) -> frozenset[str]:
    names = list(extra) if isinstance(extra, Iterable) and not isinstance(extra, str) else [None]
    if not all(isinstance(n, str) and n.isidentifier() and not is_special(n) for n in names):
        raise MisuseError(
            f'extra is a list of attribute names, such as ["user"], but got {show(extra)}.'
        )
    return frozenset(map(str, names))
