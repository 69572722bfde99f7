"""`patch_value` and `patch_items`: replacing what is read, and not called."""

from __future__ import annotations

import sys
from collections.abc import Iterable, Mapping, MutableMapping
from importlib.machinery import ExtensionFileLoader
from types import ModuleType
from typing import Any, TypeVar

from .._core import current_lifetime, current_scope, current_settings, notice
from .._cpython import callers, frame_at, module_of
from .._errors import MisuseError
from .._model import ANY, MISSING, Type, class_attribute, has_method, is_mock
from .._read import describe_class
from .._text import did_you_mean, show
from .._types import Place, Verdict, accepts, annotations_of, declared_result, type_of, type_text
from . import state
from .lookup import loaded
from .mistakes import no_lifetime

__tracebackhide__ = __unittest = True

K = TypeVar("K")
V = TypeVar("V")

Entries = dict[Any, Any]


def patch_value(target: object, name: str, value: object, /) -> None:
    """Give an attribute of a module, class or object another value until the test or fixture ends.

    The attribute has to exist. A module that has imported it by name keeps its own value.

        patch_value(settings, "RETRIES", 0)
    """
    if isinstance(target, str) or not isinstance(name, str):
        raise MisuseError(
            "patch_value() takes a module, class or object itself, and the name of an attribute: "
            'patch_value(settings, "RETRIES", 0).'
        )
    if is_mock(target):
        raise MisuseError(f"{show(target)} is a mock, so assign to its {name} or stub that.")
    _Attribute(target, name).start({name: value}, "patch_value")
    is_descriptor = isinstance(target, type) and has_method(value, "__get__")
    if current_settings().check_types and not is_descriptor:
        wanted = _declared_type(target, name)
        if accepts(wanted, value) is Verdict.NO:
            notice(
                f"{name} is declared as {wanted}, but is patched with {type_text(value, wanted)}.\n"
                "Correct the value or the annotation. If it is meant, turn check_types off."
            )


def _declared_type(target: object, name: str) -> Type:
    if isinstance(target, ModuleType):
        annotation = annotations_of(target).get(name, Any)
        return type_of(annotation, Place(vars(target), {}, may_import=False))
    member = describe_class(target if isinstance(target, type) else type(target)).member(name)
    return declared_result(member) if member and member.kind == "get" else Type(ANY)


def patch_items(
    mapping: MutableMapping[K, V], items: Mapping[K, V] | None = None, /, *, clear: bool = False
) -> None:
    """Set these items until the test or fixture ends. The whole mapping is then as it was.

    With `clear=True`, all other items are taken out for that time.

        patch_items(os.environ, {"REGION": "north"})
    """
    if not all(hasattr(mapping, name) for name in ("keys", "__setitem__", "__delitem__")):
        raise MisuseError(
            f"patch_items() takes a mapping that can be changed, but got {show(mapping)}.\n"
            'To replace it as a whole, write patch_value(module, "NAME", value).'
        )
    if not (items is None or hasattr(items, "keys")):
        raise MisuseError(f"patch_items() takes the items as a dict, but got {show(items)}.")
    if isinstance(mapping, loaded("configparser", "RawConfigParser") or ()):
        raise MisuseError('Patch one section: patch_items(config["name"], items).')
    if isinstance(mapping, Mapping) and len(mapping) != len(set(mapping)):
        raise MisuseError("patch_items() cannot restore a key that has several values.")
    cleared = dict.fromkeys(mapping.keys(), MISSING) if clear else {}
    _Items(mapping).start({**cleared, **(items or {})}, "patch_items")


class Change:
    """New values for some entries of a target. MISSING stands for an entry that is not there."""

    def __init__(self, target: Any, name: str | None = None) -> None:
        self._target, self._name = target, name
        self._settled: set[object] = set()  # entries that are no longer ours to restore
        self._covered: Entries = {}  # entries that someone else had replaced when we ended
        self._at_teardown: Entries | None = None

    def _read(self) -> Entries:
        raise NotImplementedError

    def _write(self, key: Any, value: object) -> None:
        raise NotImplementedError

    def start(self, values: Entries, word: str) -> None:
        if (lifetime := current_lifetime()) is None:
            raise no_lifetime(word)
        with state.lock:
            self._before, self._named = self._read(), set(values)
            try:
                for key, value in values.items():
                    self._write(key, value)
            except Exception as error:
                self._restore(_differences(self._before, self._read()))
                raise MisuseError(f"{word}() cannot set {show(key)}: {error}") from None
            self._ours, self._scope = self._read(), current_scope()
            self._is_enclosed = _is_patched_by_a_decorator(self._target, self._name)
            state.changes.append(self)
        lifetime.add(self._end)
        lifetime.on_teardown.append(self._hear_of_teardown)

    def _hear_of_teardown(self, by_patcher: bool) -> None:
        """A fixture that changed an entry before we did is about to put its old value back."""
        with state.lock:
            now = self._read()
            if self._is_enclosed:  # the decorator has restored what is older than we are
                self._settled.update(self._before, self._named, now)
            elif by_patcher:
                untouched = {*self._before, *self._named} - _differences(self._ours, now).keys()
                self._restore([key for key in {**self._before, **now} if key in untouched])
                self._settled |= untouched
            elif self._at_teardown is None:
                self._at_teardown = now

    def _end(self) -> bool:
        """Gives False while `monkeypatch` may still put a value of ours back."""
        with state.lock:
            now = self._read()
            if self not in state.changes:
                self._restore(self._covered.keys() - _differences(self._ours, now).keys())
                self._covered = _differences(self._ours, now, self._covered)
                return not self._covered or current_scope() is not self._scope
            replaced = _differences(self._ours, now)
            if self._at_teardown is not None:  # what a teardown has put there is older than we are
                made_for_each_read = _differences(now, self._read())
                suspects = replaced.keys() - made_for_each_read.keys()
                self._settled.update(_differences(self._at_teardown, now, suspects))
            self._restore({**self._before, **now, **dict.fromkeys(self._named)})
            self._covered = _differences(self._ours, now, self._named - self._settled)
            state.changes.remove(self)
            return not self._covered

    def _restore(self, keys: Iterable[object]) -> None:
        """An entry that a newer change has set stays. That one restores it in our place."""
        later = state.changes[state.changes.index(self) + 1 :] if self in state.changes else []
        newer = [e for e in later if e._target is self._target and e._name == self._name]
        now = self._read()
        # One entry may be another's spelling, or computed from it, so ours go first.
        ordered = sorted(keys, key=lambda key: (key in self._before, key not in self._named))
        for key in (key for key in ordered if key not in self._settled):
            old = self._before.get(key, MISSING)
            for change in newer:
                change._before[key] = old
                if key in change._named:
                    break
            else:
                if not _is_same(old, now.get(key, MISSING)):
                    self._write(key, old)
                    now = now if type(self._target) is dict else self._read()


def _is_patched_by_a_decorator(target: object, name: str | None) -> bool:
    """One of `unittest.mock` ends with the test's body, and so before we do."""
    for frame in (each for each in callers(frame_at(1)) if module_of(each) == "unittest.mock"):
        held = frame.f_locals
        if name is None and getattr(held.get("self"), "in_dict", None) is target:
            return True
        for each in getattr(held.get("patched"), "patchings", ()):
            if getattr(each, "target", None) is target and each.attribute == name:
                return True
    return False


def _is_same(one: object, other: object) -> bool:
    """`os.environ` makes a new string for each read."""
    return one is other or (type(one) is type(other) is str and one == other)


def _differences(old: Entries, new: Entries, keys: Iterable[object] | None = None) -> Entries:
    """The entries, of these or of all, that differ."""
    keys = {**old, **new} if keys is None else keys
    return {k: None for k in keys if not _is_same(old.get(k, MISSING), new.get(k, MISSING))}


class _Items(Change):
    def _read(self) -> Entries:
        return dict(self._target)

    def _write(self, key: Any, value: object) -> None:
        if value is MISSING:
            del self._target[key]
        else:
            self._target[key] = value

    def _restore(self, keys: Iterable[object]) -> None:
        mapping = self._target
        if mapping is sys.modules:
            self._settled |= _loaded_for_good(mapping.keys() - self._before.keys() - self._named)
        super()._restore(keys)
        if isinstance(mapping, dict):
            order = [key for key in self._before if key in mapping]
            if order != [key for key in mapping if key in self._before]:
                for key in order:
                    mapping[key] = mapping.pop(key)


def _loaded_for_good(names: set[str]) -> set[str]:
    """An extension may refuse to load twice, so its package stays."""
    loaders = {name: getattr(sys.modules[name], "__loader__", None) for name in names}
    kept = {n.partition(".")[0] for n, each in loaders.items() if type(each) is ExtensionFileLoader}
    return {name for name in names if name.partition(".")[0] in kept}


class _Attribute(Change):
    _name: str

    def __init__(self, target: object, name: str) -> None:
        super().__init__(target, name)
        # A class's attribute is looked up without running it, as it may be a property.
        inherited = class_attribute(target if isinstance(target, type) else type(target), name)
        if inherited is MISSING and not hasattr(target, name):
            label = getattr(target, "__name__", type(target).__name__)
            raise MisuseError(
                f"{label} has no attribute {name!r}.{did_you_mean(name, dir(target))}"
            )
        is_computed = hasattr(type(inherited), "__set__") and not isinstance(target, type)
        if is_computed and isinstance(inherited, property) and inherited.fset is None:
            raise MisuseError(
                f"{name} is a property with no setter. "
                f"Write when(patch({type(target).__name__}.{name})).then_return(...)."
            )
        self._is_inherited = inherited is not MISSING and not is_computed
        self._is_added = False  # by us, in front of a `__getattr__` that gave the old value

    def _own(self) -> Any:
        return getattr(self._target, "__dict__", {}).get(self._name, MISSING)

    def _read(self) -> Entries:
        value = self._own()
        if value is MISSING and not self._is_inherited:
            value = getattr(self._target, self._name, MISSING)
        return {self._name: value}

    def _write(self, key: Any, value: object) -> None:
        target, had_own = self._target, self._own() is not MISSING
        removes = value is MISSING or self._is_added
        is_model = isinstance(target, loaded("pydantic.main", "BaseModel") or ())
        if is_model and had_own and not removes:
            vars(target)[key] = value  # `setattr` would count the field as set, for good
            return
        try:
            delattr(target, key) if removes else setattr(target, key, value)
        except Exception:
            if isinstance(target, type):
                raise
            # The object is frozen.
            object.__delattr__(target, key) if removes else object.__setattr__(target, key, value)
        self._is_added = not (had_own or self._is_inherited) and self._own() is not MISSING
