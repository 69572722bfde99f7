"""Editable installs that work through an import hook, which mypy cannot follow."""

from __future__ import annotations

import ast
import os
import sys
import tempfile
import zlib
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from ..config import PYPROJECT, folders_up
from ..targets import is_dotted_name


def editable_installs(sites: list[str]) -> tuple[dict[str, str], list[str]]:
    """The file or folder of each such module, and all files that point an import elsewhere."""
    places: dict[str, str] = {}
    files = []
    for site in sites:
        for name in sorted(os.listdir(site)):
            is_hook = name.endswith(".py") and name.startswith(("__editable__", "_editable_impl_"))
            if is_hook or name.endswith(".pth"):
                files.append(os.path.join(site, name))
            for module, place in _mapping(files[-1]) if is_hook else ():
                if is_dotted_name(module) and (found := _source_at(place)):
                    places.setdefault(module, found)
    if sys.platform == "win32":  # where `linked` has to copy them
        files += filter(os.path.isfile, places.values())
    return places, files


def _mapping(hook: str) -> Iterator[tuple[str, str]]:
    """setuptools writes `MAPPING = {...}`. hatchling and pdm write calls of `map_module`."""
    with suppress(OSError, SyntaxError, TypeError, ValueError), open(hook, "rb") as file:
        for statement in ast.parse(file.read()).body:
            match statement:
                case ast.Assign([ast.Name("MAPPING")], ast.Dict() as table) | ast.AnnAssign(
                    ast.Name("MAPPING"), _, ast.Dict() as table
                ):
                    yield from ast.literal_eval(table).items()
                case ast.Expr(ast.Call(ast.Attribute(_, "map_module"), [module, place])):
                    yield ast.literal_eval(module), ast.literal_eval(place)


def _source_at(place: str) -> str | None:
    place = place.removesuffix(f"{os.sep}__init__.py")
    return next(filter(os.path.exists, (place, f"{place}.py")), None)


@contextmanager
def linked(places: dict[str, str], project: str, keep: bool) -> Iterator[str]:
    """A source root with a link for each module, since its own folder may have another name.

    The root lies outside the project, because build tools follow links into what they package.
    """
    with ExitStack() as stack:
        parent = _user_cache(project) if keep else None
        parent = parent or stack.enter_context(tempfile.TemporaryDirectory(prefix="mockgen-"))
        root = os.path.join(parent, f"editable-{zlib.crc32(ascii(places).encode()):08x}")
        for module, place in sorted(places.items()):
            parts = module.split(".")
            # A link below another would be made in the user's own folder.
            if not any(".".join(parts[:end]) in places for end in range(1, len(parts))):
                _link(os.path.join(root, *parts) + ".py" * os.path.isfile(place), place)
        yield root


def _user_cache(project: str) -> str | None:
    """Our folder among the user's caches, unless a build could reach it or it cannot be written."""
    variable = "LOCALAPPDATA" if sys.platform == "win32" else "XDG_CACHE_HOME"
    caches = os.environ.get(variable) or os.path.expanduser(os.path.join("~", ".cache"))
    folder = os.path.realpath(os.path.join(caches, "mockgen"))
    # CI jobs often keep their caches in the checkout, at whose top there may be another project.
    above = (each for each in folders_up(project) if os.path.isfile(os.path.join(each, PYPROJECT)))
    if any(Path(folder).is_relative_to(os.path.realpath(each)) for each in (project, *above)):
        return None
    with suppress(OSError):
        os.makedirs(folder, exist_ok=True)
    return folder if os.access(folder, os.W_OK) else None


def _link(link: str, place: str) -> None:
    os.makedirs(os.path.dirname(link), exist_ok=True)
    with suppress(FileExistsError):  # from an earlier run, or from one in another project
        if sys.platform == "win32":  # where a symbolic link takes a privilege
            import _winapi
            import shutil

            if os.path.isfile(place):
                shutil.copyfile(place, link)
            elif not os.path.lexists(link):
                _winapi.CreateJunction(place, link)
        else:
            os.symlink(place, link)
