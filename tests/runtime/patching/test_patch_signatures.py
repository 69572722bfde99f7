"""What a patch knows of a function that does not tell: a decorated one, or one written in C."""

import contextlib
import functools
import logging
import os
import shutil
import time
import warnings

import pytest

from mockgen import MisuseError, UnstubbedCallError, mock_function, patch, verify


def logged(function):
    @functools.wraps(function)
    def wrapper(*args, **kwargs):
        logging.getLogger().debug("%s %s %s", function.__name__, args, kwargs)
        return function(*args, **kwargs)

    return wrapper


def retried(function):
    def wrapper(path, *rest, **options):
        for _ in range(2):
            with contextlib.suppress(OSError):
                return function(path, *rest, **options)
        raise OSError(f"{path} {options}")

    return wrapper


def supplies(function):
    @functools.wraps(function)
    def wrapper(*args, **kwargs):
        return function("/", *args, **kwargs)

    return wrapper


def prepends(function):
    @functools.wraps(function)
    def wrapper(*args, **kwargs):
        args = ("/", *args)
        return function(*args, **kwargs)

    return wrapper


def sets_a_keyword(function):
    @functools.wraps(function)
    def wrapper(*args, **kwargs):
        kwargs.setdefault("path", "/")
        return function(*args, **kwargs)

    return wrapper


def has_a_helper(function):
    @functools.wraps(function)
    def wrapper(*args, **kwargs):
        dict.update(kwargs, path="/")
        return function(*args, **kwargs)

    return wrapper


def decorated(*decorators):
    def wipe(path, force=False) -> None:
        raise AssertionError("real code ran")

    return functools.reduce(lambda inner, decorator: decorator(inner), decorators, wipe)


@pytest.mark.parametrize(
    "decorators",
    [[logged], [retried], [logged, logged], [retried, logged], [contextlib.contextmanager, logged]],
)
def test_a_decorator_that_hands_its_arguments_on_takes_no_others(decorators):
    wipe = decorated(*decorators)
    patch(wipe, unstubbed="empty")
    wipe("a", True)
    verify(lambda: wipe(path="a", force=True))
    with pytest.raises(MisuseError, match="forse"):
        verify(lambda: wipe("a", forse=True), times=0)
    with pytest.raises(TypeError):
        wipe()


@pytest.mark.parametrize("decorator", [supplies, prepends, sets_a_keyword, has_a_helper])
def test_a_decorator_that_changes_them_may_take_others(decorator):
    for wipe in decorated(decorator), decorated(decorator, logged), decorated(logged, decorator):
        patch(wipe)
        wipe()
        verify(wipe, times=1)


def test_the_standard_librarys_procedures_need_no_stub(tmp_path):
    file = tmp_path / "keep"
    file.touch()
    for function, argument in [
        (os.remove, file),
        (shutil.rmtree, tmp_path),
        (time.sleep, 1000),
        (warnings.warn, "text"),
    ]:
        assert patch(function)(argument) is None
    assert file.exists()
    with pytest.raises(UnstubbedCallError):
        mock_function(os.getcwd)()
