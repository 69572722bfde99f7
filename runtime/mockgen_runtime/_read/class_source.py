"""Finding the source of a real class, for what the running class does not tell."""

from __future__ import annotations

import ast
import re
from collections.abc import Iterator
from functools import lru_cache
from types import FunctionType

from .._model import code_of, module_name_of
from .._types import globals_of, stub_file
from .._types.source import file_text, module_text, parsed

_CLASS = re.compile(r"class (\w+) *[(:\[]")
_CHECKER_STATEMENT = re.compile(
    r"\n([ \t]+)if .*TYPE_CHECKING.*(?:\n(?:\1(?:[ \t].*|el(?:se|if)\b.*)|[ \t]*(?:#.*)?(?=\n)))*"
)


def class_syntax(cls: type, holding: str = "") -> ast.ClassDef | None:
    """A class's statement, if there is source and that contains `holding`."""
    return _syntax_in(module_text(globals_of(cls)), cls.__name__, _first_line(cls), holding)


def checker_syntax(cls: type) -> ast.ClassDef | None:
    """The class, cut down to the `if TYPE_CHECKING:` statements in its body. Most have none."""
    text = module_text(globals_of(cls))
    if not _has_nested_checker_test(text):
        return None
    part = next(_class_texts(text, cls.__name__, _first_line(cls)), "")
    depth = _indent(part, part.find("class "))
    found = _checker_statements(part + "\n")
    blocks = [
        each[0] for each in found if len(each[1].expandtabs(4)) <= len(depth.expandtabs(4)) + 4
    ]
    return (_first_class("class _:" + "".join(blocks)) or class_syntax(cls)) if blocks else None


def _checker_statements(text: str) -> Iterator[re.Match[str]]:
    """Trying the pattern on every line of a long class would take milliseconds."""
    place = text.find("TYPE_CHECKING")
    while place >= 0:
        if found := _CHECKER_STATEMENT.match(text, text.rfind("\n", 0, place)):
            yield found
        place = text.find("TYPE_CHECKING", found.end() if found else place + 1)


@lru_cache(maxsize=64)
def _has_nested_checker_test(text: str) -> bool:
    places = (each.start() for each in re.finditer("TYPE_CHECKING", text))
    return any(_indent(text, place)[:1].isspace() for place in places)


def stub_syntax(cls: type) -> ast.ClassDef | None:
    file = stub_file(module_name_of(cls))
    return _syntax_in(file_text(file), cls.__name__) if file else None


def _first_line(cls: type) -> int:
    """A line inside the class, which tells it from others of its name. 0 if none is known."""
    functions = (each for each in vars(cls).values() if type(each) is FunctionType)
    lines = (code_of(f).co_firstlineno for f in functions if code_of(f).co_name in vars(cls))
    return next(lines, 0)


def _syntax_in(text: str, name: str, line: int = 0, holding: str = "") -> ast.ClassDef | None:
    """Only the class's own lines are parsed, which is several times faster than its module."""
    for part in _class_texts(text, name, line) if holding in text else ():
        if holding not in part:
            break
        if found := _first_class(part if part.startswith("class") else f"if 1:\n{part}"):
            return found
    return None


def _class_texts(text: str, name: str, line: int) -> Iterator[str]:
    """Ever longer ones: a line that seems to end the class may be inside a string or brackets."""
    starts = _class_starts(text).get(name, [])
    above = [each for each in starts if text.count("\n", 0, each) < line] if starts[1:] else []
    for start in above[-1:] or starts[:1]:
        indent = _indent(text, start)
        ends = re.compile(rf"\n[ \t]{{0,{len(indent)}}}[^\s#)\]]").finditer(text + "\n.", start)
        parts = (indent + text[start : end.start()] for end in ends)
        yield from (part for part in parts if part.count('"""') % 2 == 0)


@lru_cache(maxsize=64)
def _class_starts(text: str) -> dict[str, list[int]]:
    starts: dict[str, list[int]] = {}
    for each in _CLASS.finditer(text):
        if not _indent(text, each.start()).strip():
            starts.setdefault(each[1], []).append(each.start())
    return starts


def _indent(text: str, position: int) -> str:
    return text[text.rfind("\n", 0, position) + 1 : position]


def _first_class(text: str) -> ast.ClassDef | None:
    first = next(iter(parsed(text).body), None)
    found = first.body[0] if isinstance(first, ast.If) else first
    return found if isinstance(found, ast.ClassDef) else None
