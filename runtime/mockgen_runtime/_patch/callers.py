"""Who is calling: the code under test, or a tool that needs the real function.

This runs inside every patched call, so it calls no function that a test could have patched.
"""

from __future__ import annotations

from sys import stdlib_module_names
from types import FrameType

__tracebackhide__ = __unittest = True

_OURS = frozenset({"mockgen", "mockgen_runtime"})
TOOLS = _OURS | frozenset(
    """_pydev_bundle _pydevd_bundle _pytest bdb coverage debugpy execnet hypothesis ipdb linecache
    pdb pluggy pudb pydevd pytest pytest_asyncio pytest_cov pytest_timeout unittest.result
    unittest.runner unittest.suite xdist""".split()
)
"""The packages and modules that run, time, debug and report a test."""

_IMPORT_SYSTEM = ("importlib._bootstrap", "_frozen_importlib", "zipimport")
_REPORTING_HOOKS = frozenset(
    f"pytest_{hook}"
    for hook in """assertrepr_compare exception_interact report_teststatus runtest_logfinish
    runtest_logreport runtest_logstart runtest_makereport sessionfinish terminal_summary
    warning_recorded""".split()
)
# Functions of ours and of pytest that call what the test told them to.
_FOR_THE_TEST = frozenset(
    """_change _pass_on _run_real answer bound_real call_real deprecated_call outcome raises
    run_guarded warns""".split()
)
# Ours that only stand between a caller and real code.
_ON_THE_WAY = frozenset(f"{__package__}.{name}" for name in ("cached", "construction", "shadows"))
_TEST_STARTERS = frozenset({"_pytest.fixtures", "_pytest.python", "_pytest.unittest"})
_FILE_READERS = frozenset(
    """exists is_dir is_file isdir isfile listdir lstat open read_bytes read_text scandir
    stat""".split()
)
# These make a call for code that is no longer on the stack.
_RUNNERS = frozenset(
    {("asyncio.events", "_run"), ("concurrent.futures.thread", "run"), ("threading", "run")}
)
_GO_BETWEENS = frozenset({"", "pytest_mock.plugin", "typing", "unittest.mock"})


def _module(frame: FrameType) -> str:
    return frame.f_globals.get("__name__") or ""


def is_ours(frame: FrameType) -> bool:
    return _module(frame).partition(".")[0] in _OURS


def is_our_own_work(frame: FrameType) -> bool:
    is_passing = frame.f_code.co_name in _FOR_THE_TEST or _module(frame) in _ON_THE_WAY
    return is_ours(frame) and not is_passing


def is_installed(file: str) -> bool:
    return "site-packages" in file or "dist-packages" in file


def serves_tools(module: str) -> bool:
    """Whether tools may need this module's functions. Any other they call only for the test."""
    package = module.partition(".")[0]
    return package in stdlib_module_names or package in TOOLS


def is_for_a_tool(caller: FrameType, function: str) -> bool:
    """The standard library works for whoever called it, so the frames above it decide.

    Other code works for the test, unless it is a plugin that reports or a hook that finds a module.
    """
    is_direct = True
    frame: FrameType | None = caller
    while frame:
        module, code = _module(frame), frame.f_code
        package = module.partition(".")[0]
        if module.startswith(_IMPORT_SYSTEM) or code.co_name in _REPORTING_HOOKS:
            return True
        if package in TOOLS or module in TOOLS:
            if is_direct and module not in _ON_THE_WAY:
                return code.co_name not in _FOR_THE_TEST
            if module in _TEST_STARTERS:
                return False
        elif (module, code.co_name) in _RUNNERS:
            return False
        elif package not in stdlib_module_names and module not in _GO_BETWEENS:
            is_direct = False
            # A module that is loading gets the patch, though a library may read its own files.
            may_read = function in _FILE_READERS and is_installed(code.co_filename)
            if code.co_name == "<module>" and not may_read:
                return False
        frame = frame.f_back
    return False


def may_be_from(caller: FrameType, package: str) -> bool:
    """Whether a call is made from a module or package. One that cannot be traced counts too."""
    while _module(caller) in _GO_BETWEENS and caller.f_back:
        caller = caller.f_back
    module = _module(caller)
    return f"{module}.".startswith(f"{package}.") or (module, caller.f_code.co_name) in _RUNNERS
