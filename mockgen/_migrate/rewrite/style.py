"""How a project wants its code laid out, by the config of its formatters."""

from collections.abc import Callable
from typing import Any, NamedTuple

from ..._project.config import ini_section, value_at

_USUAL_WIDTH = 88


class Style(NamedTuple):
    width: int
    has_one_a_line: bool  # each imported name
    parts_kinds: bool  # a blank line between `import` and `from`
    is_own: Callable[[str], bool]  # of a module, whose import then comes after the libraries'


def style_of(root: str, tools: dict[str, Any], is_own: Callable[[str], bool]) -> Style:
    flake8 = (ini_section(root, name, "flake8") for name in ("setup.cfg", "tox.ini", ".flake8"))
    widths = [value_at(tools, name, "line-length") for name in ("ruff", "black")]
    widths += (value_at(each, "max-line-length") for each in flake8)

    def is_set(key: str) -> bool:
        isort = value_at(tools, "isort", key.replace("-", "_"))
        return bool(value_at(tools, "ruff", "lint", "isort", key) or isort)

    width = next((int(each) for each in widths if str(each).isdecimal()), _USUAL_WIDTH)
    return Style(width, is_set("force-single-line"), is_set("lines-between-types"), is_own)
