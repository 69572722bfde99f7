"""Wrapping the methods of unittest.mock, its backport and monkeypatch, so that they tell the log.

Each wrapper gives what the method gives and raises what it raises. pytest-mock is built on these.
"""

from __future__ import annotations

import os
import sys
from collections.abc import Callable, Coroutine
from functools import wraps
from importlib.machinery import ModuleSpec, PathFinder
from sys import _getframe
from threading import get_ident
from types import CodeType, ModuleType
from typing import Any
from weakref import WeakKeyDictionary

from .facts import Place
from .frames import MOCK_MODULES, outside_frame
from .log import Log, LoggedUse
from .values import OWN_BUILTINS, module_name

globals().update(OWN_BUILTINS)
__tracebackhide__ = __unittest = True

_INTERNAL = ("_mock_", "_spec_", "__")
_ANSWERS = ("return_value", "side_effect")
_COUNTERS = {"called", "call_count", "call_args", "_mock_parent", "_mock_new_parent"}
_LIBRARIES = (*MOCK_MODULES, "pytest_mock.plugin")
_SET_BY = {"side_effect": "__init__", "_mock_delegate": "_setup_func"}


def install(log: Log, monkeypatch: Any) -> None:
    _wrap_monkeypatch(log, monkeypatch)
    finder = _Finder(log)
    for name in MOCK_MODULES:
        if name in sys.modules:
            finder.wrap(sys.modules[name])
    sys.meta_path.insert(0, finder)
    if sys.platform != "win32":
        os.register_at_fork(before=log.forked)


class _Finder:
    """It waits for the suite to import a mocking library, as the order of imports can matter."""

    def __init__(self, log: Log) -> None:
        self._log = log

    def find_spec(self, name: str, path: Any, target: Any = None) -> ModuleSpec | None:
        spec = PathFinder.find_spec(name, path) if name in MOCK_MODULES else None
        if spec and spec.loader:
            run = spec.loader.exec_module

            def exec_module(module: ModuleType) -> None:
                run(module)
                self.wrap(module)

            spec.loader.exec_module = exec_module  # type: ignore[method-assign]
        return spec

    def wrap(self, module: ModuleType) -> None:
        if hasattr(module, "AsyncMockMixin"):  # the backport has it from version 4
            _wrap_reading(self._log, module)
            _wrap_making(self._log, module)
            _wrap_calling(self._log, module)
            _wrap_patching(self._log, module)


def _safely(log: Log, note: Callable[..., Any], *arguments: object) -> Any:
    """An error of ours must not become the test's."""
    try:
        return note(*arguments) if log.is_open else None
    except RecursionError:  # the test itself is near the limit
        return None
    except Exception as error:
        log.faults.append(f"{error!r} in {log.test}")
        return None


def _around(cls: type, name: str) -> Callable[[Callable[..., Any]], None]:
    return lambda wrapper: setattr(cls, name, wraps(getattr(cls, name))(wrapper))


def _wrap_making(log: Log, module: Any) -> None:
    base = module.NonCallableMock
    add_spec, assign = base._mock_add_spec, base.__setattr__

    def note_spec(mock: Any, spec: object) -> None:
        logged = log.find(mock)
        if logged:
            log.given_spec(logged, spec)
            return
        if spec is CodeType or spec is getattr(module, "_CODE_ATTRS", CodeType):
            return  # each AsyncMock makes a mock of its own code
        kinds = module.AsyncMockMixin, module.PropertyMock
        logged = log.made(mock, *(issubclass(type(mock), each) for each in kinds))
        note_assignment(mock, "return_value", mock.__dict__.get("_mock_return_value", default))
        log.given_spec(logged, spec)
        log.maybe_assigned(logged, mock)

    def note_assignment(mock: object, name: str, value: object) -> None:
        if not (logged := log.find(mock)):
            return
        if name == "__class__":
            log.given_spec(logged, value)
        elif name == "_mock_delegate":
            logged.has_function = True
        elif name in _ANSWERS and value is (None if name == "side_effect" else default):
            logged.current.pop(name, None)
        elif not name.startswith(("_mock_", "_spec_")):
            log.stubbed(logged, name, value)

    def note_result(mock: object, value: object) -> None:
        """Newer versions of autospec make a method's result apart, and only then attach it."""
        if result := log.find(value):
            result.parent, result.name = log.find(mock), "()"

    default = module.DEFAULT

    @_around(base, "_mock_add_spec")  # every mock's `__init__` calls it
    def _(self: object, spec: object, *args: Any, **kwargs: Any) -> None:
        add_spec(self, spec, *args, **kwargs)
        _safely(log, note_spec, self, spec)

    @_around(base, "__setattr__")
    def _(self: object, name: str, value: object) -> None:
        assign(self, name, value)
        if name in _COUNTERS:
            return
        frame = _getframe(1)
        # The library assigns for its own ends too. Only a few places pass on a test's choice.
        is_passed_on = frame.f_code.co_name in ("configure_mock", _SET_BY.get(name))
        if is_passed_on or frame.f_globals.get("__name__") not in _LIBRARIES:
            _safely(log, note_assignment, self, name, value)
        elif name == "return_value" and frame.f_code.co_name == "create_autospec":
            _safely(log, note_result, self, value)


def _wrap_reading(log: Log, module: Any) -> None:
    base, own = module.NonCallableMock, vars(module)
    make_up = base.__getattr__
    log.api.update(name for name in dir(module.AsyncMock) if not name.startswith("_"))

    plain_read = object.__getattribute__
    assertions = {name for name in log.api if name.startswith("assert_")}
    internal = frozenset(each for each in vars(module.Mock()) if each.startswith(_INTERNAL))
    internal |= {"__class__", "__dict__", "_mock_check_sig", "_mock_call", "_mock_side_effect"}

    def __getattribute__(self: Any, name: str) -> Any:
        if name in internal:  # the library reads dozens of these for each call
            return plain_read(self, name)
        value = super(base, self).__getattribute__(name)
        if (frame := _getframe(1)).f_globals is not own:
            if not name.startswith(_INTERNAL):
                _safely(log, log.read, self, name, value, frame)
        elif name in assertions:  # autospec's function hands these on to its mock
            _safely(log, log.read, self, name, value, outside_frame())
        return value

    def __bool__(self: Any) -> bool:
        inherited = getattr(super(base, self), "__bool__", None)
        value = inherited() if inherited else not hasattr(type(self), "__len__") or len(self) > 0
        if (frame := _getframe(1)).f_globals.get("__name__") not in _LIBRARIES:
            _safely(log, log.read, self, "__bool__", value, frame)
        return value

    base.__getattribute__ = __getattribute__
    if log.wants_truth_tests:
        base.__bool__ = __bool__

    @_around(base, "__getattr__")
    def _(self: object, name: str) -> Any:
        value = make_up(self, name)
        if not name.startswith(_INTERNAL) and (frame := _getframe(1)).f_globals is not own:
            _safely(log, log.read, self, name, value, frame)
        return value


def _wrap_calling(log: Log, module: Any) -> None:
    execute = module.CallableMixin._execute_mock_call
    execute_async = module.AsyncMockMixin._execute_mock_call

    @_around(module.CallableMixin, "_execute_mock_call")
    def _(self: object, /, *args: Any, **kwargs: Any) -> Any:
        use = _safely(log, log.called, self, args, kwargs)
        try:
            value = execute(self, *args, **kwargs)
        except TypeError:  # what the mock wraps may have refused the call
            if use:
                use.is_checked = True
            raise
        if use:
            _safely(log, log.answered, use, self, value)
        return value

    @wraps(execute_async)  # a warning names the coroutine that was never awaited
    async def awaited(use: LoggedUse | None, self: object, args: Any, kwargs: Any) -> Any:
        value = await execute_async(self, *args, **kwargs)
        if use:
            _safely(log, log.answered, use, self, value)
        return value

    @_around(module.AsyncMockMixin, "_execute_mock_call")
    def _(self: object, /, *args: Any, **kwargs: Any) -> Coroutine[Any, Any, Any]:
        return awaited(_safely(log, log.called, self, args, kwargs), self, args, kwargs)


def _wrap_patching(log: Log, module: Any) -> None:
    patcher = module._patch
    make, copy, enter = patcher.__init__, patcher.copy, patcher.__enter__
    places: WeakKeyDictionary[object, Place] = WeakKeyDictionary()

    @_around(patcher, "__init__")
    def _(self: object, *args: Any, **kwargs: Any) -> None:
        make(self, *args, **kwargs)
        places[self] = _safely(log, log.here)

    @_around(patcher, "copy")  # a class decorator gives each test a copy
    def _(self: object) -> object:
        other = copy(self)
        if self in places:
            places[other] = places[self]
        return other

    def note(self: Any, given: Any, place: Place) -> None:
        new, real = self.new, self.temp_original
        if new is module.DEFAULT:
            new = given if self.attribute_name is None else given[self.attribute_name]
        log.patched(
            self.target, self.attribute, None if real is module.DEFAULT else real, new, place
        )

    @_around(patcher, "__enter__")
    def _(self: object) -> object:
        thread, place = get_ident(), places.get(self)
        if place:
            log.starting[thread] = place
        try:
            given = enter(self)
        finally:
            log.starting.pop(thread, None)
        if place:
            _safely(log, note, self, given, place)
        return given


def _wrap_monkeypatch(log: Log, monkeypatch: Any) -> None:
    assign = monkeypatch.setattr

    def note(self: Any, args: tuple[Any, ...], kwargs: dict[str, Any]) -> None:
        owner, name, real = self._setattr[-1]
        given = {**dict(zip(("target", "name", "value"), args, strict=False)), **kwargs}
        new = given.get("value", given["name"])  # a dotted target needs no name
        was_absent = module_name(type(real)).startswith("_pytest.")
        log.patched(owner, name, None if was_absent else real, new, log.here())

    @_around(monkeypatch, "setattr")
    def _(self: object, *args: Any, **kwargs: Any) -> None:
        assign(self, *args, **kwargs)
        _safely(log, note, self, args, kwargs)
