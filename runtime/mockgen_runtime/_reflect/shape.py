"""The members of one kind of double, worked out once and shared by all doubles of that kind."""

from __future__ import annotations

from contextlib import suppress
from typing import Any

from .._model.lookup import MISSING, class_attribute, is_private
from .declared import Access as Access
from .declared import Declared
from .member import Kind, Member, attribute_member, declared_member
from .methods import Method as Method
from .methods import definition
from .survey import declaration


class Members(dict[str, Member]):
    """Members by key. Each is made when first used, so big classes cost no more than small ones."""

    def __init__(self, shape: Shape) -> None:
        self._shape = shape

    def __missing__(self, key: str) -> Member:
        member = self._shape.make_member(key)
        member.variables = self._shape.variables
        return self.setdefault(key, member)


class Shape:
    """Used as it is, its members are added one by one. Subclasses read theirs from a class.

    `title` names the target in messages, and `label` is what they call a mock with no name.
    """

    def __init__(self, title: str = "", label: str = "") -> None:
        self.title = title
        self.label = label
        self.members = Members(self)
        self.methods: dict[str, Method] = {}
        self.attributes: dict[str, Access] = {}
        self.adopted: dict[str, Declared] = {}
        self.hooks: dict[str, Any] = {}  # the target's `__getattr__`, `__setattr__`, `__delattr__`
        self.variables: tuple[Any, ...] = ()  # the target's type variables, or their names
        self.namespace: dict[str, Any] = {}
        self.mock_class: type | None = None
        self.front: Any = None  # the class of what `when` and `verify` give
        self.has_views = False  # a checker knows what `when(mock)` and `verify(mock)` give
        self.sole: str | None = None  # the key of the member that a double as a whole stands for
        self.ready = False

    def real_class(self) -> type | None:
        return None

    def prepare(self) -> None:
        """Do what can wait until the first mock is made."""
        self.ready = True

    def drop_false_descriptor(self) -> None:
        """Stubs may declare a `__get__` that only checkers should follow, as for Django's managers.

        With it, a mock that is put on a class would be called on each read.
        """
        real_class = self.real_class() if "__get__" in self.methods else None
        if real_class and class_attribute(real_class, "__get__") is MISSING:
            self.methods.pop("__get__", None)
            with suppress(AttributeError):  # another thread came first
                delattr(self.mock_class, "__get__")

    def method_member(self, name: str) -> Member:
        raise KeyError(name)

    def attribute_member(self, name: str) -> Member:
        """The member for reading an attribute."""
        return attribute_member(name, "get", MISSING, self.namespace)

    def staleness(self, name: str) -> Exception | None:
        """The error for a name that is not listed, if the target has gained it since."""
        return None

    def learn(self, name: str) -> bool:
        """Go to some length to list a name that a test insists on. True if that succeeds."""
        return False

    def make_member(self, key: str) -> Member:
        if key in self.methods:
            return self.method_member(key)
        name, _, use = key.rpartition(".")
        if use not in ("set", "delete") or not name:
            return self.attribute_member(key)
        kind: Kind = "set" if use == "set" else "delete"
        return attribute_member(name, kind, None, self.namespace)

    def is_open(self) -> bool:
        """Whether the target may have attributes that there is no way to find."""
        return False

    def should_list(self, declared: Declared) -> bool:
        """Whether lacking this public name means that the shape is out of date."""
        return False

    def adopt(self, name: str, real_class: type | None, for_spy: bool) -> Member | None:
        """The member for a real name that is not listed: a private one, or one made at run time."""
        declared = declaration(real_class, name) if real_class else None
        if real_class is None or declared is None or declared.is_nested_class():
            return None
        if for_spy:  # its plain state is the real object's, which no handler sees
            has_code = type(declared.value) is property or declared.method()
            if not (has_code and definition(declared.value, name)):
                return None
        elif not is_private(name) and self.should_list(declared):
            return None
        if name not in self.adopted:
            self.members[name] = declared_member(declared, real_class)
            self.adopted[name] = declared
        return self.members[name]

    def allows(self, name: str, kind: Kind) -> bool:
        """Whether an attribute can be set or deleted."""
        access = self.attributes.get(name, Access())
        return access.can_set if kind == "set" else access.can_delete

    def is_property(self, name: str) -> bool:
        return name in self.attributes and self.attributes[name].is_property
