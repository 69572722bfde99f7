"""Telling a test that misuses a matcher from real code that was handed one.

This is a guess. It only chooses between a refusal at once and a notice later.
"""

from __future__ import annotations

from types import FrameType, FunctionType, ModuleType

from .._cpython import arguments_of, is_our_module, is_ours, objects_named_in
from .._dry_run import current_dry_run


def writes_matchers(frame: FrameType, matcher: object) -> bool:
    """Whether a frame is the lambda of a verb, or uses mockgen and was not passed this matcher."""
    if is_ours(frame) or frame.f_code.co_name in ("describe", "explain"):
        return False
    if (dry_run := current_dry_run()) and dry_run.code is frame.f_code:
        return True
    was_passed = any(each is matcher for each in arguments_of(frame))
    return not was_passed and any(map(_is_ours, objects_named_in(frame)))


def _is_ours(value: object) -> bool:
    """A module of mockgen, such as `arg`, or one of its functions."""
    if type(value) is ModuleType:
        return is_our_module(value.__name__)
    return type(value) is FunctionType and is_our_module(value.__module__)
