"""The table of members that all mocks of one kind share."""

from __future__ import annotations

from collections.abc import Collection, Mapping
from typing import Any

from .class_record import Access, Method
from .member import Kind, Member, attribute_member


class Members(dict[str, Member]):
    """Members by key. Each is made when first used, so big classes cost no more than small ones."""

    def __init__(self, shape: Shape) -> None:
        self._shape = shape

    def __missing__(self, key: str) -> Member:
        return self.setdefault(key, self._shape.make_member(key))


class Shape:
    """This one starts empty, as for a patch. A mock of a class has one that a record fills.

    `title` names the target in messages, and `label` is what they call a mock with no name.
    """

    def __init__(self, title: str = "") -> None:
        self.title = title
        self.label = ""
        self.members = Members(self)
        self.methods: Mapping[str, Method] = {}
        self.attributes: Mapping[str, Access] = {}
        self.hooks: Collection[str] = ()
        self.adopted: set[str] = set()  # names in use that are not listed, such as private ones
        self.written: dict[str, Method] = {}  # the generated methods that calls go through
        self.mock_class: type | None = None
        self.view_class: Any = None  # the class of what `when` and `verify` give
        self.has_views = False  # a checker knows what `when(mock)` and `verify(mock)` give
        self.sole: str | None = None  # the key of the member that a mock as a whole stands for

    def real_class(self) -> type | None:
        return None

    def loaded_class(self) -> type | None:
        """As `real_class`, but it imports nothing."""
        return self.real_class()

    def make_member(self, key: str) -> Member:
        name, _, use = key.rpartition(".")
        if use not in ("set", "delete") or not name:
            return attribute_member(key, "get")
        return attribute_member(name, "set" if use == "set" else "delete")

    def staleness(self, name: str) -> Exception | None:
        """The error for a name that has changed in the target since its mock was generated."""
        return None

    def adopt(self, name: str, real_class: type | None, for_spy: bool) -> Member | None:
        """The member for a real name that is not listed: a private one, or one made at run time."""
        return None

    def allows(self, name: str, kind: Kind) -> bool:
        """Whether an attribute can be set or deleted."""
        access = self.attributes.get(name, Access())
        return access.can_set if kind == "set" else access.can_delete

    def is_property(self, name: str) -> bool:
        return name in self.attributes and self.attributes[name].is_property
