"""Which of the things that a class holds are methods, and the member for one."""

from __future__ import annotations

from functools import partial, partialmethod, singledispatchmethod
from types import BuiltinFunctionType, ClassMethodDescriptorType, FunctionType, MethodType
from typing import Any

from .._cpython import is_coroutine, is_empty, returns_no_value
from .._model import (
    ANY_PARAMETERS,
    Binding,
    Member,
    Method,
    Signature,
    Type,
    code_of,
    has_method,
    is_a,
    parameters_of,
)
from .._types import annotations_of, is_awaitable, is_protocol, signature_for
from .decorators import Decorated
from .layers import is_plain
from .overloads import applies, has_only_overloads, overloads_of
from .parameters import parameters_behind, with_defaults_of

_VAR_POSITIONAL, _VAR_KEYWORD = 0x04, 0x08


def method_of(value: Any, name: str) -> Method | None:
    """None for what is read, and not called: a property, a field or a value."""
    if is_plain(value, name) and code_of(value).co_argcount:  # most are, and this is quicker
        return Method(value, "instance", is_coroutine(code_of(value)))
    decorated = Decorated(value, name)
    if (binding := _binding(decorated)) is None:
        return None
    like = value.__func__ if is_a(value, classmethod, staticmethod) else value
    if not is_a(like, FunctionType, MethodType, partial, partialmethod):
        like = next((each for each in decorated.layers if type(each) is FunctionType), like)
    return Method(like, binding, decorated.is_async)


def _binding(decorated: Decorated) -> Binding | None:
    layers, value = decorated.layers, decorated.layers[0]
    if type(value) is FunctionType and code_of(value).co_argcount:
        return "instance"
    if is_a(value, BuiltinFunctionType, MethodType, partial):
        return "static"
    if not has_method(value, "__get__") or any(map(_is_property, layers)):
        return None
    if any(is_a(each, staticmethod) for each in layers):
        return "static"
    if any(is_a(each, classmethod, ClassMethodDescriptorType) for each in layers):
        return "class"
    if type(value) is FunctionType:
        return "instance" if code_of(value).co_flags & _VAR_POSITIONAL else "static"
    if is_a(value, partialmethod, singledispatchmethod):
        return "instance"
    if has_method(value, "__set__"):
        return None
    code = code_of(decorated.function) if decorated.function else None
    takes_more = code and (code.co_argcount > 1 or code.co_flags & (_VAR_POSITIONAL | _VAR_KEYWORD))
    # With only `self`, nothing but the name of its class tells a `hybrid_method` from a property.
    is_named_so = "method" in type(value).__name__.lower()
    return "instance" if callable(value) or takes_more or is_named_so else None


def _is_property(value: object) -> bool:
    return is_a(value, property) or "property" in type(value).__name__.lower()


def method_member(
    name: str, method: Method, owner: type | None = None, target: type | None = None
) -> Member:
    """`owner` is the class that declares it, and `target` the one that it is used on."""
    decorated = Decorated(method.like, name)
    function, has_receiver = decorated.function, method.binding != "static"
    is_partial = is_a(method.like, partial, partialmethod, MethodType)
    written = [] if is_partial else overloads_of(function, name, owner)
    if target and has_receiver:
        written = [each for each in written if applies(each.like, owner, target)] or written
    overloads = [
        signature_for(
            name,
            each.like,
            with_defaults_of(function, parameters_of(each.like)),
            has_receiver and each.binding != "static",
            owner,
            target,
        )
        for each in written
    ]
    if is_declared_only := has_only_overloads(function):
        signature, function = Signature(name, ANY_PARAMETERS), None
        is_async = bool(written) and all(each.is_coroutine for each in written)
    else:
        parameters, is_async = parameters_behind(method.like, name), method.is_coroutine
        signature = signature_for(name, function, parameters, has_receiver, owner, target)
        signature = _with_result(signature, decorated, owner) if not overloads else signature
    sources = [each.like for each in written] or ([] if decorated.manager else [function])
    return Member(
        signature,
        is_async=is_async,
        gives_awaitable=bool(target and not is_async and sources) and all(map(_promises, sources)),
        overloads=overloads,
        only_overloads=is_declared_only and bool(overloads),
        binding=method.binding,
        like=method.like,
        function=function,
        is_wrapped=decorated.is_wrapped,
    )


def _promises(function: FunctionType | None) -> bool:
    return bool(function and is_awaitable(annotations_of(function).get("return"), function))


def _with_result(signature: Signature, decorated: Decorated, owner: type | None) -> Signature:
    """With what the annotation leaves out: a context manager, or the None of an untyped `def`."""
    function, manager, written = decorated.function, decorated.manager, signature.annotations
    if function is None or (not manager and "return" in annotations_of(function)):
        return signature

    def result(declared_only: bool) -> Type | None:
        if manager:
            return decorated.result(written.get("return", declared_only))
        return Type(None) if not declared_only and _gives_nothing(function, owner) else None

    return signature.giving(result)


def _gives_nothing(function: FunctionType, owner: type | None) -> bool:
    """Whether each way out of a function returns None, and it is no mere declaration."""
    code = code_of(function)
    is_declaration = bool(owner and is_protocol(owner)) and is_empty(code)
    is_abstract = getattr(function, "__isabstractmethod__", False)
    return returns_no_value(code) and not (is_declaration or is_abstract)
