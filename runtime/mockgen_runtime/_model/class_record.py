"""The record of a class, which a generated class and a real class give alike."""

from __future__ import annotations

from collections.abc import Callable, Collection, Mapping
from typing import Any, NamedTuple

from .member import Binding, Member

ATTRIBUTE_HOOKS = ("__getattr__", "__setattr__", "__delattr__")
# The special methods that are about an object's life or identity, which no mock takes over.
NEVER_FORWARDED = frozenset(
    f"__{name}__"
    for name in """new init del post_init init_subclass class_getitem subclasshook eq ne hash repr
    getattribute getattr setattr delattr dir sizeof reduce reduce_ex getstate setstate getnewargs
    getnewargs_ex copy deepcopy replace class annotate annotate_func buffer
    release_buffer""".split()
)


class Method(NamedTuple):
    """What a class shows of a method at a glance. Its `Member` takes longer to work out."""

    like: Any
    binding: Binding = "instance"
    is_coroutine: bool = False


class Access(NamedTuple):
    """What can be done to an attribute, besides reading it."""

    can_set: bool = True
    can_delete: bool = True
    is_property: bool = False


class ClassRecord(NamedTuple):
    """`methods` and `attributes` list the interface, and `hooks` are among ATTRIBUTE_HOOKS.

    `names` has private ones too. `member` describes any name, or is None if the class lacks it.
    The member for "__getattr__" tells what the names that it makes up are. `is_certain` says
    whether every reader of the class, a type checker included, must agree with `member` on a name.
    """

    title: str
    methods: Mapping[str, Method]
    attributes: Mapping[str, Access]
    hooks: Collection[str]
    names: Collection[str]
    member: Callable[[str], Member | None]
    is_certain: Callable[[str], bool]

    def lacks(self, name: str) -> bool:
        """Whether it is certain that instances have no such member."""
        may_have = name in self.names or "__getattr__" in self.hooks or self.member(name)
        return not may_have and self.is_certain(name)
