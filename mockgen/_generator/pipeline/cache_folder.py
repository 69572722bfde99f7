"""The cache's folder, and files in it that show when they are damaged."""

from __future__ import annotations

import json
import os
import zlib
from contextlib import suppress
from typing import Any

from ..._project.atomic import write_all
from ..._project.errors import GenerationError

_MARKS = {
    ".gitignore": b"*\n",
    "CACHEDIR.TAG": b"Signature: 8a477f597d28d172789f06886806bc55\n",
}
_OLD_LAYOUT = (*_MARKS, "editable-", "imports", "index", "libraries", "mocks")


def prepare_cache(folder: str) -> bool:
    """Make the cache's folder, and say whether it can be used."""
    try:
        write_all({os.path.join(folder, name): content for name, content in _MARKS.items()})
    except GenerationError:
        return False
    _clear_beside(folder)
    return True


def _clear_beside(folder: str) -> None:
    """Remove the files and links that older releases kept one level up, where builds see them."""
    import shutil

    with suppress(OSError), os.scandir(os.path.dirname(folder)) as entries:
        for entry in entries:
            if entry.path != folder and entry.name.startswith(_OLD_LAYOUT):
                if entry.is_dir(follow_symlinks=False):
                    shutil.rmtree(entry.path, ignore_errors=True)  # which follows no link
                else:
                    os.unlink(entry.path)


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
