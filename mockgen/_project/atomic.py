"""Writing files so that each is whole at every moment, and a failure changes none."""

from __future__ import annotations

import os
import time
from collections.abc import Iterable
from contextlib import suppress

from .errors import GenerationError, shown

_SUFFIX = ".mockgen-tmp"
_ABANDONED_AFTER = 60  # seconds


def write_all(contents: dict[str, bytes]) -> None:
    """All are written under temporary names first. Only renaming is left to go wrong after that."""
    staged: dict[str, str] = {}
    made: list[str] = []
    path = ""
    try:
        for path, content in contents.items():
            folder, name = os.path.split(path)
            _make_folder(folder, made)
            staged[path] = os.path.join(folder, f".{name}.{os.urandom(4).hex()}{_SUFFIX}")
            with open(staged[path], "xb") as file:
                file.write(content)
            with suppress(FileNotFoundError):
                os.chmod(staged[path], os.stat(path).st_mode)
        for path, temporary in staged.items():
            os.replace(temporary, os.path.realpath(path))
    except BaseException as error:
        for temporary in staged.values():
            with suppress(OSError):
                os.remove(temporary)
        for folder in reversed(made):
            with suppress(OSError):
                os.rmdir(folder)
        if isinstance(error, OSError):
            raise GenerationError(f"cannot write {shown(path)}: {error.strerror}") from None
        raise


def _make_folder(folder: str, made: list[str]) -> None:
    if os.path.isdir(folder):
        return
    if os.path.lexists(folder):
        raise GenerationError(f"cannot write into {shown(folder)}: it is not a folder.")
    _make_folder(os.path.dirname(folder), made)
    with suppress(FileExistsError):  # another run got there first
        os.mkdir(folder)
        made.append(folder)


def remove_all(paths: list[str], top: str) -> None:
    """Remove files, and the folders below `top` that this leaves empty."""
    for path in paths:
        try:
            os.remove(path)
        except FileNotFoundError:
            continue
        except OSError as error:
            raise GenerationError(f"cannot remove {shown(path)}: {error.strerror}") from None
    remove_compiled(paths)
    for folder in sorted({os.path.dirname(path) for path in paths} - {top}, reverse=True):
        for empty in (os.path.join(folder, "__pycache__"), folder):
            with suppress(OSError):
                os.rmdir(empty)


def respell(paths: list[str], top: str) -> None:
    """Where a file system ignores case, a name keeps its old one, and Python will not import it."""
    for path in paths:
        while path != top:
            folder, name = os.path.split(path)
            with suppress(OSError):
                listed = os.listdir(folder)
                for each in listed if name not in listed else ():
                    if each.casefold() == name.casefold():
                        os.rename(os.path.join(folder, each), path)
            path = folder


def remove_compiled(paths: Iterable[str]) -> None:
    """Python would keep using these after a change of the same length in the same second."""
    for folder, name in map(os.path.split, paths):
        compiled = os.path.join(folder, "__pycache__")
        with suppress(OSError):
            for each in os.listdir(compiled):
                if each.startswith(name.removesuffix("py")) and each.endswith(".pyc"):
                    os.remove(os.path.join(compiled, each))


def remove_abandoned(paths: list[str]) -> None:
    """Clear away the temporary files of a run that was killed."""
    for path in paths:
        with suppress(OSError):
            if path.endswith(_SUFFIX) and time.time() - os.stat(path).st_mtime > _ABANDONED_AFTER:
                os.remove(path)
