"""The places in a class where a collaborator can go."""

from __future__ import annotations

import inspect
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from .._model import ANY, MISSING, Type, class_attribute, is_special, is_standard, signature_of
from .._types import annotations_of, filled, is_protocol, place_of, read_type, variable_values
from .fit import classes_in

__tracebackhide__ = __unittest = True


@dataclass(frozen=True, eq=False)
class Slot:
    """A constructor parameter, or with `assign` an attribute or a setter."""

    name: str
    type: Type
    is_required: bool
    assign: Callable[[object], None] | None = None

    def answers_to(self, name: str | None) -> bool:
        return name is not None and name.lstrip("_") == self.name.lstrip("_")

    def __str__(self) -> str:
        return self.name if self.type == Type(ANY) else f"{self.name}: {self.type}"


def is_interface(cls: object) -> bool:
    return isinstance(cls, type) and (is_protocol(cls) or inspect.isabstract(cls))


class Constructor:
    def __init__(self, target: Type) -> None:
        self._target = target
        cls = target.origin
        try:
            self._parameters = list(signature_of(cls).parameters.values())
        except (TypeError, ValueError):  # written in C
            self._parameters = []
        self.takes_any_keyword = any(p.kind == p.VAR_KEYWORD for p in self._parameters)
        self.slots = [
            Slot(p.name, self._type_of(p), p.default is p.empty)
            for p in self._parameters
            if p.kind not in (p.VAR_POSITIONAL, p.VAR_KEYWORD)
        ]

    def _type_of(self, parameter: inspect.Parameter) -> Type:
        mro = self._target.origin.__mro__
        owner = next(base for base in mro if "__init__" in vars(base))
        code = getattr(vars(owner)["__init__"], "__code__", None)
        if code is None or code.co_filename.startswith("<") or hasattr(mro[0], "model_fields"):
            # Made from fields, each of which may have been declared in another module.
            names = {parameter.name, f"_{parameter.name}"}
            owner = next((b for b in mro if names & annotations_of(b).keys()), owner)
        annotation = Any if parameter.annotation is parameter.empty else parameter.annotation
        return _type_in(self._target, owner, annotation)

    def call(self, values: dict[str, object]) -> Any:
        keywords = dict(values)
        by_position = (p for p in self._parameters if p.kind == p.POSITIONAL_ONLY)
        args = [keywords.pop(p.name, p.default) for p in by_position]
        return self._target.real()(*args, **keywords)


def _type_in(target: Type, owner: type, annotation: object) -> Type:
    return filled(read_type(annotation, place_of(owner)), variable_values(target, owner))


def unset_slots(target: Type, made: object, taken: list[Slot]) -> list[Slot]:
    """The annotated attributes and the setters that the constructor has left without a value."""
    slots: list[Slot] = []
    for owner in target.origin.__mro__[:-1]:
        if owner.__module__.partition(".")[0] == "pydantic" or is_standard(owner):
            continue
        for slot in (*_attributes(target, owner, made), *_setters(target, owner, made)):
            is_new = not any(each.answers_to(slot.name) for each in (*taken, *slots))
            if is_new and _is_unset(made, slot.name):
                slots.append(slot)
    return slots


def _is_unset(made: object, name: str) -> bool:
    for each in (name, f"_{name}"):
        found = class_attribute(type(made), each)
        if isinstance(found, cached_property):
            return False
        try:
            if getattr(made, each) is not None:
                return False
        except Exception:  # a getter may well refuse until its setter has been used
            continue
    return True


def _attributes(target: Type, owner: type, made: object) -> Iterator[Slot]:
    for name, annotation in annotations_of(owner).items():
        wanted = _type_in(target, owner, annotation)
        if is_special(name) or "ClassVar" in wanted.marks:
            continue
        if isinstance(class_attribute(type(made), name), property):
            continue
        # Only what looks like a collaborator is missed: other attributes are often set later.
        classes = [each.origin for each in classes_in(wanted)]
        is_required = (
            bool(classes)
            and not (name.startswith("_") or wanted.allows_none() or any(map(is_standard, classes)))
            and getattr(made, name, MISSING) is MISSING
        )
        yield Slot(name, wanted, is_required, _assigner(made, name))


def _assigner(made: object, name: str) -> Callable[[object], None]:
    def assign(value: object) -> None:
        try:
            setattr(made, name, value)
        except AttributeError:  # a frozen class
            object.__setattr__(made, name, value)

    return assign


def _setters(target: Type, owner: type, made: object) -> Iterator[Slot]:
    """Those of properties, and methods like `set_mailer(mailer)`."""
    for name, member in vars(owner).items():
        is_property = isinstance(member, property)
        setter = member.fset if is_property else member if name.startswith("set_") else None
        if not inspect.isfunction(setter) or inspect.iscoroutinefunction(setter):
            continue
        parameters = list(signature_of(setter).parameters.values())
        if len(parameters) != 2 or parameters[1].annotation is inspect.Parameter.empty:
            continue
        wanted = _type_in(target, owner, parameters[1].annotation)
        if is_property:
            yield Slot(name, wanted, False, _assigner(made, name))
        else:
            yield Slot(name.removeprefix("set_"), wanted, False, getattr(made, name))
