"""Adding an import where a sorter of imports would put it."""

import ast
import re
from itertools import pairwise
from typing import NamedTuple

from ..model import Imported
from ..resolve.project import is_standard
from ..resolve.scopes import leading_imports
from ..source import parsed
from .style import Style


class _Rank(NamedTuple):
    section: int
    is_from: bool
    module: str
    name: tuple[int, str]


def _by_kind(name: str) -> tuple[int, str]:
    """Constants, then classes, then the rest."""
    return (0 if name.isupper() and name[1:] else 1 if name[:1].isupper() else 2), name.lower()


def _rank(statement: ast.stmt, style: Style) -> _Rank:
    name, is_from = vars(statement)["names"][0].name, isinstance(statement, ast.ImportFrom)
    module = (vars(statement)["module"] or "") if is_from else name
    is_library = module == "mockgen" or not style.is_own(module)
    section = [module == "__future__", is_standard(module), is_library, True].index(True)
    section = 4 if vars(statement).get("level") else section
    return _Rank(section, is_from, module.lower(), _by_kind(name))


def with_imports(code: str, needs: list[Imported], style: Style) -> str:
    tree, lines = parsed(code, ""), re.findall(r".*\n", code)
    above = tree.body[: ast.get_docstring(tree) is not None] + leading_imports(tree)
    comments = re.match(r"(#.*\n)*(?=\n)|(#(!|.*coding[:=]).*\n)*", code)
    end = (above[-1].end_lineno or 0) if above else comments[0].count("\n") if comments else 0
    head, rest = lines[:end], "".join(lines[end:])
    for need in needs:
        _add(head, need, style)
    if needs and not leading_imports(tree):
        is_definition = len(tree.body) > len(above) and hasattr(tree.body[len(above)], "name")
        rest = "\n" * (1 + is_definition) + rest.lstrip("\n")
    return "".join(head) + rest


def _add(head: list[str], need: Imported, style: Style) -> None:
    found = leading_imports(tree := parsed("".join(head), ""))
    if need.name and not style.has_one_a_line and any(_merge(head, e, need, style) for e in found):
        return
    ranks = [_rank(each, style) for each in found]
    rank = _rank(parsed(need.statement, "").body[0], style)
    ends = [each.end_lineno or 0 for each in found]
    parts_kinds = style.parts_kinds or any(
        one.section == other.section and one.is_from < other.is_from and not head[end].strip()
        for (one, other), end in zip(pairwise(ranks), ends, strict=False)
    )

    def gap(other: _Rank) -> list[str]:
        return ["\n"] * (rank.section != other.section or (parts_kinds and rank[1] != other[1]))

    near = [i for i, each in enumerate(ranks) if each.section == rank.section]
    lower = [i for i in near or range(len(ranks)) if ranks[i] < rank]
    index, new = lower[-1] + 1 if lower else near[0] if near else 0, f"{need.statement}\n"
    if not found:
        head += ["\n"] * bool(tree.body or head[1:]) + [new]
    elif index < len(ranks) and not (index and gap(ranks[index])):
        is_close = index and not gap(ranks[index - 1])
        start = ends[index - 1] if is_close else found[index].lineno - 1
        head[start:start] = [new, *gap(ranks[index])]
    else:
        end = ends[index - 1]
        after = gap(ranks[index]) if head[end:] and head[end].strip() else []
        head[end:end] = [*gap(ranks[index - 1]), new, *after]


def _merge(head: list[str], found: ast.stmt, need: Imported, style: Style) -> bool:
    rows = slice(found.lineno - 1, found.end_lineno)
    is_same = isinstance(found, ast.ImportFrom) and (found.module, found.level) == (need.module, 0)
    if not is_same or re.search(r"[#*;]", "".join(head[rows])):
        return False
    added = need.statement.partition(" import ")[2]
    names = sorted([*map(ast.unparse, vars(found)["names"]), added], key=_by_kind)
    head[rows] = new = [f"from {need.module} import {', '.join(names)}\n"]
    if len(new[0]) > style.width + 1:
        listed = (f"    {name},\n" for name in names)
        head[rows.start : rows.start + 1] = [f"from {need.module} import (\n", *listed, ")\n"]
    return True
