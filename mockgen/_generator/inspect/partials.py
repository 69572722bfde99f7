"""Methods that `functools.partialmethod` makes of other methods."""

from __future__ import annotations

from dataclasses import replace

from mypy import nodes
from mypy import types as t

from ..model import ANY_CALL, Kind, Method, Signature
from .declaration import Declaration, function_of
from .methods import read_method
from .program import Program
from .signatures import SignatureReader
from .spelling import Speller
from .syntax import CallSyntax


def is_partial_method(node: nodes.Node) -> bool:
    type_ = t.get_proper_type(node.type) if isinstance(node, nodes.Var) else None
    return isinstance(type_, t.Instance) and type_.type.has_base("functools.partialmethod")


def read_partial_method(program: Program, declared: Declaration, speller: Speller) -> Method:
    """One whose function is not a plain method of the class takes any call."""
    call = program.class_syntax(declared.owner)["calls"].get(declared.name)
    original = _original(program, declared, call) if call and not call["is_starred"] else None
    if call and original:
        method = read_method(original, SignatureReader(program, speller, original, False))
        if method.signature and not method.overloads:
            return Method(declared.name, method.binding, _applied(method.signature, call))
    return Method(declared.name, "instance", ANY_CALL)


def _original(program: Program, declared: Declaration, call: CallSyntax) -> Declaration | None:
    """The method that is named as `request` or as `Base.request`."""
    holder, _, name = call["first"].rpartition(".")
    named = (base for base in declared.owner.mro if base.name == holder.rpartition(".")[2])
    searched = [each for base in named for each in base.mro] if holder else [declared.owner]
    owner = next((base for base in searched if name in base.names), None)
    node = owner.names[name].node if owner else None
    if owner is None or node is None or function_of(node) is None:
        return None
    definitions = program.class_syntax(owner)["functions"].get(name, [])
    return Declaration(name, node, owner, declared.instance, definitions)


def _applied(signature: Signature, call: CallSyntax) -> Signature:
    """As in `inspect`, a parameter that is given by keyword leaves no position after it."""
    given = call["positional"] - 1
    parameters = []
    is_past_positions = False
    for index, p in enumerate(signature.parameters):
        if p.kind <= Kind.POSITIONAL and index < given:
            continue
        if p.kind in (Kind.POSITIONAL, Kind.KEYWORD_ONLY) and p.name in call["keywords"]:
            is_past_positions = is_past_positions or p.kind == Kind.POSITIONAL
            p = replace(p, default=call["keywords"][p.name])
        if is_past_positions and p.kind == Kind.POSITIONAL:
            p = replace(p, kind=Kind.KEYWORD_ONLY)
        if not (is_past_positions and p.kind == Kind.VAR_POSITIONAL):
            parameters.append(p)
    return replace(signature, parameters=tuple(parameters))
