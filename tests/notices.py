"""Asking for a notice. This project's tests are strict, so any other notice fails them."""

from contextlib import contextmanager

import pytest

from mockgen import scope


@contextmanager
def noticed(text, **settings):
    wanted = f"(?s)^This test is strict, and got 1 notice.*{text}"
    with pytest.raises(AssertionError, match=wanted), scope(strict=True, **settings):
        yield
