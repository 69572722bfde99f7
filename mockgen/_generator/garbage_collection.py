"""Keeping the garbage collector out of a run's way."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def rare_collections() -> Iterator[None]:
    """mypy makes millions of objects that stay. It also tunes the collector, and leaves it so."""
    thresholds, is_enabled = gc.get_threshold(), gc.isenabled()
    gc.set_threshold(200_000, 30, 30)
    try:
        yield
    finally:
        gc.set_threshold(*thresholds)
        (gc.enable if is_enabled else gc.disable)()
