"""Who is calling: the code under test, or a tool that needs the real function.

This runs inside every patched call, so it calls no function that a test could have patched.
"""

from __future__ import annotations

from sys import stdlib_module_names
from types import FrameType

from .._cpython import callers, function_of, is_forwarder, is_ours, module_of, runs_a_module
from .lookup import loaded

__tracebackhide__ = __unittest = True

TOOLS = frozenset(
    """_pydev_bundle _pydevd_bundle _pytest bdb coverage debugpy execnet hypothesis ipdb linecache
    mockgen mockgen_runtime pdb pluggy pudb pydevd pytest pytest_asyncio pytest_cov pytest_timeout
    unittest.result unittest.runner unittest.suite xdist""".split()
)
"""The packages and modules that run, time, debug and report a test."""

_IMPORT_SYSTEM = ("importlib._bootstrap", "_frozen_importlib", "zipimport")
_GO_BETWEENS = frozenset({"", "pytest_mock.plugin", "typing", "unittest.mock"})

# Our modules that stand between a caller and real code, and those that run a test's answers.
_HOOKS = frozenset(
    f"{__package__}.{name}" for name in "construction function_hooks hooks substitutes".split()
)
_ANSWERS = frozenset(
    f"mockgen_runtime.{name}"
    for name in """_answers.computed _answers.real _answers.unstubbed _core.awaited
    _patch.unstubbed""".split()
)

# Below the first of these runs a test or a fixture. Below the others, outside a test, a report.
_TEST_STARTERS = frozenset({"_pytest.fixtures", "_pytest.python", "_pytest.unittest"})
_REPORTERS = frozenset({"_pytest.assertion", "_pytest.main", "_pytest.subtests"})
_CALL_FOR_THE_TEST = frozenset(
    f"_pytest.{name}"
    for name in "python_api.raises raises.raises recwarn.deprecated_call recwarn.warns".split()
)
# These make a call for code that is not on the stack.
_RUNNERS = frozenset({"asyncio.events._run", "concurrent.futures.thread.run", "threading.run"})

_FILE_READERS = {
    "builtins": "open",
    "os": "listdir lstat open path.exists path.isdir path.isfile scandir stat",
    "pathlib": """Path.exists Path.is_dir Path.is_file Path.lstat Path.open Path.read_bytes
    Path.read_text Path.stat""",
    "codecs": "open",
    "tokenize": "open",
}


def home_of(function: object) -> str:
    """The name of the module that a function or a class belongs to."""
    home = getattr(function, "__module__", None)
    return home if type(home) is str else type(getattr(function, "__self__", function)).__module__


def is_installed(namespace: dict[str, object]) -> bool:
    """Whether a module lies where installers put libraries."""
    file = f"{namespace.get('__file__')}"
    return "site-packages" in file or "dist-packages" in file


def tools_may_need(function: object) -> bool:
    """A function of any other package they call only on behalf of the test."""
    package = home_of(function).partition(".")[0]
    return package in stdlib_module_names or package in TOOLS


def _only_passes_on(frame: FrameType) -> bool:
    return module_of(frame) in _HOOKS or is_forwarder(frame.f_code)


def is_our_own_work(frame: FrameType) -> bool:
    """Whether mockgen makes a call for itself, as when it compares two arguments."""
    return is_ours(frame) and module_of(frame) not in _ANSWERS and not _only_passes_on(frame)


def is_for_a_tool(caller: FrameType, function: object) -> bool:
    """The standard library works for whoever called it, so the frames above it decide.

    Other code works for the test, unless it runs for a report or to find a module.
    """
    is_direct = True
    for frame in callers(caller):
        module = module_of(frame)
        package = module.partition(".")[0]
        if module.startswith(_IMPORT_SYSTEM) or module in _REPORTERS:
            return True
        if _only_passes_on(frame):
            continue
        if package in TOOLS or module in TOOLS:
            if is_direct:
                return module not in _ANSWERS and function_of(frame) not in _CALL_FOR_THE_TEST
            if module in _TEST_STARTERS or function_of(frame) == "_pytest.runner.from_call":
                return False
        elif function_of(frame) in _RUNNERS:
            return False
        elif package not in stdlib_module_names and module not in _GO_BETWEENS:
            is_direct = False
            # A module that is loading gets the patch, though a library may read its own files.
            if runs_a_module(frame) and not (is_installed(frame.f_globals) and _reads(function)):
                return False
    return False


def _reads(function: object) -> bool:
    names = ((module, name) for module, each in _FILE_READERS.items() for name in each.split())
    return any(loaded(*name) is function for name in names)


def may_be_from(caller: FrameType, package: str) -> bool:
    """Whether a call is made from a module or package. One that cannot be traced counts too."""
    frame = next((each for each in callers(caller) if module_of(each) not in _GO_BETWEENS), caller)
    return f"{module_of(frame)}.".startswith(f"{package}.") or function_of(frame) in _RUNNERS
