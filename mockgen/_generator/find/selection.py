"""Which classes of one module get a mock, under what names, and what the header records."""

from __future__ import annotations

from fnmatch import fnmatchcase
from typing import NamedTuple

from ..._project.errors import GenerationError
from ..._project.settings import Filter, Settings
from ..._project.targets import Target
from ..choices import Candidate, Choice


class Request:
    """What is asked of one module. `whole` are the targets that ask for all its public classes."""

    def __init__(self) -> None:
        self.whole: set[Target] = set()
        self.named: set[str] = set()
        self.held: set[str] = set()  # classes that only the file's own header asks for
        self.is_listed = False  # by the command line, the config or a test

    @property
    def classes(self) -> set[str] | None:
        """All that are asked for, unless that is up to what the module has."""
        return None if self.whole else self.named | self.held

    def hold(self, target: Target) -> None:
        if target.qualname:
            self.held.add(target.qualname)
        else:
            self.whole.add(target)


class Selection(NamedTuple):
    choices: list[Choice]
    names: dict[str, str]  # of the mock of each class
    targets: list[str]
    skipped: list[tuple[str, str]]
    gone: list[str]


def select(
    module: str, request: Request, candidates: list[Candidate], settings: Settings
) -> Selection:
    given = settings.given_filter
    mockable = {each.qualname: each for each in candidates if each.is_mockable}
    implied, skipped = set(), []
    for each in candidates if request.whole else ():
        reason = each.skipped
        if not all(_passes(f, module, each.qualname) for f in (settings.configured_filter, given)):
            reason = reason or "include or exclude leaves it out"
        if each.is_public and reason is None:
            implied.add(each.qualname)
        elif each.is_public or (each.is_own and "." not in each.qualname):
            skipped.append((each.qualname, reason or "it is not public"))
    held = {name for name in request.held if _passes(given._replace(include=()), module, name)}
    chosen = implied | request.named | (held & mockable.keys())
    # A later run will not have this command line's filters, so their outcome is written down.
    whole = set() if any(given) or not implied else request.whole
    outermost = min(whole, key=lambda t: (not t.below, len(t.module)), default=None)
    listed = sorted(chosen - implied if whole else chosen)
    names = _names(module, sorted(chosen), settings.names)
    return Selection(
        _choices(names, mockable),
        names,
        [str(each) for each in (outermost, *(Target(module, name) for name in listed)) if each],
        [(name, reason) for name, reason in skipped if name not in chosen],
        sorted(held - mockable.keys()),
    )


def is_implied(module: str, candidate: Candidate, settings: Settings) -> bool:
    """Whether the config takes a class along with its whole module."""
    passes = _passes(settings.configured_filter, module, candidate.qualname)
    return passes and candidate.is_public and candidate.skipped is None


def is_excluded(module: str, settings: Settings) -> bool:
    """Whether a pattern leaves out all of a module, which then need not be read."""
    return any(
        fnmatchcase(module, pattern)
        or (pattern.endswith("*") and fnmatchcase(f"{module}.", pattern))
        for pattern in (*settings.configured_filter.exclude, *settings.given_filter.exclude)
    )


def _passes(filter_: Filter, module: str, qualname: str) -> bool:
    def matches(patterns: tuple[str, ...]) -> bool:
        names = (f"{module}.{qualname}", qualname, module)
        return any(fnmatchcase(name, pattern) for pattern in patterns for name in names)

    return (not filter_.include or matches(filter_.include)) and not matches(filter_.exclude)


def mock_name(module: str, qualname: str, custom: dict[str, str]) -> str:
    return custom.get(f"{module}.{qualname}") or f"Mock{qualname.replace('.', '')}"


def spare_name(qualname: str) -> str:
    """For a nested class whose plain name is taken."""
    return f"Mock{qualname.replace('.', '_')}"


def _names(module: str, chosen: list[str], custom: dict[str, str]) -> dict[str, str]:
    owners: dict[str, str] = {}
    # Outer classes come first, so that a nested one never takes the plain name from one of them.
    for qualname in sorted(chosen, key=lambda each: each.count(".")):
        name = mock_name(module, qualname, custom)
        if name in owners and "." in qualname:
            name = spare_name(qualname)
        if owners.setdefault(name, qualname) != qualname:
            raise GenerationError(
                f"the mocks of {module}.{owners[name]} and {module}.{qualname} would both be "
                f"called {name}. Give one another name, with `names` in [tool.mockgen]."
            )
    return {qualname: name for name, qualname in owners.items()}


def _choices(names: dict[str, str], candidates: dict[str, Candidate]) -> list[Choice]:
    by_class: dict[str, list[tuple[str, str]]] = {}
    for qualname, name in names.items():
        identity = candidates[qualname].identity
        same = by_class.setdefault(identity, [])
        same.insert(0 if identity.endswith(f".{qualname}") else len(same), (qualname, name))
    return sorted(
        Choice(*first, tuple(name for _, name in others)) for first, *others in by_class.values()
    )
