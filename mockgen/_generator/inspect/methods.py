"""Methods: plain, decorated, overloaded, or assigned in a class body."""

from __future__ import annotations

from dataclasses import replace
from itertools import compress

from mypy import nodes
from mypy import types as t

from ..model import ANY, Binding, Kind, Method, Parameter, Signature
from .declaration import Declaration, function_of
from .signatures import SignatureReader, agrees, applies, outline, receiver_type
from .syntax import FunctionSyntax


def read_method(declared: Declaration, reader: SignatureReader) -> Method:
    node = declared.node
    binding = binding_of(node)
    if isinstance(node, nodes.OverloadedFuncDef) and isinstance(node.type, t.Overloaded):
        return _overloaded(declared, node, node.type, reader)
    function = function_of(node)
    assert function
    decorated = t.get_proper_type(node.var.type) if isinstance(node, nodes.Decorator) else None
    if isinstance(decorated, t.Overloaded) and not decorated.is_type_obj():
        return assigned_method(declared, decorated, reader, binding)
    type_ = _effective(declared.undecorated(function), decorated, binding)
    definition = next((each for each in declared.definitions if agrees(type_, each)), None)
    return Method(
        declared.name, binding, reader.read(type_, definition, binding, _is_async(function))
    )


def assigned_method(
    declared: Declaration, type_: t.FunctionLike, reader: SignatureReader, binding: Binding
) -> Method:
    """A method that is known by its type alone, such as `close = Other.close`."""
    signatures = [reader.read(item, None, binding, False) for item in type_.items]
    if len(signatures) == 1:
        return Method(declared.name, binding, signatures[0])
    return Method(declared.name, binding, None, _in_one_style(signatures, None))


def binding_of(node: nodes.Node) -> Binding:
    # Where only some overloads take `self`, a decorator serves both. A mock is an instance.
    if isinstance(node, nodes.OverloadedFuncDef) and "instance" in map(binding_of, node.items):
        return "instance"
    function = function_of(node)
    if function is None:
        return "instance"
    if function.is_class:
        return "class"
    # One with no room for a receiver can only be called through its class.
    has_room = function.arg_kinds and not function.arg_kinds[0].is_named(star=True)
    has_room = has_room or function.arg_kinds[:1] == [nodes.ARG_STAR]
    return "instance" if has_room and not function.is_static else "static"


def _is_async(function: nodes.FuncDef) -> bool:
    return function.is_coroutine and not function.is_async_generator


def _effective(
    plain: t.CallableType, decorated: t.ProperType | None, binding: Binding
) -> t.CallableType:
    """What decorators made of a function. What they leave open is taken from the `def`."""
    if not isinstance(decorated, t.CallableType) or decorated.is_type_obj():
        return plain
    is_open = decorated.arg_kinds == [nodes.ARG_STAR, nodes.ARG_STAR2] and all(
        isinstance(t.get_proper_type(each), t.AnyType) for each in decorated.arg_types
    )
    if not is_open and (binding == "static" or receiver_type(decorated, binding)):
        return decorated
    if isinstance(t.get_proper_type(decorated.ret_type), t.AnyType):
        return plain
    return plain.copy_modified(ret_type=decorated.ret_type)


def _overloaded(
    declared: Declaration,
    node: nodes.OverloadedFuncDef,
    type_: t.Overloaded,
    reader: SignatureReader,
) -> Method:
    binding = binding_of(node)
    written: list[FunctionSyntax | None]
    written = [each for each in declared.definitions if "overload" in each["decorators"]]
    if len(written) != len(type_.items):
        written = [None] * len(type_.items)
    functions = [function_of(item) for item in node.items]
    asynchronous = [bool(function and _is_async(function)) for function in functions]
    if len(asynchronous) != len(type_.items):
        asynchronous = [all(asynchronous)] * len(type_.items)
    items = list(zip(type_.items, written, asynchronous, strict=True))
    if len(node.items) == len(items):
        items = list(compress(items, (binding_of(part) == binding for part in node.items)))
    # Libraries serve a sync and an async class from one mixin by overloading on `self`.
    usable = [item for item in items if applies(item[0], binding, declared.instance)] or items
    overloads = [reader.read(item, each, binding, is_async) for item, each, is_async in usable]
    implementation = _implementation(declared, function_of(node.impl), binding)
    if len(overloads) == 1:
        only = overloads[0]
        if implementation is None or _outline(only) == _outline(implementation):
            known = (implementation or only).parameters
            parameters = (
                replace(p, default=p.default and other.default)
                for p, other in zip(only.parameters, known, strict=True)
            )
            return Method(declared.name, binding, replace(only, parameters=tuple(parameters)))
    styled = _in_one_style(overloads, implementation)
    if implementation and implementation.style == "plain" and styled[0].style != "plain":
        implementation = replace(implementation, style="awaitable")
    return Method(declared.name, binding, implementation, styled)


def _outline(signature: Signature) -> list[tuple[str, Kind, bool]]:
    return [(p.name, p.kind, p.default is None) for p in signature.parameters]


def _in_one_style(
    overloads: list[Signature], implementation: Signature | None
) -> tuple[Signature, ...]:
    """One function is awaited always or never. If overloads disagree, stubs give awaitables."""
    is_async = implementation is not None and implementation.style == "async"
    if is_async or all(each.style != "plain" for each in overloads):
        return tuple(overloads)
    return tuple(
        replace(each, style="plain", result=each.returns) if each.style == "awaitable" else each
        for each in overloads
    )


def _implementation(
    declared: Declaration, function: nodes.FuncDef | None, binding: Binding
) -> Signature | None:
    """The parameters that the real method takes. Their types are nothing that callers see."""
    if function is None:
        return None
    type_ = declared.undecorated(function)
    last = declared.definitions[-1] if declared.definitions else None
    whole = outline(type_, last)
    has_receiver = receiver_type(type_, binding) is not None
    return Signature(
        tuple(
            Parameter(n, kind, (ANY,), (ANY,), default) for n, kind, default in whole[has_receiver:]
        ),
        (ANY,),
        (ANY,),
        "async" if _is_async(function) else "plain",
        positional_receiver=binding != "static"
        and (not has_receiver or whole[0][1] == Kind.POSITIONAL_ONLY),
    )
