"""Noticing that a real function runs while a patch is meant to stand in its place.

Only a profile hook can see that without changing the function, and it slows all code down. So it
is on only while a patch that has not been used yet has a real thing with a second name.
"""

from __future__ import annotations

from collections.abc import Callable
from sys import getprofile, modules, setprofile
from threading import get_ident
from types import BuiltinFunctionType, CodeType, FrameType, FunctionType
from typing import Any
from weakref import ref

from .facts import Miss, Place
from .frames import Roles, reads_own_locals
from .values import OWN_BUILTINS, is_a, own_attributes

globals().update(OWN_BUILTINS)

_MOST_EVENTS = 300_000  # for one line's patches, since they last missed: about 0.1 seconds
_MOST_WRAPPERS = 8


class Watched:
    """One patch of a module's attribute. `was_used` says whether its replacement has been."""

    def __init__(
        self, namespace: dict[str, Any], name: str, real: object, place: Place, found: list[Miss]
    ) -> None:
        self.namespace, self.name, self.real, self.place = namespace, name, real, place
        self.found = found
        self.replacement = ref(namespace[name])
        self.wrappers, self.entries = _entries(real)
        self.own_code: CodeType | None = None  # that of a plain function in a mock's place
        self.was_used: Callable[[], bool] = lambda: False
        self.is_of_an_import = False  # such a patch is meant for the importing module alone
        self.aliases: set[str] = set()
        self.ran_from: Place | None = None

    def is_waiting(self) -> bool:
        return self.namespace.get(self.name, self) is self.replacement() and not self.was_used()


class Misses:
    def __init__(self, roles: Roles) -> None:
        self._roles = roles
        self._watched: list[Watched] = []
        self._by_id: dict[int, list[Watched]] = {}  # by a code object's, or a C function's
        self._thread: int | None = None  # the one that runs a test's body, while it does
        self._hook = self._hear
        self._left = 0
        self._spent: dict[Place, int] = {}
        self._module_count = 0
        self._namespaces: list[dict[str, Any]] = []
        self._aliases: dict[tuple[int, int], set[str]] = {}

    def add(self, patch: Watched) -> None:
        has_time = self._spent.get(patch.place, 0) < _MOST_EVENTS
        if patch.entries and has_time and self._find_aliases(patch):
            is_own = getattr(patch.real, "__module__", "") == patch.namespace.get("__name__")
            patch.is_of_an_import = not is_own and self._roles.of(patch.namespace) == "code"
            self._watched.append(patch)
            if self._thread == get_ident():
                self._listen(patch)

    def _find_aliases(self, patch: Watched) -> bool:
        if self._module_count != len(modules):
            self._module_count, self._aliases = len(modules), {}
            namespaces = map(own_attributes, list(modules.values()))
            self._namespaces = [each for each in namespaces if self._roles.of(each) == "code"]
        real, key = patch.real, (id(patch.namespace), id(patch.real))
        if key not in self._aliases:
            items = (item for each in self._namespaces for item in list(each.items()))
            self._aliases[key] = {name for name, value in items if value is real}
        patch.aliases = self._aliases[key]
        return bool(patch.aliases)

    def start(self) -> None:
        self._thread, self._left = get_ident(), _MOST_EVENTS
        self._watched = [
            each
            for each in self._watched
            if each.is_waiting() and self._spent.get(each.place, 0) < _MOST_EVENTS
        ]
        for each in self._watched:
            self._listen(each)

    def _listen(self, patch: Watched) -> None:
        for each in (*patch.entries, patch.own_code):
            if each is not None:
                self._by_id.setdefault(id(each), []).append(patch)
        if getprofile() is None and self._left > 0:
            setprofile(self._hook)

    def rest(self) -> None:
        """A mock has been used for the first time, so there may be nothing left to wait for."""
        if getprofile() is self._hook and not any(each.is_waiting() for each in self._watched):
            setprofile(None)

    def stop(self, test: str) -> None:
        if getprofile() is self._hook:
            setprofile(None)
        for each in self._watched:
            # A plain function may have run unseen, once the hook was off.
            if each.ran_from and not each.was_used() and (self._left > 0 or not each.own_code):
                each.found.append(Miss(each.ran_from, test))
                self._spent[each.place] = 0
            else:
                spent = _MOST_EVENTS - self._left
                self._spent[each.place] = self._spent.get(each.place, 0) + spent
            each.ran_from = None
        self._thread, self._by_id = None, {}

    def _hear(self, frame: FrameType, event: str, function: object) -> None:
        self._left -= 1
        # For a profile hook, Python refills the dict that `locals()` gave.
        names_locals = event == "call" and "locals" in frame.f_code.co_names
        if self._left <= 0 or (names_locals and reads_own_locals(frame.f_code)):
            self._left = 0
            setprofile(None)
        elif event == "call":
            for each in self._by_id.get(id(frame.f_code), ()):
                if frame.f_code is each.own_code:
                    each.was_used = lambda: True
                else:
                    self._ran(each, frame.f_back)
        elif event == "c_call":
            for each in self._by_id.get(id(function), ()):
                self._ran(each, frame)

    def _ran(self, patch: Watched, caller: FrameType | None) -> None:
        while caller and caller.f_code in patch.wrappers:
            caller = caller.f_back
        if caller and not patch.ran_from and patch.is_waiting():
            place = self._roles.place(caller)
            # A class's code also runs for its subclasses, and for instances that were made before.
            is_named = not patch.aliases.isdisjoint(caller.f_code.co_names)
            is_meant = not patch.is_of_an_import or caller.f_globals is patch.namespace
            if place.role == "code" and is_meant and (is_named or not is_a(patch.real, type)):
                patch.ran_from = place


def _entries(real: Any) -> tuple[list[CodeType], list[object]]:
    """The code of its decorators, and the code or the C function that shows that it runs."""
    if type(real) is BuiltinFunctionType:
        return [], [real]
    functions = [real]
    if is_a(real, type):
        inits = [vars(base)["__init__"] for base in real.__mro__ if "__init__" in vars(base)]
        # Making an instance may run no Python at all. Then only its methods can tell.
        functions = inits[:1] if type(inits[0]) is FunctionType else list(vars(real).values())
    chains = list(filter(None, map(_codes, functions)))
    return [code for each in chains for code in each[:-1]], [each[-1] for each in chains]


def _codes(function: Any) -> list[CodeType]:
    """From the outermost decorator's code to the function's own."""
    found = []
    function = function.__func__ if is_a(function, (classmethod, staticmethod)) else function
    for _ in range(_MOST_WRAPPERS):
        if type(function) is FunctionType:
            found.append(function.__code__)
        function = own_attributes(function).get("__wrapped__")
    return found
