"""Whether checkers will accept a mock that declares a member again.

They hold an override to every base class. So a fault that a library has silenced in its own code,
or that its lack of annotations hides, would come back as an error in the generated file.
"""

from __future__ import annotations

from itertools import permutations

from mypy import nodes, operators
from mypy import types as t
from mypy.maptype import map_instance_to_supertype
from mypy.subtypes import find_member, is_equivalent, is_subtype

from ..model import SELF, Attribute, Kind, Member, Method, Signature, Spelling
from .declaration import UNKNOWN, Declaration, function_of, is_property
from .methods import binding_of
from .signatures import returns_unsolvable

# Decorators that leave a function's type as it is, in every checker.
_NEUTRAL = frozenset(
    """abstractmethod abstractproperty abstractclassmethod abstractstaticmethod classmethod
    staticmethod property setter deleter overload override""".split()
)
# mypy holds these to their forward operators.
_PAIRED_OPERATORS = {*operators.inplace_operator_methods, *operators.reverse_op_method_set} - {
    f"__{name}__" for name in ("eq", "ne", "lt", "le", "gt", "ge")
}
_UNCOMPARED = {"__init__", "__new__", "__init_subclass__", "__replace__", "__slots__"}


def can_override(declared: Declaration, member: Member) -> bool:
    node = declared.node
    if getattr(node, "is_final", False) or declared.decorators - _NEUTRAL:
        return False
    if any(each["has_literal_string"] for each in declared.definitions):
        return False
    if not _fits_with_another_self(declared, member):
        return False
    if isinstance(node, nodes.Var):
        is_plain = not (node.is_inferred or node.is_property or declared.is_implicit)
        return is_plain and _fits_bases(declared)
    if not declared.definitions or declared.name in _PAIRED_OPERATORS:
        return False
    if isinstance(member, Method):
        return _is_plain_method(declared, member) and _fits_bases(declared)
    has_getter = "property" in declared.decorators and "classmethod" not in declared.decorators
    getter = function_of(node)
    if getter is None or getter.is_coroutine:
        return False
    return has_getter and not _has_typed_receiver(declared) and _fits_bases(declared)


def _fits_with_another_self(declared: Declaration, member: Member) -> bool:
    """pyright reads `Self` as the base in the base, and as the mock in the mock."""
    if declared.owner.is_protocol or declared.owner.self_type is None:
        return True
    if isinstance(member, Attribute) and SELF in (member.written or ()):
        return False
    name, instance = declared.name, declared.instance
    new, old = (find_member(name, instance, each) for each in (_mock_of(instance), instance))
    return new is not None and old is not None and is_subtype(new, old)


def _mock_of(instance: t.Instance) -> t.Type:
    """Stands for some subclass."""
    return t.TypeVarType("Mock", "Mock", t.TypeVarId(-1, namespace="mock"), [], instance, UNKNOWN)


def _has_typed_receiver(declared: Declaration) -> bool:
    is_static = binding_of(declared.node) == "static"
    return not is_static and any(each["has_typed_receiver"] for each in declared.definitions)


def _is_plain_method(declared: Declaration, method: Method) -> bool:
    function = function_of(declared.node)
    assert function
    if method.binding == "static" and not function.is_static:
        return False
    if method.binding != "static" and not function.arg_kinds[0].is_positional():
        return False
    parameters = method.signature.parameters if method.signature else ()
    if any(_has_self_argument(p.type) for p in parameters):
        return False
    type_ = getattr(declared.node, "type", None) or function.type
    if isinstance(type_, t.FunctionLike) and any(map(returns_unsolvable, type_.items)):
        return False
    if isinstance(type_, t.Overloaded) and any(
        is_subtype(one, other, ignore_pos_arg_names=True)
        for one, other in permutations(type_.items, 2)
    ):
        return False
    return not _has_typed_receiver(declared)


def _has_self_argument(type_: Spelling) -> bool:
    """In `QuerySet[Self]`, pyright can take `Self` for the base in one class and not the other."""
    return SELF in type_ and "[" in type_[: type_.index(SELF)]


def is_implemented_soundly(method: Method) -> bool:
    """Whether checkers would let a method's implementation stand behind its overloads."""
    implementation = method.signature
    return implementation is None or all(
        _covers(implementation, each) and (each.style != "plain" or implementation.style != "async")
        for each in method.overloads
    )


def _covers(implementation: Signature, overload: Signature) -> bool:
    """Whether checkers agree that an implementation takes every call that an overload allows."""
    ours = implementation.parameters
    kinds = {p.kind for p in ours}
    positional = [p for p in ours if p.kind <= Kind.POSITIONAL]
    by_name = {p.name: p for p in ours if p.kind in (Kind.POSITIONAL, Kind.KEYWORD_ONLY)}
    filled = set()
    for index, p in enumerate(overload.parameters):
        if p.kind in (Kind.VAR_POSITIONAL, Kind.VAR_KEYWORD):
            needs: set[Kind] = {p.kind}
            partner = None
        elif p.kind == Kind.KEYWORD_ONLY:
            needs = {Kind.VAR_KEYWORD}
            partner = by_name.get(p.name)
        else:
            needs = {Kind.VAR_POSITIONAL, *[Kind.VAR_KEYWORD] * (p.kind == Kind.POSITIONAL)}
            partner = positional[index] if index < len(positional) else None
            if p.kind == Kind.POSITIONAL and by_name.get(p.name) is not partner:
                return False
        if partner is None and not needs <= kinds:
            return False
        if partner and (partner.name in filled or (p.default and not partner.default)):
            return False
        filled.add(partner.name if partner else "")
    required = (p for p in [*positional, *by_name.values()] if p.default is None)
    return all(p.name in filled for p in required)


def _fits_bases(declared: Declaration) -> bool:
    owners = [base for base in declared.instance.type.mro if declared.name in base.names]
    return all(_fits(declared.name, declared.instance, owners[0], base) for base in owners[1:])


def has_clashing_bases(instance: t.Instance, declared_again: set[str]) -> bool:
    """Whether two unrelated bases disagree about a name that the mock leaves to them."""
    if any(
        function_of(base.names["__doc__"].node)
        for base in instance.type.mro
        if "__doc__" in base.names
    ):
        return True  # with the docstring that every class has
    first: dict[str, nodes.TypeInfo] = {}
    for base in instance.type.mro:
        for name in base.names:
            owner = first.setdefault(name, base)
            is_mangled = name.startswith("__") and not name.endswith("__")
            if base in owner.mro or name in declared_again or name in _UNCOMPARED or is_mangled:
                continue
            if not _fits(name, instance, owner, base):
                return True
    return False


def _fits(name: str, instance: t.Instance, owner: nodes.TypeInfo, base: nodes.TypeInfo) -> bool:
    ours, theirs = owner.names[name].node, base.names[name].node
    if ours is None or theirs is None or getattr(theirs, "is_final", False):
        return False
    # `Self` is the mock, a subclass, so an override that names the class itself falls short.
    mock = _mock_of(instance)
    new, old = (
        t.get_proper_type(find_member(name, map_instance_to_supertype(instance, each), mock))
        for each in (owner, base)
    )
    if new is None or old is None:
        return False
    if isinstance(theirs, nodes.Var) or is_property(theirs):
        is_writable = isinstance(theirs, (nodes.Var, nodes.OverloadedFuncDef))
        if type(ours) is not type(theirs) or is_property(ours) != is_property(theirs):
            return False
        return is_equivalent(new, old) if is_writable else is_subtype(new, old)
    if function_of(ours) is None or is_property(ours) or binding_of(ours) != binding_of(theirs):
        return False
    if isinstance(old, t.Overloaded) or (
        isinstance(new, t.Overloaded) and name in operators.reverse_op_methods
    ):
        # Overloads have to keep their order, and an operator its domain.
        news, olds = (each.items if isinstance(each, t.FunctionLike) else [] for each in (new, old))
        return len(news) == len(olds) and all(map(_takes_place_of, news, olds))
    return _takes_place_of(new, old)


def _takes_place_of(new: t.ProperType, old: t.ProperType) -> bool:
    if isinstance(new, t.CallableType) and isinstance(old, t.CallableType):
        narrows = (new.type_guard is None, new.type_is is None)
        if narrows != (old.type_guard is None, old.type_is is None):
            return False
    return is_subtype(new, old, ignore_pos_arg_names=True)
