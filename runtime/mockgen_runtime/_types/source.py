"""The source of a module, for what it declares to type checkers alone."""

from __future__ import annotations

import ast
import io
import os
import warnings
from functools import lru_cache
from importlib.util import decode_source
from typing import Any


def module_text(namespace: dict[str, Any]) -> str:
    file = namespace.get("__file__")
    if not isinstance(file, str) or not file.endswith((".py", ".pyi", ".pyw")):
        return ""
    # A module that is imported anew has another namespace, and may have other text.
    if text := file_text(file, id(namespace)):
        return text
    import linecache  # it asks the module's loader, as for a file in an archive

    return "".join(linecache.getlines(file, namespace))


@lru_cache(maxsize=64)
def file_text(file: str, version: int = 0) -> str:
    try:
        with io.open_code(os.path.abspath(file)) as source:
            return decode_source(source.read())
    except (OSError, SyntaxError, ValueError):
        return ""


@lru_cache(maxsize=256)
def parsed(text: str) -> ast.Module:
    """Empty for text that is no Python."""
    try:
        with warnings.catch_warnings():  # about escapes, which importing has given already
            warnings.simplefilter("ignore")
            return ast.parse(text)
    except (SyntaxError, ValueError):
        return ast.Module([], [])
