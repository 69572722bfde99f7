"""Options and config, merged into what one run goes by."""

from __future__ import annotations

import os
from collections.abc import Sequence
from typing import Any, NamedTuple

from .config import DEFAULT_OUTPUT, find_project
from .errors import GenerationError, shown
from .interpreter import OLDEST, active_interpreter, named_interpreter, parse_version
from .mypy_config import mypy_settings
from .python_files import is_module
from .roots import likely_roots, renamed_packages
from .targets import Target, is_dotted_name, parse_target
from .workspace import projects_at

CACHE = ".mockgen_cache"
# Build tools do not read the cache's own .gitignore, so its files lie below two folders that they
# skip whatever they are told to include: setuptools skips `RCS`, and the others `__pycache__`.
_NEVER_PACKAGED = ("__pycache__", "RCS")


class Options(NamedTuple):
    """What a command line or a call says. Its paths are relative to `base`."""

    base: str
    targets: Sequence[str] = ()
    output: str | None = None
    recursive: bool | None = None
    include: Sequence[str] = ()
    exclude: Sequence[str] = ()
    paths: Sequence[str] = ()
    python: str | None = None
    python_version: str | None = None
    use_cache: bool = True
    project: str | None = None  # where it is not the one around `base`


class Filter(NamedTuple):
    include: tuple[str, ...]
    exclude: tuple[str, ...]


class Settings(NamedTuple):
    """Paths are absolute."""

    root: str
    output: str
    named: tuple[Target, ...]
    configured: tuple[Target, ...]
    configured_filter: Filter
    given_filter: Filter
    names: dict[str, str]
    paths: tuple[str, ...]
    python: str
    python_version: tuple[int, int] | None
    cache: str | None
    used_in: tuple[str, ...] = ()  # as written, since they may be patterns
    renamed: tuple[tuple[str, str], ...] = ()  # the packages whose folders have other names
    # For `mock(X)`: the files of modules that no root leads to.
    sources: tuple[tuple[str, str], ...] = ()

    @property
    def says_what_to_mock(self) -> bool:
        """Whether the config does. Otherwise only the headers of the files do."""
        return bool(self.configured or self.used_in)

    def has_package(self, name: str) -> bool:
        """Whether a top-level module is the project's own."""
        is_in_a_root = any(is_module(os.path.join(root, name)) for root in self.paths)
        return is_in_a_root or name in dict(self.renamed)


def for_each_project(options: Options) -> list[Options]:
    """Several, at the top of a monorepo. Targets and paths are always about one project."""
    if options.targets or options.output or options.paths:
        return [options]
    projects = projects_at(os.path.abspath(options.base))
    return [options._replace(project=each) for each in projects] or [options]


def settings_for(options: Options) -> Settings:
    base = os.path.abspath(options.base)
    root, tools = find_project(options.project or base)
    config = tools.get("mockgen", {})
    mypy_paths, mypy_version = mypy_settings(root, tools, base)
    if options.paths or config.get("paths"):
        paths = _folders(base, options.paths) or _folders(root, config["paths"])
    else:
        paths = likely_roots(root, tools, mypy_paths)
    if options.python or "python" in config:
        python = named_interpreter(
            options.python or config["python"], base if options.python else root
        )
    else:
        python = active_interpreter(root)
    recursive = config.get("recursive", False)
    output = _absolute(root, config.get("output", DEFAULT_OUTPUT))
    named_recursive = recursive if options.recursive is None else options.recursive
    return Settings(
        root,
        _absolute(base, options.output) if options.output else output,
        _targets(options.targets, base, paths, named_recursive),
        _targets(config.get("targets", ()), root, paths, recursive or bool(options.recursive)),
        _filter(() if options.include else config.get("include", ()), config.get("exclude", ())),
        _filter(options.include, options.exclude),
        _names(config),
        paths,
        python,
        _version(options.python_version or config.get("python_version"), mypy_version),
        os.path.join(root, CACHE, *_NEVER_PACKAGED) if options.use_cache else None,
        tuple(config.get("used_in", ())),
        renamed_packages(root, tools),
    )


def _absolute(base: str, path: str) -> str:
    if "\0" in path:
        raise GenerationError(f"{path!r} is no path.")
    return os.path.abspath(os.path.join(base, os.path.expanduser(path)))


def _folders(base: str, paths: Sequence[str]) -> tuple[str, ...]:
    folders = tuple(dict.fromkeys(_absolute(base, path) for path in paths))
    for folder in folders:
        if not os.path.isdir(folder):
            raise GenerationError(f"the source root {shown(folder)} is no folder.")
    return folders


def _targets(
    texts: Sequence[str], base: str, roots: tuple[str, ...], recursive: bool
) -> tuple[Target, ...]:
    targets = (parse_target(text, base, roots) for text in texts)
    return tuple(t._replace(below=t.below or (recursive and not t.qualname)) for t in targets)


def _filter(include: Sequence[str], exclude: Sequence[str]) -> Filter:
    return Filter(*(tuple(p.replace(":", ".") for p in each) for each in (include, exclude)))


def _names(config: dict[str, Any]) -> dict[str, str]:
    names: dict[str, str] = config.get("names", {})
    for target, name in names.items():
        if "." in name or not is_dotted_name(name):
            raise GenerationError(
                f"[tool.mockgen] names: {name!r}, for {target}, is no class name."
            )
        if name in ("TYPE_CHECKING", "require_format", "annotations"):
            raise GenerationError(f"[tool.mockgen] names: generated files need the name {name}.")
    return {target.replace(":", "."): name for target, name in names.items()}


def _version(ours: str | None, mypys: str | None) -> tuple[int, int] | None:
    if ours is None:
        version = parse_version(mypys or "")
        return max(version, OLDEST) if version else None
    version = parse_version(ours)
    if version is None or version < OLDEST:
        raise GenerationError(f"the Python version must be like 3.10 or later, but is {ours!r}.")
    return version
