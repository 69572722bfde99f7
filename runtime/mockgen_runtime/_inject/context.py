"""`Context`: the smallest graph of real objects that ends at the doubles."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from fnmatch import fnmatchcase
from functools import cached_property
from types import GenericAlias, ModuleType
from typing import Any, TypeVar

from .._doubles import MockCallable
from .._doubles import mock as _mock
from .._doubles import spy as _spy
from .._errors import InjectionError, MisuseError
from .._model import ANY, Type, is_mock, is_standard
from .._types import type_of
from .doubles import best, double_of
from .fit import Fit, classes_in, fit
from .graph import Node, show, walk
from .scanning import concrete_classes
from .slots import Constructor, Slot, is_interface, unset_slots

__tracebackhide__ = __unittest = True

T = TypeVar("T")
_Path = tuple[Type, ...]


class Context:
    """Builds real objects from their constructors' hints, one per class, up to a boundary.

    The boundary is the `doubles`, and what `mock` names: classes, or patterns on module names.
    Classes in `spy` are built and then spied. An interface is implemented by the class that `bind`
    gives for it, or by its only implementation in the `scan` packages.

        context = Context(mock=[Payments], spy=[AuditLog])
        context.get(Checkout).pay(7, 100)
        print(context)
    """

    def __init__(
        self,
        *doubles: object,
        bind: Mapping[Any, Any] | None = None,
        scan: Iterable[str | ModuleType] = (),
        mock: Iterable[Callable[..., object] | str] = (),
        spy: Iterable[Callable[..., object]] = (),
    ) -> None:
        self._doubles = [double_of(each) for each in doubles]
        self._bound = {_class(key): _class(value) for key, value in (bind or {}).items()}
        self._scan = _listed(scan)
        self._patterns = [each for each in _listed(mock) if isinstance(each, str)]
        self._mocked = [_class(each) for each in _listed(mock) if not isinstance(each, str)]
        self._spied = [_class(each) for each in _listed(spy)]
        self._nodes: dict[object, Node] = {}
        self._roots: list[Node] = []
        for each in self._mocked:
            if each in self._spied:
                raise MisuseError(f"{each} is in both mock= and spy=.")

    def get(self, target: Callable[..., T], /) -> T:
        """The context's one instance of a class, be it real, a mock or a spy."""
        node = self._node(Slot("", type_of(target), True), ())
        assert node
        if not any(node is each for root in self._roots for each in walk(root)):
            self._roots = [r for r in self._roots if not any(r is each for each in walk(node))]
            self._roots.append(node)
        return node.value  # type: ignore[return-value]

    def __str__(self) -> str:
        return show(self._roots) or "an empty context"

    def _node(self, slot: Slot, path: _Path) -> Node | None:
        """None where a slot with a default is better left to that."""
        if given := self._given(slot, path):
            return given
        options = classes_in(slot.type)
        named = [each for each in options if self._is_named(each)]
        if not named and not slot.is_required:
            return None
        if len(named or options) != 1:
            why = "it could be any of several classes" if options else "it has no class to go by"
            raise _error(path, slot, f"{why}. Pass a double for it")
        return self._instance((named or options)[0], slot, path)

    def _given(self, slot: Slot, path: _Path) -> Node | None:
        is_typed = bool(classes_in(slot.type))
        named = [
            d
            for d in self._doubles
            if slot.answers_to(d.name) and (not is_typed or d.fit(slot.type))
        ]
        found = named or best(self._doubles, slot.type)
        is_by_shape = not named and all(d.fit(slot.type) == Fit.BY_SHAPE for d in found)
        if not found or (is_by_shape and any(map(self._is_named, classes_in(slot.type)))):
            return None
        if len(found) > 1:
            raise _error(path, slot, f"it is ambiguous: {', '.join(map(str, found))} all fit")
        value: Any = found[0].get()
        role = (
            "given" if not is_mock(value) else "mocked" if value._mockgen.real is None else "spied"
        )
        return self._nodes.setdefault(found[0], Node(value, found[0].type, role))

    def _is_named(self, wanted: Type) -> bool:
        """Whether the options of this context say what to do for a class."""
        listed = (*self._mocked, *self._spied)
        is_implemented = is_interface(wanted.origin) and any(fit(each, wanted) for each in listed)
        return _among(wanted, (*listed, *self._bound)) or is_implemented or self._is_mocked(wanted)

    def _is_mocked(self, wanted: Type) -> bool:
        if (cls := wanted.origin) is ANY:
            return False
        names = (cls.__module__, f"{cls.__module__}.{cls.__qualname__}")
        is_matched = any(
            fnmatchcase(name, pattern) or name.startswith(f"{pattern}.")
            for pattern in self._patterns
            for name in names
        )
        is_excepted = _among(wanted, (*self._spied, *self._bound)) or cls.__module__ == "builtins"
        return _among(wanted, self._mocked) or (is_matched and not is_excepted)

    def _instance(self, wanted: Type, slot: Slot, path: _Path) -> Node:
        if wanted in self._nodes:
            return self._nodes[wanted]
        if wanted in path:
            raise _error((*path, wanted), None, "these need each other in a cycle")
        if self._is_mocked(wanted):
            node = Node(_mock_of(wanted, slot), wanted, "mocked")
        elif (implementation := self._implementation(wanted, slot, path)) is not wanted:
            given = self._given(Slot("", implementation, True), path)
            node = given or self._instance(implementation, slot, path)
        else:
            node = self._build(wanted, slot, path, self._wants_spy(wanted))
        self._nodes[wanted] = node
        return node

    def _wants_spy(self, wanted: Type) -> bool:
        """A spied interface is spied in whichever class implements it."""
        interfaces = [each for each in self._spied if is_interface(each.origin)]
        bound = [self._bound[each] for each in self._spied if each in self._bound]
        return _among(wanted, (*self._spied, *bound)) or any(
            fit(wanted, each) for each in interfaces
        )

    def _implementation(self, wanted: Type, slot: Slot, path: _Path) -> Type:
        bound = self._bound.get(wanted) or self._bound.get(Type(wanted.origin))
        if bound is not None:
            return wanted if bound == Type(wanted.origin) else bound
        if not is_interface(wanted.origin):
            return wanted
        if wanted.origin is Callable:
            raise _error(path, slot, "it cannot be built. Pass a MockCallable, or name it in mock=")
        listed = [c for c in (*self._mocked, *self._spied) if not is_interface(c.origin)]
        found = [c for c in listed if fit(c, wanted)] or [
            c for c in self._scanned if fit(c, wanted)
        ]
        if len(found) == 1:
            return found[0]
        if found:
            names = ", ".join(sorted(map(str, found)))
            raise _error(path, slot, f"it has several implementations: {names}. Choose with bind=")
        raise _error(
            path, slot, "it has no implementation. Name one with bind= or scan=, or mock it"
        )

    @cached_property
    def _scanned(self) -> list[Type]:
        return [Type(each) for each in concrete_classes(self._scan)]

    def _build(self, wanted: Type, slot: Slot, path: _Path, is_spied: bool) -> Node:
        cls = wanted.origin
        if cls is ANY:
            raise _error(path, slot, "its hint cannot be resolved. Pass a double for it")
        if (is_standard(cls) and not is_spied and path) or hasattr(cls, "__members__"):
            raise _error(
                path, slot, "it cannot be built. Mock what needs it, or pass that as a double"
            )
        path = (*path, wanted)
        constructor = Constructor(wanted)
        children = {s.name: node for s in constructor.slots if (node := self._node(s, path))}
        try:
            made = constructor.call({name: node.value for name, node in children.items()})
        except Exception as error:
            raise _error(path, None, f"its constructor raised {error!r}") from error
        for later in unset_slots(wanted, made, constructor.slots):
            if later.assign and (node := self._node(later, path)):
                later.assign(node.value)
                children[later.name] = node
        return Node(
            _spy(made) if is_spied else made, wanted, "spied" if is_spied else "real", children
        )


def _class(given: object) -> Type:
    found = classes_in(type_of(given)) if not isinstance(given, str) else []
    if len(found) != 1:
        raise MisuseError(f"Expected a class, but got {given!r}. Pass objects as doubles.")
    return found[0]


def _listed(values: Any) -> list[Any]:
    return [values] if isinstance(values, (str, type, ModuleType)) else list(values)


def _among(wanted: Type, classes: Iterable[Type]) -> bool:
    if wanted.origin is Callable:  # it has several spellings
        return any(each.origin is Callable and fit(each, wanted) for each in classes)
    return any(each == wanted or each == Type(wanted.origin) for each in classes)


def _mock_of(wanted: Type, slot: Slot) -> object:
    if wanted.origin is not Callable:
        return _mock(wanted.real())
    generic: Any = (
        GenericAlias(MockCallable, wanted.arguments) if wanted.arguments else MockCallable
    )
    return generic(slot.name or None)


def _error(path: _Path, slot: Slot | None, why: str) -> InjectionError:
    last = [str(slot) if slot.name else str(slot.type)] if slot else []
    return InjectionError(f"{' -> '.join([*map(str, path), *last])}: {why}.")
