"""The heading of a `def`, on one line or on several."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace

from ..model import ANY_CALL, NO_LITERAL, Kind, Signature, Spelling
from . import vocabulary as v
from .names import Scope
from .prepared import Heading

_WIDEST = 92  # with the deepest indentation, 100 columns
_STARS = {Kind.VAR_POSITIONAL: "*", Kind.VAR_KEYWORD: "**"}


def receiver_name(wanted: str, signature: Signature) -> str:
    while any(p.name == wanted for p in signature.parameters):
        wanted = f"_{wanted}" if wanted.isalpha() else f"{wanted}_"
    return wanted


def takes_any_keyword(signature: Signature) -> bool:
    return any(p.kind == Kind.VAR_KEYWORD for p in signature.parameters)


def any_call(overloads: Sequence[Signature]) -> Signature:
    """An implementation for overloads that have none."""
    styles = {overload.style for overload in overloads}
    return replace(
        ANY_CALL,
        style="plain" if "plain" in styles else "async" if styles == {"async"} else "awaitable",
        positional_receiver=any(
            (each.positional_receiver and takes_any_keyword(each))
            or receiver_name("self", each) != "self"
            for each in overloads
        ),
    )


def overloads_for(implementation: Signature, overloads: Sequence[Signature]) -> list[Signature]:
    """Checkers hold overloads to their implementation even in how the receiver can be passed."""
    if not implementation.positional_receiver:
        return list(overloads)
    return [replace(each, positional_receiver=True) for each in overloads]


def heading(
    name: str,
    receiver: str | None,
    signature: Signature,
    returns: Spelling,
    scope: Scope,
    *,
    decorators: Sequence[str] = (),
    comment: str = "",
    is_async: bool = False,
    has_body: bool = False,
    has_defaults: bool = True,
) -> Heading:
    """One with a single parameter is never wrapped, so that its diff stays small."""
    keyword = "async def" if is_async else "def"

    def default(written: str) -> str:
        if written == NO_LITERAL and has_body:
            return scope.name(v.DEFAULT)
        return written if has_defaults else NO_LITERAL

    parameters = _parameters(receiver, signature, scope, default)
    returned = scope.text(returns)
    line = f"{keyword} {name}({', '.join(parameters)}) -> {returned}:{'' if has_body else ' ...'}"
    is_wrapped = len(line) > _WIDEST and len(signature.parameters) > 1
    return Heading(decorators, keyword, name, parameters, returned, comment, is_wrapped)


def _parameters(
    receiver: str | None, signature: Signature, scope: Scope, default: Callable[[str], str]
) -> list[str]:
    items = [receiver] if receiver else []
    is_positional = bool(receiver and signature.positional_receiver)
    previous = Kind.POSITIONAL_ONLY if is_positional else Kind.POSITIONAL
    for p in signature.parameters:
        if previous == Kind.POSITIONAL_ONLY != p.kind:
            items.append("/")
        if p.kind == Kind.KEYWORD_ONLY and previous < Kind.VAR_POSITIONAL:
            items.append("*")
        value = "" if p.default is None else f" = {default(p.default)}"
        items.append(f"{_STARS.get(p.kind, '')}{p.name}: {scope.text(p.type)}{value}")
        previous = p.kind
    if previous == Kind.POSITIONAL_ONLY:
        items.append("/")
    return items


def ignoring(mypy: str = "", pyright: str = "", ty: str = "") -> str:
    """Each checker reads its own comment. `unused-ignore` is for the versions that need none."""
    comments = [f"type: ignore[{mypy}, unused-ignore]"] if mypy else []
    comments += [f"pyright: ignore[{pyright}]"] if pyright else []
    comments += [f"ty: ignore[{ty}, unused-ignore-comment]"] if ty else []
    return "".join(f"  # {comment}" for comment in comments)
