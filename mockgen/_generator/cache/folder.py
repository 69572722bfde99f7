"""The cache's folder, and files in it that show when they are damaged."""

from __future__ import annotations

import json
import os
import re
import zlib
from contextlib import suppress
from typing import Any

from ..._project.atomic import write_all
from ..._project.errors import GenerationError
from ..._project.settings import CACHE

_MARKS = {
    ".gitignore": b"*\n",
    "CACHEDIR.TAG": b"Signature: 8a477f597d28d172789f06886806bc55\n",
}
_OLD_NAME = (
    r"\.gitignore|CACHEDIR\.TAG|libraries|\..+\.mockgen-tmp"
    r"|(editable|imports|imports-by-file|index|mocks)-[0-9a-f]{8}(\.json)?"
)


def prepare_cache(folder: str) -> bool:
    """Make the cache's folder, and say whether it can be used."""
    try:
        write_all({os.path.join(folder, name): content for name, content in _MARKS.items()})
    except GenerationError:
        return False
    return True


def remove_old_cache(root: str) -> None:
    """Older releases kept files and links at the top of the folder, where build tools take them.

    Only their names are removed, since the folder may be a link to one that holds other things.
    """
    folder = os.path.join(root, CACHE)
    names = []
    with suppress(OSError):
        names = [name for name in os.listdir(folder) if name != "__pycache__"]
    for path in (os.path.join(folder, name) for name in names if re.fullmatch(_OLD_NAME, name)):
        import shutil

        shutil.rmtree(path, ignore_errors=True)  # which follows no link
        with suppress(OSError):
            os.remove(path)


def path_for_key(folder: str, kind: str, key: str) -> str:
    """One for each set of options, so that two commands in a build do not undo each other's."""
    return os.path.join(folder, f"{kind}-{zlib.crc32(ascii(key).encode()):08x}.json")


def load(path: str) -> Any:
    """None if there is no such file. Raises ValueError if it is not as it was stored."""
    try:
        with open(path, "rb") as file:
            checksum, _, content = file.read().partition(b"\n")
    except OSError:
        return None
    if checksum != b"%d" % zlib.crc32(content):
        raise ValueError(path)
    return json.loads(content)


def store(path: str, value: object) -> None:
    content = json.dumps(value, separators=(",", ":")).encode("ascii")
    with suppress(GenerationError):  # the next run will only be slower
        write_all({path: b"%d\n%s" % (zlib.crc32(content), content)})
