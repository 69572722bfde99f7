"""Marking the errors that `pytest.raises` takes, so that no scope calls them swallowed."""

from __future__ import annotations

from functools import partial, wraps
from typing import Any

import pytest

from mockgen_runtime._core import mark_taken

__tracebackhide__ = True


def watch(config: pytest.Config) -> None:
    """pytest has no hook for this, so its context managers are wrapped for the length of a run."""
    for manager in (type(pytest.raises(Exception)), getattr(pytest, "RaisesGroup", None)):
        if manager:
            config.add_cleanup(partial(setattr, manager, "__exit__", manager.__exit__))
            setattr(manager, "__exit__", _marking(manager.__exit__))  # noqa: B010


def _marking(leave: Any) -> Any:
    @wraps(leave)
    def __exit__(manager: Any, cls: object, error: BaseException | None, traceback: object) -> Any:
        is_taken = leave(manager, cls, error, traceback)
        if is_taken and error is not None:
            asked_for = getattr(manager, "expected_exceptions", None)
            if asked_for is None:  # before pytest 8.4
                asked_for = getattr(manager, "expected_exception", ())
            mark_taken(error, asked_for if isinstance(asked_for, tuple) else [asked_for])
        return is_taken

    return __exit__
