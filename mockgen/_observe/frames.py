"""Reading the stack: whose line uses a mock, and under which name the code holds it."""

from __future__ import annotations

import os
from collections.abc import Sequence
from functools import cache
from inspect import CO_OPTIMIZED
from sys import _getframe, getprofile, gettrace, modules
from types import CodeType, FrameType, FunctionType, ModuleType
from typing import Any, NamedTuple

from .facts import Place, Role
from .values import OWN_BUILTINS, MemberOf, is_a, member_of, module_name, own_attributes

globals().update(OWN_BUILTINS)

MOCK_MODULES = ("unittest.mock", "mock.mock")
_MACHINERY = {*MOCK_MODULES, "pytest_mock.plugin", "_pytest.monkeypatch"}
_MACHINERY |= {f"{__package__}.{name}" for name in ("frames", "hooks", "log")}
_TEST_TOOLS = {*MOCK_MODULES, "mock", "pytest", "unittest", "unittest.case"}
_TEST_FOLDERS = {"test", "testing", "tests"}
_INSTALLED = {"site-packages", "dist-packages"}
_STANDARD = os.path.dirname(os.__file__) + os.sep
_SEPARATOR = os.sep
_READS_OWN_LOCALS = {"locals", "vars", "eval", "exec", "f_locals"}
_MOST_FRAMES = 12


class Parameter(NamedTuple):
    code: CodeType
    name: str


Holder = Parameter | MemberOf | None
"""Where the code holds a mock. None is a place that says nothing about it."""


def outside_frame() -> FrameType:
    """The nearest frame that is neither ours nor a mocking library's."""
    frame = _getframe(1)
    while frame.f_back and _is_machinery(frame.f_globals):
        frame = frame.f_back
    return frame


def _is_machinery(namespace: dict[str, Any]) -> bool:
    # Autospec compiles each of its functions in a namespace with this name.
    return namespace.get("__name__") in _MACHINERY or "_checksig_" in namespace


class Roles:
    """Tells the suite from the code under test. Doubt makes a file the suite's."""

    def __init__(self, root: str) -> None:
        self._root = root.split(_SEPARATOR)
        self._known: dict[str, Role] = {}
        self.real_path = cache(os.path.realpath)
        folders = filter(os.path.isdir, (root, os.path.join(root, "src")))
        # The code under test may have been installed, as tox does.
        self._packages = {name.removesuffix(".py") for f in folders for name in os.listdir(f)}

    def of(self, namespace: dict[str, Any]) -> Role:
        file = namespace.get("__file__")
        if type(file) is not str:
            return "library"
        if file not in self._known:
            self._known[file] = self._decide(file, namespace)
        return self._known[file]

    def _decide(self, file: str, namespace: dict[str, Any]) -> Role:
        *folders, name = file.split(_SEPARATOR)
        for shared in self._root:  # the folders that the project itself lies in say nothing
            if folders[:1] != [shared]:
                break
            del folders[0]
        package = str(namespace.get("__name__")).partition(".")[0]
        if _INSTALLED.intersection(folders):
            if package not in self._packages:
                return "library"
        elif file.startswith(_STANDARD) or package in ("mockgen", "mockgen_runtime"):
            return "library"
        is_named = name.startswith(("test_", "conftest.")) or name.endswith(
            ("_test.py", "tests.py")
        )
        is_test = is_named or any(map(_is_test_tool, list(namespace.values())))
        return "test" if is_test or _TEST_FOLDERS.intersection(folders) else "code"

    def is_fake(self, cls: type) -> bool:
        """Whether this is a class of the suite's own, or of a mocking library."""
        name = module_name(cls)
        return name in MOCK_MODULES or self.of(own_attributes(modules.get(name))) == "test"

    def place(self, frame: FrameType) -> Place:
        code, namespace = frame.f_code, frame.f_globals
        role = "library" if code.co_filename.startswith("<") else self.of(namespace)
        file = code.co_filename if role == "library" else namespace["__file__"]
        return Place(file, frame.f_lineno or 0, code.co_name, role)

    def holders(self, mock: object, start: FrameType) -> tuple[Holder, ...]:
        """The parameters that have this mock, and their attributes that do, the nearest first."""
        found: list[Holder] = []
        frame: FrameType | None = start
        for _ in range(_MOST_FRAMES):
            if frame is None or (role := self.of(frame.f_globals)) == "test":
                break
            arguments = _arguments(frame) if role == "code" else {}
            groups = [(None, arguments), *((v, own_attributes(v)) for v in arguments.values())]
            for owner, values in groups:
                names = [name for name, value in list(values.items()) if value is mock]
                if module_name(type(owner)) in MOCK_MODULES or not names:
                    continue
                if len(names) > 1:  # one mock plays several parts, and a use does not say which
                    return (None,)
                is_direct = values is arguments
                found.append(
                    Parameter(frame.f_code, *names) if is_direct else member_of(owner, *names)
                )
            frame = frame.f_back
        return tuple(dict.fromkeys(found))


def _is_test_tool(value: Any) -> bool:
    if is_a(value, ModuleType):
        return own_attributes(value).get("__name__") in _TEST_TOOLS
    if type(value) is FunctionType:
        return value.__module__ in _TEST_TOOLS
    return is_a(value, type) and module_name(value) in _TEST_TOOLS


def _arguments(frame: FrameType) -> dict[str, object]:
    code = frame.f_code
    return variables(frame, code.co_varnames[: code.co_argcount + code.co_kwonlyargcount])


def reads_own_locals(code: CodeType) -> bool:
    """An `assert` that pytest has rewritten does so only once it has failed."""
    return not _READS_OWN_LOCALS.isdisjoint(code.co_names) and "@py_builtins" not in code.co_names


def variables(frame: FrameType, names: Sequence[str]) -> dict[str, object]:
    """Before Python 3.13, `f_locals` refills the dict that `locals()` gave, and keeps it."""
    code = frame.f_code
    if not names or not code.co_flags & CO_OPTIMIZED or reads_own_locals(code):
        return {}
    current = frame.f_locals
    found = {name: current[name] for name in names if name in current}
    if type(current) is dict and not (gettrace() or getprofile()):  # those would write it back
        current.clear()
    return found
