"""From mypy's types to the way an author would write them."""

from __future__ import annotations

import ast
from collections.abc import Sequence
from typing import Any

from mypy import types as t
from mypy.erasetype import erase_typevars
from mypy.nodes import ARG_POS, ARG_STAR, TypeInfo
from mypy.options import INCOMPLETE_FEATURES
from mypy.subtypes import is_subtype

from ..model import (
    ANY,
    DICT,
    NONE,
    SELF,
    STR,
    TUPLE,
    UNPACK,
    Name,
    Spelling,
    Variable,
    joined,
    subscript,
)
from .program import Program
from .public_names import PublicNames
from .syntax import literal

_TYPE = Name("builtins", "type")
_LITERAL = Name("typing", "Literal")
_CALLABLE = Name("collections.abc", "Callable")
_ELLIPSIS: Spelling = ("...",)
_ANY_CALLABLE = subscript(_CALLABLE, _ELLIPSIS, (ANY,))
_LONGEST_EXPANSION = 40  # pieces; a longer private alias is better left under its name
_DEEPEST = 60


class Speller:
    """Spells the types of one member. `losses` says where `Any` had to stand for something."""

    def __init__(
        self,
        program: Program,
        names: PublicNames,
        variables: dict[t.TypeVarId, Variable] | None = None,
        owner: str = "",
    ) -> None:
        self.variables = dict(variables or {})
        self.self_variables: set[t.TypeVarId] = set()
        self.allows_new_variables = True
        self.is_inferred = False  # then an error means that no one ever said what the type is
        self.is_disputed = False  # checkers read one of the types in different ways
        self.losses: list[str] = []
        self._program = program
        self._names = names
        self._owner = owner
        self._expanding: list[str] = []
        self._depth = 0

    def fork(self) -> Speller:
        return Speller(self._program, self._names, self.variables, self._owner)

    def spell(self, type_: t.Type) -> Spelling:
        if self._depth > _DEEPEST:
            return self.lose(f"its type is nested more than {_DEEPEST} deep")
        self._depth += 1
        try:
            for kind, method in _METHODS:
                if isinstance(type_, kind):
                    spelling: Spelling = getattr(self, method)(type_)
                    return spelling
            return self.lose("its type could not be worked out")
        finally:
            self._depth -= 1

    def declare(self, variables: Sequence[t.TypeVarLikeType]) -> None:
        """A default is kept only where no variable without one follows, as checkers demand."""
        fresh = [v for v in variables if not self._is_self(v) and v.id not in self.variables]
        for index, variable in enumerate(fresh):
            self._define(variable, all(later.has_default() for later in fresh[index:]))

    def lose(self, why: str, instead: Spelling = (ANY,)) -> Spelling:
        self.losses.append(why)
        return instead

    def _is_self(self, variable: t.TypeVarLikeType) -> bool:
        return variable.id.is_self() or variable.id in self.self_variables

    def _define(self, variable: t.TypeVarLikeType, with_default: bool) -> None:
        # All are declared invariant, since a stub both takes and gives its values.
        original = variable.name.rpartition(".")[2]
        taken = {each.name for each in self.variables.values()}
        name = original.removesuffix("_co").removesuffix("_contra")
        name = original if name in taken or not name.strip("_") else name
        while name in taken:
            name += f"_{self._owner.strip('_')}"
        default = self.spell(variable.default) if with_default else ()
        origin = variable.fullname.rpartition(".")[0] or variable.id.namespace
        if isinstance(variable, t.TypeVarType):
            constraints = tuple(self.spell(erase_typevars(each)) for each in variable.values)
            bound = self.spell(erase_typevars(variable.upper_bound))
            bound = () if bound == (Name("builtins", "object"),) or constraints else bound
            made = Variable(name, "TypeVar", bound, constraints, default, origin)
        elif isinstance(variable, t.ParamSpecType):
            default = _ELLIPSIS if default == (ANY,) else default
            made = Variable(name, "ParamSpec", default=default, origin=origin)
        else:
            made = Variable(name, "TypeVarTuple", default=default, origin=origin)
        self.variables[variable.id] = made

    def _variable(self, variable: t.TypeVarLikeType) -> Spelling:
        if self._is_self(variable):
            return (SELF,)
        if variable.id not in self.variables:
            if not self.allows_new_variables:
                instead = _ELLIPSIS if isinstance(variable, t.ParamSpecType) else (ANY,)
                return self.lose(f"the type variable {variable.name} has no meaning here", instead)
            self._define(variable, False)
        return (self.variables[variable.id],)

    def _param_spec(self, spec: t.ParamSpecType) -> Spelling:
        name = self._variable(spec)
        if spec.flavor != t.ParamSpecFlavor.BARE:
            if name == _ELLIPSIS:
                return (ANY,)
            return (*name, ".args" if spec.flavor == t.ParamSpecFlavor.ARGS else ".kwargs")
        return self._concatenated(spec.prefix.arg_types, name)

    def _concatenated(self, first: Sequence[t.Type], rest: Spelling) -> Spelling:
        if not first:
            return rest
        return subscript(Name("typing", "Concatenate"), *map(self.spell, first), rest)

    def _alias(self, use: t.TypeAliasType) -> Spelling:
        alias = use.alias
        assert alias
        home = self._names.home(alias)
        name = self._names.of(alias)
        if home == "typing" and alias.no_args:
            name = None
        elif self._program.is_rebound(home, alias.name):
            name, self.is_disputed = None, True  # pyright takes such an alias for a variable
        is_public = not alias.name.startswith("_") and not self._program.is_standard(home)
        if not (name and (is_public or use.is_recursive)):
            if self._expanding.count(alias.fullname) > 2:
                return self.lose(f"the recursive alias {alias.name} cannot be imported")
            self._expanding.append(alias.fullname)
            expanded = self.spell(t.get_proper_type(use))
            self._expanding.pop()
            if not name or len(expanded) <= _LONGEST_EXPANSION or self._program.is_standard(home):
                return expanded
        return subscript(name, *self._arguments(alias.alias_tvars, use.args))

    def _any(self, type_: t.AnyType) -> Spelling:
        source = type_.source_any or type_
        if source.type_of_any in (t.TypeOfAny.from_unimported_type, t.TypeOfAny.from_error):
            self._program.note_missing()
        if source.type_of_any == t.TypeOfAny.from_unimported_type:
            name = (source.missing_import_name or "").rpartition(".")[2]
            return self.lose(f"the import of {name or 'its type'} cannot be resolved")
        if source.type_of_any == t.TypeOfAny.from_error and not self.is_inferred:
            return self.lose("its type is not valid, or names something undefined")
        return (ANY,)

    def _none(self, type_: t.NoneType) -> Spelling:
        return NONE

    def _never(self, type_: t.UninhabitedType) -> Spelling:
        return (ANY,) if type_.ambiguous else (Name("typing", "NoReturn"),)

    def _instance(self, instance: t.Instance) -> Spelling:
        info = instance.type
        if info.fullname == "builtins.function":
            return _ANY_CALLABLE
        if info.fullname == "builtins.tuple":
            return subscript(TUPLE, self.spell(instance.args[0]), _ELLIPSIS)
        name = self._names.of(info)
        if name is None:
            return self.lose(f"{info.name.partition('@')[0]} cannot be imported")
        return subscript(name, *self._arguments(info.defn.type_vars, self._needed(info, instance)))

    def _needed(self, info: TypeInfo, instance: t.Instance) -> list[t.Type]:
        """The standard library gains defaulted type parameters over time, so those are left out."""
        arguments = list(instance.args)
        if self._program.is_standard(info.module_name) and not info.has_type_var_tuple_type:
            while arguments and (variable := info.defn.type_vars[len(arguments) - 1]).has_default():
                default = variable.default
                if isinstance(default, t.TypeVarType) and default.name in info.type_vars:
                    default = instance.args[info.type_vars.index(default.name)]
                if default != arguments[-1]:
                    break
                arguments.pop()
        return arguments

    def _arguments(
        self, variables: Sequence[t.TypeVarLikeType], arguments: Sequence[t.Type]
    ) -> list[Spelling]:
        if any(isinstance(variable, t.TypeVarTupleType) for variable in variables):
            return [self.spell(argument) for argument in arguments] or [("()",)]
        return [self._argument(*pair) for pair in zip(variables, arguments, strict=False)]

    def _argument(self, variable: t.TypeVarLikeType, argument: t.Type) -> Spelling:
        spelling = self.spell(argument)
        if isinstance(variable, t.ParamSpecType):
            return _ELLIPSIS if spelling == (ANY,) else spelling
        if isinstance(variable, t.TypeVarType) and not _satisfies(argument, variable):
            return self.lose(f"a type argument does not fit the variable {variable.name}")
        return spelling

    def _union(self, union: t.UnionType) -> Spelling:
        parts: list[Spelling] = []
        values: list[Spelling] = []  # of the run of literals that `parts` ends with
        for item in t.flatten_nested_unions(union.items, handle_type_alias_type=False):
            part = self.spell(item)
            if isinstance(item, t.LiteralType) and part[0] == _LITERAL:
                del parts[len(parts) - bool(values) :]
                values.append(part[2:-1])
                parts.append(subscript(_LITERAL, *values))
            elif part not in parts:
                values = []
                parts.append(part)
        return joined(" | ", parts) or (Name("typing", "NoReturn"),)

    def _literal(self, type_: t.LiteralType) -> Spelling:
        value: Any = type_.value
        if type_.is_enum_literal():
            name = self._names.of(type_.fallback.type)
            if name is None or not value.isidentifier():
                return self.spell(type_.fallback)
            return subscript(_LITERAL, (*name, f".{value}"))
        if isinstance(value, str):
            if type_.fallback.type.fullname == "builtins.bytes":
                value = _bytes_value(value)
            return subscript(_LITERAL, (literal(value),))
        if isinstance(value, int):
            return subscript(_LITERAL, (str(value),))
        if isinstance(value, float):
            return self.spell(type_.fallback)
        module, _, name = value.fullname.rpartition(".")  # a sentinel
        if module not in self._program.trees:
            return self.lose(f"the sentinel {name} cannot be imported")
        return (Name(module, name, self._program.is_untyped(module)),)

    def _tuple(self, type_: t.TupleType) -> Spelling:
        if type_.partial_fallback.type.fullname != "builtins.tuple":
            return self.spell(type_.partial_fallback)
        return subscript(TUPLE, *([self.spell(item) for item in type_.items] or [("()",)]))

    def _typed_dict(self, type_: t.TypedDictType) -> Spelling:
        if type_.is_anonymous():
            instead = subscript(DICT, (STR,), (ANY,))
            return self.lose("its TypedDict has no name", instead)
        return self.spell(type_.fallback)

    def _type(self, type_: t.TypeType) -> Spelling:
        is_form = getattr(type_, "is_type_form", False)
        if is_form and "TypeForm" in INCOMPLETE_FEATURES:
            return self.lose("TypeForm is experimental in this version of mypy")
        head = Name("typing_extensions", "TypeForm") if is_form else _TYPE
        item = self.spell(type_.item)
        return subscript(head, (ANY,) if item[0] == _CALLABLE and not is_form else item)

    def _unpack(self, type_: t.UnpackType) -> Spelling:
        inner = self.spell(type_.type)
        return subscript(UNPACK, subscript(TUPLE, inner, _ELLIPSIS) if inner == (ANY,) else inner)

    def _function(self, function: t.FunctionLike) -> Spelling:
        if function.is_type_obj():
            made = erase_typevars(
                function.items[0].ret_type, {v.id for v in function.items[0].variables}
            )
            return subscript(_TYPE, self.spell(made))
        if not isinstance(function, t.CallableType):
            return self.lose("an overloaded function has no type to write", _ANY_CALLABLE)
        return subscript(_CALLABLE, self._parameters(function), self.returned(function))

    def returned(self, function: t.CallableType) -> Spelling:
        for name, narrowed in (("TypeGuard", function.type_guard), ("TypeIs", function.type_is)):
            if narrowed is not None:
                return subscript(Name("typing_extensions", name), self.spell(narrowed))
        return self.spell(function.ret_type)

    def _parameters(self, function: t.CallableType | t.Parameters) -> Spelling:
        types, kinds = function.arg_types, function.arg_kinds
        if len(types) > 1 and kinds[-2] == ARG_STAR and set(kinds[:-2]) <= {ARG_POS}:
            star = t.get_proper_type(types[-2])
            if isinstance(star, t.ParamSpecType):
                return self._concatenated(types[:-2], self._variable(star))
            if all(isinstance(t.get_proper_type(each), t.AnyType) for each in types[-2:]):
                return self._concatenated(types[:-2], _ELLIPSIS)
        if all(
            kind == ARG_POS or isinstance(type_, t.UnpackType)
            for kind, type_ in zip(kinds, types, strict=True)
        ):
            return ("[", *joined(", ", [self.spell(each) for each in types]), "]")
        return self.lose("Callable cannot express the parameters of its function", _ELLIPSIS)


def _satisfies(argument: t.Type, variable: t.TypeVarType) -> bool:
    """A library may have silenced this error in its own code, but a mock would raise it anew."""
    if not variable.values:
        return is_subtype(argument, erase_typevars(variable.upper_bound))
    proper = t.get_proper_type(argument)
    choices = proper.values if isinstance(proper, t.TypeVarType) else [proper]
    return bool(choices) and all(
        any(is_subtype(choice, value) for value in variable.values) for choice in choices
    )


def _bytes_value(text: str) -> bytes:
    """mypy keeps a bytes literal as its `repr`, less the quotes, of either kind."""
    value: bytes = ast.literal_eval(f"b'''{text} '''" if "'''" not in text else f'b"{text} "')
    return value[:-1]


_METHODS: list[tuple[type, str]] = [
    (t.TypeAliasType, "_alias"),
    (t.Instance, "_instance"),
    (t.UnionType, "_union"),
    (t.NoneType, "_none"),
    (t.AnyType, "_any"),
    (t.ParamSpecType, "_param_spec"),
    (t.TypeVarLikeType, "_variable"),
    (t.FunctionLike, "_function"),
    (t.Parameters, "_parameters"),
    (t.LiteralType, "_literal"),
    (t.TupleType, "_tuple"),
    (t.TypedDictType, "_typed_dict"),
    (t.TypeType, "_type"),
    (t.UnpackType, "_unpack"),
    (t.UninhabitedType, "_never"),
]
