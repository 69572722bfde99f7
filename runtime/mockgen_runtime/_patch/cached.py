"""Taking the calls of a function under `functools.cache`, before its cache can answer them."""

from __future__ import annotations

from sys import _getframe
from typing import Any

from .junction import Junction

__tracebackhide__ = __unittest = True


class CacheSwap(Junction):
    """Stubbed answers never get into the cache. Real code is still run through it."""

    def __init__(self, cached: Any) -> None:
        from .._cpython.writes import Uncaching

        super().__init__(self._through_cache, cached)
        self._cached = cached
        self._uncaching = Uncaching(cached, self._arrive)

    def close(self) -> bool:
        self._uncaching.undo()
        return True

    def _through_cache(self, /, *args: Any, **kwargs: Any) -> Any:
        return self._uncaching.strategy(self._cached, args, kwargs)

    def _arrive(self, /, *args: Any, **kwargs: Any) -> Any:
        caller = _getframe().f_back or _getframe()
        if caller.f_code is CacheSwap._through_cache.__code__:  # the cache missed
            return self._uncaching.function(*args, **kwargs)
        return self.enter(args, kwargs, caller)
