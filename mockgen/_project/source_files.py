"""Refusing a source file that cannot be read, in plainer words than a parser has."""

from __future__ import annotations

import codecs
import io
import tokenize

from .errors import GenerationError, shown

LARGEST_SOURCE = 10_000_000


def refuse_oversized(path: str, size: int) -> None:
    if size > LARGEST_SOURCE:
        raise GenerationError(
            f"{shown(path)} is {size / 1e6:.0f} MB. "
            f"The limit for a source file is {LARGEST_SOURCE // 1_000_000} MB."
        )


def refuse_undecodable(path: str, source: bytes) -> None:
    advice = "Save it as UTF-8, or declare its encoding in a coding line."
    if source.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE, codecs.BOM_UTF32_BE)):
        raise GenerationError(f"{shown(path)} is saved as UTF-16 or UTF-32. Save it as UTF-8.")
    if b"\0" in source:
        raise GenerationError(f"{shown(path)} has null bytes, as UTF-16 does. Save it as UTF-8.")
    try:
        source.decode(tokenize.detect_encoding(io.BytesIO(source).readline)[0])
    except UnicodeDecodeError as error:
        line = source.count(b"\n", 0, error.start) + 1
        raise GenerationError(
            f"{shown(path)}:{line}: this is not valid {error.encoding.upper()}. {advice}"
        ) from None
    except (SyntaxError, LookupError) as error:
        raise GenerationError(f"{shown(path)}: {error}. {advice}") from None
