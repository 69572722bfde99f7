"""From bytes to text."""

from __future__ import annotations

import json
import re
from pathlib import Path

from mockgen_runtime._errors import MisuseError

from ..._project.errors import shown

__tracebackhide__ = True

_LARGEST_FILE = 50_000_000
_MARKED = {"utf-8-sig": "UTF-8", "utf-16": "UTF-16", "utf-32": "UTF-32"}  # by a BOM
# Nothing marks a code page, but Western text does not have these.
_NOT_WESTERN = re.compile(
    rb"[^\x00-\x7f\xa0]{4}"  # a word in another script
    rb"|[\xc2-\xc5][\x80-\x91\xa1-\xbf]|\xe2\x80"  # UTF-8, mixed in
    rb"|[a-z][\x80-\x84\x86-\x8c\x8e\x9f\xa1-\xa5\xb3\xb9\xbe\xbf][a-z\xe0-\xff]"  # a stray sign
)


def read_text(path: Path) -> str:
    if path.stat().st_size > _LARGEST_FILE:
        raise MisuseError(f"{shown(path)} is larger than 50 MB, the limit for a dataset.")
    content = path.read_bytes()
    marked = _MARKED.get(json.detect_encoding(content))
    try:
        text = content.decode(marked or "UTF-8")
    except UnicodeDecodeError as error:
        text = content.decode("cp1252", "replace")
        if marked or "\ufffd" in text or _NOT_WESTERN.search(content):
            line = content.count(b"\n", 0, error.start) + 1
            tried = marked or "UTF-8 or Western cp1252"
            raise MisuseError(f"{shown(path)}:{line} is not {tried}. Save it as UTF-8.") from None
    if "\0" in text:
        raise MisuseError(f"{shown(path)} is binary, or UTF-16 with no BOM. Save it as UTF-8.")
    return text.removeprefix("\ufeff").replace("\r\n", "\n").replace("\r", "\n")
