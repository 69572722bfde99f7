"""What the templates are given: the model with every name chosen and every decision made.

A `comment` is empty, or has the spaces that part it from the code. A `verb` is what a statement
starts with, such as `return await `.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from ..choices import Reexport


@dataclass(frozen=True)
class Heading:
    decorators: Sequence[str]
    keyword: str
    name: str
    parameters: list[str]
    returns: str
    comment: str
    is_wrapped: bool


@dataclass(frozen=True)
class Delegation:
    """A function whose one statement calls the mock's handler."""

    function: Heading
    verb: str
    handler: str
    operation: str
    arguments: str


@dataclass(frozen=True)
class MethodText:
    """`declarations` are for checkers alone: overloads, or the method itself if it has no body."""

    declarations: list[Heading]
    body: Delegation | None
    is_property = False


@dataclass(frozen=True)
class PropertyText:
    """`written` is the type of the setter's parameter `value`, if there is a setter."""

    name: str
    decorator: str
    type: str
    verb: str
    written: str | None
    value: str
    is_deletable: bool
    comment: str
    is_property = True


@dataclass(frozen=True)
class VariableText:
    name: str
    type: str
    maker: str
    arguments: str
    comment: str


@dataclass(frozen=True)
class Members:
    variables: list[VariableText]
    functions: list[MethodText | PropertyText]

    def __bool__(self) -> bool:
        return bool(self.variables or self.functions)


@dataclass(frozen=True)
class View:
    """`attributes` are names with their types."""

    name: str
    bases: list[str]
    attributes: list[tuple[str, str]]
    functions: list[Heading]
    comment: str = ""

    @property
    def is_empty(self) -> bool:
        return not (self.attributes or self.functions)


@dataclass(frozen=True)
class ClassText:
    """`evaluated` are the names in the bases, which must exist at run time.

    `keywords` has a tuple's text for each method whose `**kwargs` takes only certain names.
    """

    name: str
    aliases: tuple[str, ...]
    bases: list[str]
    evaluated: list[str]
    comment: str
    target: str
    is_incomplete: bool
    keywords: dict[str, str]
    members: Members
    run_time_members: Members
    checker_members: Members
    views: list[View]


@dataclass(frozen=True)
class FileText:
    directives: list[str]
    imports: list[list[str]]
    checker_groups: list[list[str]]
    stand_ins: list[list[str]]
    exported: list[str]
    classes: list[ClassText]
    shared_views: list[View]
    reexports: list[Reexport]
