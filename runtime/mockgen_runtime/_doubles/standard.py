"""Members of the standard library's classes, completed from its stubs."""

from __future__ import annotations

import ast
from functools import partial
from typing import Any

from .._model import MISSING, Member, Signature, parameters_of, without_receiver
from .._read import (
    Declared,
    Definition,
    attribute_hint,
    decorator_names,
    function_from,
    plain_result,
    stubbed_definitions,
)
from .._types import Later, is_awaitable
from .declarations import DEFAULT


def as_stubbed(member: Member, target: type, lacks_parameters: bool) -> Member | None:
    """None if it takes the generator to understand the stubs."""
    if member.overloads or member.signature.returns is not MISSING:
        return None
    owner, written = stubbed_definitions(target, member.name)
    results = {ast.unparse(each.returns) if each.returns else "" for each in written}
    if not written:
        return None
    if lacks_parameters:
        is_async = isinstance(written[0], ast.AsyncFunctionDef)
        if written[1:] or is_async or any(is_awaitable(each, {}) for each in results):
            return None
        ask_checker = member.ask_checker
        member = Member(_signature(written[0]), {})
        member.ask_checker = ask_checker
    member.signature.returns = Later(partial(plain_result, owner, written))
    member.returns_none = results == {"None"} or member.has_no_result
    return member


def standard_hint(declared: Declared, target: type) -> Any:
    """The type of an attribute, or MISSING."""
    if (hint := attribute_hint(declared)) is not MISSING:
        return hint
    owner, written = stubbed_definitions(target, declared.name)
    return plain_result(owner, [each for each in written if "property" in decorator_names(each)])


def _signature(node: Definition) -> Signature:
    parameters = [
        p._replace(default=DEFAULT) if p.default is ... else p
        for p in parameters_of(function_from(node, {}))
    ]
    is_static = "staticmethod" in decorator_names(node)
    return Signature(node.name, parameters if is_static else without_receiver(parameters))
