"""Telling a test that misuses a matcher from real code that was handed one."""

from __future__ import annotations

from types import FrameType, FunctionType, ModuleType


def writes_matchers(frame: FrameType, matcher: object) -> bool:
    """Whether a frame is the lambda of a verb, or uses mockgen and was not passed this matcher."""
    code = frame.f_code
    if frame.f_globals.get("__tracebackhide__") is True or code.co_name in ("describe", "explain"):
        return False
    if frame.f_back and frame.f_back.f_code.co_name == "run_guarded":
        return True
    variables = {} if frame.f_locals is frame.f_globals else frame.f_locals
    parameters = code.co_varnames[: code.co_argcount + code.co_kwonlyargcount]
    if any(variables.get(name) is matcher for name in parameters):
        return False
    return any(map(_is_ours, [*map(frame.f_globals.get, code.co_names), *variables.values()]))


def _is_ours(value: object) -> bool:
    """A module of mockgen, such as `arg`, or one of its functions."""
    if type(value) not in (ModuleType, FunctionType):
        return False
    home = value.__name__ if type(value) is ModuleType else value.__module__
    return str(home).partition(".")[0] in ("mockgen", "mockgen_runtime")
