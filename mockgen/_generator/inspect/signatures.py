"""From a function's type and its `def` to a signature of the model."""

from __future__ import annotations

import ast
from functools import cache
from typing import Literal

from mypy import nodes
from mypy import types as t
from mypy.erasetype import erase_typevars
from mypy.subtypes import is_subtype
from mypy.typeops import bind_self, get_all_type_vars

from ..model import (
    ANY,
    DICT,
    NO_LITERAL,
    NONE,
    STR,
    TUPLE,
    UNPACK,
    Binding,
    Kind,
    Name,
    Parameter,
    Signature,
    Spelling,
    subscript,
)
from .declaration import Declaration
from .program import Program
from .spelling import Speller
from .syntax import FunctionSyntax, literal

_KINDS = {
    nodes.ARG_POS: Kind.POSITIONAL,
    nodes.ARG_OPT: Kind.POSITIONAL,
    nodes.ARG_STAR: Kind.VAR_POSITIONAL,
    nodes.ARG_NAMED: Kind.KEYWORD_ONLY,
    nodes.ARG_NAMED_OPT: Kind.KEYWORD_ONLY,
    nodes.ARG_STAR2: Kind.VAR_KEYWORD,
}
_MANAGERS = {
    "contextlib._GeneratorContextManager": "AbstractContextManager",
    "contextlib._AsyncGeneratorContextManager": "AbstractAsyncContextManager",
}

Outline = list[tuple[str, Kind, str | None]]
"""The name, kind and default of each parameter."""


def agrees(function: t.CallableType, definition: FunctionSyntax) -> bool:
    """Whether a `def` has the parameters of this type, which a decorator may have changed."""
    declared = definition["parameters"]
    return len(declared) == len(function.arg_kinds) and all(
        _KINDS[kind] == max(written[1], Kind.POSITIONAL)
        and kind.is_optional() == (written[2] is not None)
        and (name is None or kind.is_star() or name == written[0])
        for written, kind, name in zip(
            declared, function.arg_kinds, function.arg_names, strict=True
        )
    )


def outline(function: t.CallableType, definition: FunctionSyntax | None) -> Outline:
    if definition and agrees(function, definition):
        return [(name, Kind(kind), default) for name, kind, default in definition["parameters"]]
    pairs = list(zip(function.arg_names, function.arg_kinds, strict=True))
    unnamed = [i for i, (name, kind) in enumerate(pairs) if name is None and kind.is_positional()]
    found: Outline = []
    for index, (name, kind) in enumerate(pairs):
        if name is None:
            name = {nodes.ARG_STAR: "args", nodes.ARG_STAR2: "kwargs"}.get(kind, f"arg{index}")
            while name in function.arg_names:
                name += "_"
        ours = Kind.POSITIONAL_ONLY if unnamed and index <= unnamed[-1] else _KINDS[kind]
        found.append((name, ours, NO_LITERAL if kind.is_optional() else None))
    return found


def receiver_type(function: t.CallableType, binding: Binding) -> t.ProperType | None:
    """The type of `self`, or of an instance of `cls`."""
    if binding == "static" or not function.arg_kinds or not function.arg_kinds[0].is_positional():
        return None
    receiver = t.get_proper_type(function.arg_types[0])
    if binding == "class" and isinstance(receiver, t.TypeType):
        return receiver.item
    if binding == "class" and isinstance(receiver, t.FunctionLike) and receiver.is_type_obj():
        return t.get_proper_type(receiver.items[0].ret_type)
    return receiver


def applies(function: t.CallableType, binding: Binding, instance: t.Instance) -> bool:
    """Whether some instance of the mocked class has the type that a function wants for `self`."""
    receiver = receiver_type(function, binding)
    return receiver is None or is_subtype(erase_typevars(instance), erase_typevars(receiver))


def returns_unsolvable(function: t.CallableType) -> bool:
    """Whether a function returns a type variable that no parameter settles, which mypy refuses."""
    returned = t.get_proper_type(function.ret_type)
    if isinstance(returned, t.Instance) and returned.type.fullname == "typing.Coroutine":
        returned = t.get_proper_type(returned.args[2])
    return isinstance(returned, t.TypeVarType) and returned.id in _unsettled(function)


def _unsettled(function: t.CallableType) -> set[t.TypeVarId]:
    own = {variable.id for variable in function.variables if not variable.id.is_self()}
    return own and own - {v.id for each in function.arg_types for v in get_all_type_vars(each)}


_value_of = cache(ast.literal_eval)


class SignatureReader:
    def __init__(
        self, program: Program, speller: Speller, declared: Declaration, is_exact: bool
    ) -> None:
        """`is_exact` keeps a return type that an override has to repeat, even if it is private."""
        self._program = program
        self._speller = speller
        self._declared = declared
        self._is_exact = is_exact

    def apart(self) -> SignatureReader:
        """A reader for the views alone, whose losses do not count against the member."""
        return SignatureReader(self._program, self._speller.fork(), self._declared, False)

    def _inherited(self, function: t.CallableType) -> t.CallableType:
        inherited = t.get_proper_type(self._declared.inherited(function))
        assert isinstance(inherited, t.CallableType)
        return inherited

    def bound(self, function: t.CallableType, binding: Binding) -> t.CallableType:
        """A function as the mocked class inherits it, less its receiver."""
        inherited = self._inherited(function)
        receiver = receiver_type(inherited, binding)
        if receiver is None:
            return inherited
        instance = self._declared.instance
        own = {variable.id for variable in inherited.variables}
        if isinstance(receiver, t.TypeVarType) and (receiver.id in own or receiver.id.is_self()):
            self._speller.self_variables.add(receiver.id)
        elif own & {v.id for v in get_all_type_vars(receiver)} and is_subtype(
            instance, erase_typevars(receiver)
        ):
            solved = bind_self(inherited, instance, binding == "class")
            if len(solved.arg_types) < len(inherited.arg_types):
                return solved
        return inherited.copy_modified(
            arg_types=inherited.arg_types[1:],
            arg_kinds=inherited.arg_kinds[1:],
            arg_names=inherited.arg_names[1:],
        )

    def read(
        self,
        function: t.CallableType,
        definition: FunctionSyntax | None,
        binding: Binding,
        is_async: bool,
    ) -> Signature:
        # A base's ParamSpec or TypeVarTuple may by now have turned into plain parameters.
        whole = outline(
            self._inherited(function) if self._declared.owner.type_vars else function, definition
        )
        bound = self.bound(function, binding)
        dropped = len(whole) - len(bound.arg_types)
        self._speller.declare(bound.variables)
        parameters = tuple(
            self._parameter(*each, type_, bound.unpack_kwargs)
            for each, type_ in zip(whole[dropped:], bound.arg_types, strict=True)
        )
        # The mock calls its receiver `self` or `cls`, which must not keep that from `**kwargs`.
        receiver = whole[0] if dropped else ("", Kind.POSITIONAL, None)
        is_renamed = receiver[0] != ("cls" if binding == "class" else "self")
        is_positional = binding != "static" and (
            receiver[1] == Kind.POSITIONAL_ONLY or (is_renamed and bound.is_kw_arg)
        )
        style, result = _style(bound, is_async)
        proper = t.get_proper_type(result)
        # A variable that no parameter settles is whatever the caller wants, so a stub takes any.
        unsettled = _unsettled(bound) - self._speller.self_variables
        given = self._result(erase_typevars(result, unsettled) if unsettled else result)
        returns = self._result(result) if unsettled else given
        is_narrowing = bound.type_guard or bound.type_is
        if style == "awaitable" or (style == "plain" and (is_narrowing or self._is_exact)):
            returns = (
                NONE if returns == NONE and style == "plain" else self._speller.returned(bound)
            )
        never_returns = isinstance(proper, t.UninhabitedType) and style != "awaitable"
        return Signature(
            parameters, returns, given, style, never_returns, is_positional, self._keywords(bound)
        )

    def _keywords(self, function: t.CallableType) -> tuple[str, ...] | None:
        packed = t.get_proper_type(function.arg_types[-1]) if function.unpack_kwargs else None
        if not isinstance(packed, t.TypedDictType):
            return None
        home = packed.fallback.type.module_name
        return (
            None
            if self._program.syntax(home)["has_extra_items"]
            else tuple(map(literal, packed.items))
        )

    def _result(self, type_: t.Type) -> Spelling:
        proper = t.get_proper_type(type_)
        if isinstance(proper, t.NoneType):
            return NONE  # and not an alias of it: the runtime goes by this word
        if isinstance(proper, t.Instance) and proper.type.fullname in _MANAGERS:
            public = Name("contextlib", _MANAGERS[proper.type.fullname])
            return subscript(public, self._speller.spell(proper.args[0]))
        return self._speller.spell(type_)

    def _parameter(
        self, name: str, kind: Kind, default: str | None, type_: t.Type, unpacks: bool
    ) -> Parameter:
        spelled = packed = self._speller.spell(type_)
        item = (ANY,) if isinstance(type_, t.ParamSpecType) else spelled
        if kind == Kind.VAR_POSITIONAL:
            more = [] if isinstance(type_, t.UnpackType) else [("...",)]
            packed = subscript(TUPLE, item, *more)
        elif kind == Kind.VAR_KEYWORD and unpacks and spelled[0] not in (ANY, DICT):
            spelled = subscript(UNPACK, spelled)
        elif kind == Kind.VAR_KEYWORD:
            spelled = (ANY,) if unpacks else spelled
            packed = subscript(DICT, (STR,), (ANY,) if unpacks else item)
        if default not in (None, NO_LITERAL) and not self._fits(str(default), type_):
            default = NO_LITERAL
        return Parameter(name, kind, spelled, packed, default)

    def _fits(self, default: str, wanted: t.Type) -> bool:
        value = _value_of(default)
        if value is None:
            return is_subtype(t.NoneType(), wanted)
        info = self._program.trees["builtins"].names[type(value).__name__].node
        assert isinstance(info, nodes.TypeInfo)
        given: t.Type = t.Instance(info, [])
        if value == ():
            given = t.TupleType([], t.Instance(info, [t.UninhabitedType()]))
        elif isinstance(value, (int, str)):
            given = t.LiteralType(value, t.Instance(info, []))
        return is_subtype(given, wanted)


def _style(
    function: t.CallableType, is_async: bool
) -> tuple[Literal["plain", "async", "awaitable"], t.Type]:
    """How a function is called, and what a call gives once it is awaited."""
    returned = t.get_proper_type(function.ret_type)
    name = returned.type.fullname if isinstance(returned, t.Instance) else ""
    if isinstance(returned, t.Instance) and name in ("typing.Coroutine", "typing.Awaitable"):
        return "async" if is_async else "awaitable", returned.args[-1]
    if isinstance(returned, t.Instance) and name == "types.CoroutineType" and is_async:
        return "async", returned.args[-1]
    return "async" if is_async and isinstance(returned, t.AnyType) else "plain", function.ret_type
