"""The one place that takes annotations from functions and classes. It evaluates none."""

from __future__ import annotations

import re
import sys
from contextlib import suppress
from types import CellType, FunctionType
from typing import Any

from .._model import closure_of


class Deferred(str):
    """The text of an annotation that Python has put off, and the local names that it can see."""

    names: dict[str, Any]


def annotations_of(holder: object) -> dict[str, Any]:
    """A function's annotations, or those in one class's own body, as objects or as text."""
    if sys.version_info >= (3, 14):
        return _deferred_annotations(holder)
    if isinstance(holder, type):
        found = vars(holder).get("__annotations__")
    else:
        found = getattr(holder, "__annotations__", None)
    return found if isinstance(found, dict) else {}


if sys.version_info >= (3, 14):

    def _deferred_annotations(holder: Any) -> dict[str, Any]:
        from annotationlib import Format, call_annotate_function, get_annotations

        annotate = getattr(holder, "__annotate__", None)
        with suppress(Exception):  # `annotationlib` cannot spell every expression
            if _is_compiled(annotate):
                # It tries the function out first, so it gets a copy that can reach no name.
                cells = tuple(CellType() for _ in annotate.__closure__ or ())
                blind = FunctionType(annotate.__code__, {"__builtins__": {}}, closure=cells)
                texts = call_annotate_function(blind, Format.STRING)
                return {name: _deferred(text, annotate) for name, text in texts.items()}
        try:
            return get_annotations(holder, format=Format.FORWARDREF)
        except Exception:
            return {}

    def _is_compiled(annotate: object) -> bool:
        """As against one that a library has put together, from the annotations of others."""
        return (
            isinstance(annotate, FunctionType)
            and annotate.__code__.co_name == "__annotate__"
            and annotate.__globals__.get("__name__")
            not in ("dataclasses", "typing", "typing_extensions")
        )

    def _deferred(text: str, annotate: FunctionType) -> Deferred:
        made = Deferred(re.sub(r"<function .*? at 0x\w+>", "...", text))  # a lambda's spelling
        made.names = closure_of(annotate)
        return made
