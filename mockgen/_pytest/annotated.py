"""What a parameter's annotation asks for, worked out once."""

from __future__ import annotations

from collections.abc import Callable
from functools import lru_cache
from typing import Any

from mockgen_runtime._inject import Need, need_in
from mockgen_runtime._types import Place, annotations_of, type_of

from .origins import plain

__tracebackhide__ = True

_in_modules: dict[tuple[int, object], tuple[Need | None, object]] = {}
"""A module's tests repeat their annotations. An entry keeps alive what its key has ids of."""


def need_for(function: Callable[..., Any], name: str) -> Need | None:
    namespace, annotations = _read(getattr(function, "__func__", function))
    if name not in annotations:
        return None
    annotation = annotations[name]
    # Subscripted classes may not be hashable, so they go by their identity.
    key = id(namespace), annotation if type(annotation) is str else id(annotation)
    if key not in _in_modules:
        found = type_of(annotation, Place(namespace, {}))
        _in_modules[key] = need_in(name, found), (namespace, annotation)
    return _in_modules[key][0]


@lru_cache(maxsize=1024)
def _read(function: Callable[..., Any]) -> tuple[dict[str, Any], dict[str, Any]]:
    function = plain(function)
    namespace = getattr(function, "__globals__", {})
    is_pytests = namespace.get("__name__", "").startswith(("_pytest.", "mockgen."))
    return namespace, {} if is_pytests else annotations_of(function)
