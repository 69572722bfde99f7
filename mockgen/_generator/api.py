"""Generation for build tools."""

from __future__ import annotations

import os
from collections.abc import Sequence
from dataclasses import dataclass
from importlib import import_module
from pathlib import Path

from .._project.settings import Options

_Path = str | os.PathLike[str]


@dataclass(frozen=True, kw_only=True)
class GenerationResult:
    """
    What `generate` did. `outdated` are the files that still need writing or pruning.

        assert not generate(check=True).outdated
    """

    written: tuple[Path, ...]
    removed: tuple[Path, ...]
    unchanged: tuple[Path, ...]
    outdated: tuple[Path, ...]
    warnings: tuple[str, ...]


def generate(
    *targets: _Path,
    root: _Path = ".",
    output: _Path | None = None,
    recursive: bool | None = None,
    include: Sequence[str] = (),
    exclude: Sequence[str] = (),
    paths: Sequence[_Path] = (),
    python: _Path | None = None,
    python_version: str | None = None,
    check: bool = False,
    prune: bool = False,
    cache: bool = True,
) -> GenerationResult:
    """Do what `mockgen generate` would in the folder `root`, and print nothing.

    Bad input raises `GenerationError`.

        result = generate("shop.services", output="tests/mocks")
        print(result.written)
    """
    options = Options(
        os.fspath(root),
        _texts(targets),
        None if output is None else os.fspath(output),
        recursive,
        _texts(include),
        _texts(exclude),
        _texts(paths),
        None if python is None else os.fspath(python),
        python_version,
        cache,
    )
    # By name, or the type checker of all who import mockgen would read the generator and mypy too.
    outcome = import_module(".outcome", __package__)
    return GenerationResult(**outcome.outcome_of(options, check, prune))


def _texts(values: Sequence[_Path]) -> list[str]:
    """A lone string is one item, and not a sequence of letters."""
    return [values] if isinstance(values, str) else [os.fspath(value) for value in values]
