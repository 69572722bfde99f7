"""`Context`: the smallest graph of real objects that ends at the doubles."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from fnmatch import fnmatchcase
from functools import cached_property
from types import ModuleType
from typing import Any, TypeVar, get_args

from .._doubles import MockCallable
from .._doubles import mock as _mock
from .._doubles import spy as _spy
from .._errors import InjectionError, MisuseError
from .._model import is_mock
from .._types import alternatives, class_of, is_unknown, show_hint
from .doubles import best, double_of
from .fit import Fit, fit
from .graph import Node, show, walk
from .scanning import concrete_classes
from .slots import Constructor, Slot, is_interface, is_standard, unset_slots

__tracebackhide__ = __unittest = True

T = TypeVar("T")
_Path = tuple[Any, ...]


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
        self._bound = dict(bind or {})
        self._scan = _listed(scan)
        self._patterns = [each for each in _listed(mock) if isinstance(each, str)]
        self._mocked = [each for each in _listed(mock) if not isinstance(each, str)]
        self._spied = _listed(spy)
        self._nodes: dict[object, Node] = {}
        self._roots: list[Node] = []
        for each in (*self._mocked, *self._spied, *self._bound, *self._bound.values()):
            if not isinstance(class_of(each), type):
                raise MisuseError(f"Expected a class, but got {each!r}. Pass objects as doubles.")
            if each in self._mocked and each in self._spied:
                raise MisuseError(f"{show_hint(each)} is in both mock= and spy=.")

    def get(self, target: Callable[..., T], /) -> T:
        """The context's one instance of a class, be it real, a mock or a spy."""
        node = self._node(Slot("", target, True), ())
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
        options = alternatives(slot.hint)
        named = [each for each in options if self._is_named(each)]
        if not named and not slot.is_required:
            return None
        if len(named or options) != 1:
            why = "it could be any of several classes" if options else "it has no class to go by"
            raise _error(path, slot, f"{why}. Pass a double for it")
        return self._instance((named or options)[0], slot, path)

    def _given(self, slot: Slot, path: _Path) -> Node | None:
        is_typed = bool(alternatives(slot.hint))
        named = [
            d
            for d in self._doubles
            if slot.answers_to(d.name) and (not is_typed or d.fit(slot.hint))
        ]
        found = named or best(self._doubles, slot.hint)
        is_by_shape = not named and all(d.fit(slot.hint) == Fit.BY_SHAPE for d in found)
        if not found or (is_by_shape and any(map(self._is_named, alternatives(slot.hint)))):
            return None
        if len(found) > 1:
            raise _error(path, slot, f"it is ambiguous: {', '.join(map(str, found))} all fit")
        value: Any = found[0].get()
        role = (
            "given" if not is_mock(value) else "mocked" if value._mockgen.real is None else "spied"
        )
        return self._nodes.setdefault(found[0], Node(value, found[0].type, role))

    def _is_named(self, hint: Any) -> bool:
        """Whether the options of this context say what to do for a class."""
        listed = (*self._mocked, *self._spied)
        is_implemented = is_interface(class_of(hint)) and any(fit(each, hint) for each in listed)
        return _among(hint, (*listed, *self._bound)) or is_implemented or self._is_mocked(hint)

    def _is_mocked(self, hint: Any) -> bool:
        cls = class_of(hint)
        names = (cls.__module__, f"{cls.__module__}.{cls.__qualname__}")
        is_matched = any(
            fnmatchcase(name, pattern) or name.startswith(f"{pattern}.")
            for pattern in self._patterns
            for name in names
        )
        is_excepted = _among(hint, (*self._spied, *self._bound)) or cls.__module__ == "builtins"
        return _among(hint, self._mocked) or (
            is_matched and not is_excepted and not is_unknown(cls)
        )

    def _instance(self, hint: Any, slot: Slot, path: _Path) -> Node:
        key = (class_of(hint), _hashable(get_args(hint)))
        if key in self._nodes:
            return self._nodes[key]
        if hint in path:
            raise _error((*path, hint), None, "these need each other in a cycle")
        if self._is_mocked(hint):
            node = Node(_mock_of(hint, slot), hint, "mocked")
        elif (implementation := self._implementation(hint, slot, path)) is not hint:
            given = self._given(Slot("", implementation, True), path)
            node = given or self._instance(implementation, slot, path)
        else:
            node = self._build(hint, slot, path, self._wants_spy(hint))
        self._nodes[key] = node
        return node

    def _wants_spy(self, hint: Any) -> bool:
        """A spied interface is spied in whichever class implements it."""
        interfaces = [each for each in self._spied if is_interface(class_of(each))]
        bound = [self._bound[each] for each in self._spied if each in self._bound]
        return _among(hint, (*self._spied, *bound)) or any(fit(hint, each) for each in interfaces)

    def _implementation(self, hint: Any, slot: Slot, path: _Path) -> Any:
        bound = self._bound.get(hint) or self._bound.get(class_of(hint))
        if bound is not None:
            return hint if bound is class_of(hint) else bound
        if not is_interface(class_of(hint)):
            return hint
        if class_of(hint) is Callable:
            raise _error(path, slot, "it cannot be built. Pass a MockCallable, or name it in mock=")
        listed = [c for c in (*self._mocked, *self._spied) if not is_interface(class_of(c))]
        found = [c for c in listed if fit(c, hint)] or [c for c in self._scanned if fit(c, hint)]
        if len(found) == 1:
            return found[0]
        if found:
            names = ", ".join(sorted(map(show_hint, found)))
            raise _error(path, slot, f"it has several implementations: {names}. Choose with bind=")
        raise _error(
            path, slot, "it has no implementation. Name one with bind= or scan=, or mock it"
        )

    @cached_property
    def _scanned(self) -> list[type]:
        return concrete_classes(self._scan)

    def _build(self, hint: Any, slot: Slot, path: _Path, is_spied: bool) -> Node:
        cls = class_of(hint)
        if is_unknown(cls):
            raise _error(path, slot, "its hint cannot be resolved. Pass a double for it")
        if (is_standard(cls) and not is_spied and path) or hasattr(cls, "__members__"):
            raise _error(
                path, slot, "it cannot be built. Mock what needs it, or pass that as a double"
            )
        path = (*path, hint)
        constructor = Constructor(hint)
        children = {s.name: node for s in constructor.slots if (node := self._node(s, path))}
        try:
            made = constructor.call({name: node.value for name, node in children.items()})
        except Exception as error:
            raise _error(path, None, f"its constructor raised {error!r}") from error
        for later in unset_slots(hint, made, constructor.slots):
            if later.assign and (node := self._node(later, path)):
                later.assign(node.value)
                children[later.name] = node
        return Node(
            _spy(made) if is_spied else made, hint, "spied" if is_spied else "real", children
        )


def _hashable(arguments: Iterable[Any]) -> tuple[Any, ...]:
    """Those of a callable type hold a list, and `typing` spells its None as a class."""
    return tuple(
        _hashable(each) if isinstance(each, list) else type(None) if each is None else each
        for each in arguments
    )


def _listed(values: Any) -> list[Any]:
    return [values] if isinstance(values, (str, type, ModuleType)) else list(values)


def _among(hint: Any, classes: Iterable[Any]) -> bool:
    if class_of(hint) is Callable:  # it has several spellings
        return any(class_of(each) is Callable and fit(each, hint) for each in classes)
    return any(each == hint or each is class_of(hint) for each in classes)


def _mock_of(hint: Any, slot: Slot) -> object:
    if class_of(hint) is not Callable:
        return _mock(hint)
    generic: Any = MockCallable
    return (generic[get_args(hint)] if get_args(hint) else generic)(slot.name or None)


def _error(path: _Path, slot: Slot | None, why: str) -> InjectionError:
    last = [str(slot) if slot.name else show_hint(slot.hint)] if slot else []
    return InjectionError(f"{' -> '.join([*map(show_hint, path), *last])}: {why}.")
