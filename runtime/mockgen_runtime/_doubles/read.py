"""The shape of a real class, for mocks that have no generated class."""

from __future__ import annotations

from functools import partial
from typing import Any

from .._model import (
    ANY_PARAMETERS,
    MISSING,
    Member,
    Shape,
    attribute_member,
    is_private,
    is_special,
)
from .._read import (
    ATTRIBUTE_HOOKS,
    Declared,
    declared_member,
    definition,
    has_stubs,
    is_retyped,
    is_standard,
    survey,
)
from .._text import snake_case
from .._types import Later, return_annotation, type_variables
from . import registry
from .declarations import Attribute
from .entries import entry_like
from .spy import NEVER_FORWARDED
from .standard import as_stubbed, standard_hint

__tracebackhide__ = __unittest = True


def read_mock_class(base: type, target: type) -> type:
    shape = ReadShape(target)
    body: dict[str, Any] = {name: _Unread(name, shape) for name in shape.methods}
    if "__get__" in body:  # Python calls this one as it finds it, without binding it
        body["__get__"] = entry_like(shape.members["__get__"], shape.methods["__get__"])
    for name, access in shape.attributes.items():
        body[name] = _property(name) if access.is_property else Attribute(access.can_set)
    body |= {
        "_mockgen_shape": shape,
        "__module__": "mockgen",
        "__doc__": f"A mock of {shape.title}.",
    }
    shape.mock_class = type(f"Mock{target.__name__}", (base,), body)
    shape.drop_false_descriptor()
    return shape.mock_class


def _property(name: str) -> property:
    return property(
        lambda mock: mock._mockgen.get(name),
        lambda mock, value: mock._mockgen.set(name, value),
        lambda mock: mock._mockgen.delete(name),
    )


class _Unread:
    """A method until it is first looked at, which for most is never."""

    def __init__(self, name: str, shape: Shape) -> None:
        self._name = name
        self._shape = shape

    def __get__(self, mock: object, owner: type | None = None) -> Any:
        name, shape = self._name, self._shape
        entry = entry_like(shape.members[name], shape.methods[name])
        setattr(shape.mock_class, name, entry)
        return entry.__get__(mock, owner)


class ReadShape(Shape):
    """It lists what a generated class would. Signatures and types wait until a member is used."""

    def __init__(self, target: type) -> None:
        super().__init__(f"{target.__module__}.{target.__qualname__}", snake_case(target.__name__))
        self._target = target
        self._declared = survey(target)
        self.variables = type_variables(target)
        for name, declared in self._declared.items():
            if name in ATTRIBUTE_HOOKS:
                self.hooks[name] = definition(declared.value, name)
            elif name in NEVER_FORWARDED or declared.is_nested_class():
                continue
            elif is_special(name) and name != "__name__":
                # Tools probe objects for special attributes, and would trip over unstubbed ones.
                if (method := declared.method()) and method.binding == "instance":
                    self.methods[name] = method
            elif not is_private(name) or _is_required(declared):
                self._list(name, declared)

    def _list(self, name: str, declared: Declared) -> None:
        if method := declared.method():
            self.methods[name] = method
        else:
            self.attributes[name] = declared.access()

    def real_class(self) -> type:
        return self._target

    def method_member(self, name: str) -> Member:
        declared = self._declared[name]
        member = declared_member(declared, self._target)
        if has_stubs(declared.owner) or member.function is None:  # the latter is in C
            member.ask_checker = partial(self._checked, name)
        is_in_c = (
            member.function is None
            and member.signature.parameters == ANY_PARAMETERS
            and not member.overloads
        )
        if is_standard(declared.owner) and (stubbed := as_stubbed(member, self._target, is_in_c)):
            return stubbed
        if is_in_c or is_retyped(declared.value, name):
            return self._checked(name) or member
        return member

    def attribute_member(self, name: str) -> Member:
        declared = self._declared.get(name)
        if declared is None:
            hook = self.hooks.get("__getattr__")
            return attribute_member(
                name, "get", return_annotation(hook), getattr(hook, "__globals__", {})
            )
        member = declared_member(declared, self._target)
        if has_stubs(declared.owner) or declared.value is MISSING:
            member.ask_checker = partial(self._checked, name)
        if is_standard(declared.owner):
            member.signature.returns = Later(partial(standard_hint, declared, self._target))
        return member

    def learn(self, name: str) -> bool:
        """The standard library's stubs declare some names that its classes do not show."""
        is_likely = is_standard(self._target) and not name.startswith("_")
        checked = _checked_shape(self._target) if is_likely else None
        if checked is None or not (name in checked.methods or name in checked.attributes):
            return False
        self.members[name] = checked.members[name]
        if name in checked.methods:
            self.methods[name] = checked.methods[name]
        else:
            self.attributes[name] = checked.attributes[name]
        setattr(self.mock_class, name, vars(checked.mock_class)[name])
        self.front = None
        return True

    def _checked(self, name: str) -> Member | None:
        # A class in a function has no name to generate it by, but the base in question may have.
        shape = _checked_shape(self._target) or _checked_shape(self._declared[name].owner)
        if shape is None:
            return None
        listed = shape.methods if name in self.methods else shape.attributes
        return shape.members[name] if name in listed else None


def _checked_shape(target: type) -> Shape | None:
    generated = registry.generated_class_for(target)
    shape: Shape | None = generated and generated._mockgen_shape
    if shape and not shape.ready:
        shape.prepare()
    return shape


def _is_required(declared: Declared) -> bool:
    """Whether a private name is part of the interface all the same."""
    function = definition(declared.value, declared.name)
    is_written = function is not None or declared.annotation is not MISSING
    is_abstract = getattr(function, "__isabstractmethod__", False)
    return is_abstract or (is_written and bool(vars(declared.owner).get("_is_protocol")))
