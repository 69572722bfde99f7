"""Whether a generated member still fits its target: a comparison of their two records."""

from __future__ import annotations

from .._model import MISSING, ClassRecord, Member, Signature, is_special


def change_in(name: str, generated: ClassRecord, real: ClassRecord) -> str | None:
    """What has happened to a member. It counts only if both records are certain of it."""
    change = _difference(generated.member(name), real.member(name))
    return change if change and generated.is_certain(name) and real.is_certain(name) else None


def _difference(old: Member | None, new: Member | None) -> str | None:
    if old is None:
        return "is new" if new and not new.name.startswith("_") else None
    if new is None:
        return "has been removed"
    if (old.kind, new.kind) == ("get", "call"):
        return "is a method now"
    if (old.kind, new.kind) == ("call", "get"):
        return "is a property now" if new.function else None
    if old.kind != "call" or old.only_overloads or new.only_overloads:
        return None
    if new.is_coroutine and not old.is_async:
        return "is async now"
    if old.is_coroutine and not new.is_async:
        return "is no longer async"
    ours, theirs = old.signature.parameters, new.signature.parameters
    # To a checker the parameters of special methods, and those named `__key`, go by position.
    by_position = is_special(old.name) or any("__" in p.name for p in (*ours, *theirs))
    one, other = (
        [(p.default is MISSING, by_position or (p.name, p.kind)) for p in each]
        for each in (ours, theirs)
    )
    return None if one == other else f"now takes {Signature('', theirs)}"
