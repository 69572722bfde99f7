"""Values as short text, whatever their `repr` does."""

from __future__ import annotations

from contextlib import suppress
from itertools import islice
from typing import Any

from .._dry_run import Silence

WIDEST = 120
_MOST_ITEMS = 8
_DEEPEST = 4
_BRACKETS: dict[type, str] = {list: "[]", tuple: "()", set: "{}", dict: "{}"}


def clip(text: str, width: int = WIDEST) -> str:
    """One line of at most this width, with the start and the end of a longer text."""
    if len(text) > width:
        tail = width // 4
        text = f"{text[: width - tail - 3]}...{text[-tail:]}"
    return " ".join(part.strip() for part in text.splitlines())


def show(value: object) -> str:
    with Silence():
        return clip(_show(value, _DEEPEST))


def _show(value: Any, depth: int) -> str:
    kind = type(value)
    if kind in (str, bytes) and len(value) > 2 * WIDEST:
        value = value[:WIDEST] + value[-WIDEST:]
    if kind not in _BRACKETS or not value:
        try:
            return clip(_text_of(value))
        except Exception as error:
            return f"<{kind.__name__} whose repr raised {type(error).__name__}>"
    opening, closing = tuple(_BRACKETS[kind])
    if not depth:
        return f"{opening}...{closing}"
    first = list(islice(value, _MOST_ITEMS))
    shown = [_show(item, depth - 1) for item in first]
    if kind is dict:
        shown = [
            f"{k}: {_show(value[key], depth - 1)}" for k, key in zip(shown, first, strict=True)
        ]
    if len(value) > len(first):
        shown.append(f"...{len(value) - len(first):,} more")
    comma = "," if kind is tuple and len(value) == 1 else ""
    return f"{opening}{', '.join(shown)}{comma}{closing}"


def _text_of(value: Any) -> str:
    """A `repr` that has only an address says less than the value's own text, such as its SQL."""
    text = repr(value)
    kind: Any = type(value)
    if kind.__str__ is not object.__str__ and " at 0x" in text and text.startswith("<"):
        with suppress(Exception):
            bound = hasattr(kind, "__visit_name__") and value.compile().params  # SQLAlchemy's
            return f"<{kind.__name__} {value}{f' with {bound}' if bound else ''}>"
    return text


def show_function(function: Any) -> str:
    """A function's name, or a lambda's source where that is unmistakable."""
    name = getattr(function, "__name__", None)
    if name != "<lambda>":
        return name if isinstance(name, str) else show(function)
    import ast
    import linecache

    code = function.__code__
    try:
        tree = ast.parse("".join(linecache.getlines(code.co_filename, function.__globals__)))
    except (SyntaxError, ValueError):
        return "lambda"
    candidates = [
        node
        for node in ast.walk(tree)
        if isinstance(node, ast.Lambda)
        and node.lineno == code.co_firstlineno
        and [a.arg for a in node.args.args] == list(code.co_varnames[: code.co_argcount])
    ]
    return clip(ast.unparse(candidates[0]), 80) if len(candidates) == 1 else "lambda"
