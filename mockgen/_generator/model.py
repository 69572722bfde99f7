"""What a mock file says, with no word of how it was found out or how it is laid out."""

from __future__ import annotations

import enum
from dataclasses import dataclass, field
from typing import Literal


@dataclass(frozen=True)
class Name:
    """Something to import.

    `is_untyped` marks a package whose types mypy will not read. `is_internal` marks a private part
    of mypy's standard stubs, which another checker's copy of them may lack.
    """

    module: str
    name: str
    is_untyped: bool = field(default=False, compare=False)
    is_internal: bool = field(default=False, compare=False)
    is_for_checkers: bool = field(default=False, compare=False)  # it may be `@type_check_only`
    is_deprecated: bool = field(default=False, compare=False)
    is_ignored: bool = field(default=False, compare=False)  # `# type: ignore` empties its module


@dataclass(frozen=True)
class Variable:
    """A type variable that the file declares itself. `origin` is the module it was taken from."""

    name: str
    kind: Literal["TypeVar", "ParamSpec", "TypeVarTuple"]
    bound: Spelling = ()
    constraints: tuple[Spelling, ...] = ()
    default: Spelling = ()
    origin: str = field(default="", compare=False)


Symbol = Name | Variable
Spelling = tuple[str | Symbol, ...]
"""A type as pieces of text, and symbols whose names in the file are yet to be chosen."""

ANY = Name("typing", "Any")
SELF = Name("typing_extensions", "Self")
UNPACK = Name("typing_extensions", "Unpack")
DICT = Name("builtins", "dict")
STR = Name("builtins", "str")
TUPLE = Name("builtins", "tuple")
NONE: Spelling = ("None",)
NO_LITERAL = "..."
"""The default of a parameter whose real default is not written out."""


def joined(separator: str, parts: list[Spelling]) -> Spelling:
    return tuple(piece for part in parts for piece in (separator, *part))[1:]


def subscript(head: Symbol | Spelling, *arguments: Spelling) -> Spelling:
    start = head if isinstance(head, tuple) else (head,)
    return (*start, "[", *joined(", ", list(arguments)), "]") if arguments else start


class Kind(enum.IntEnum):
    POSITIONAL_ONLY = 0
    POSITIONAL = 1
    VAR_POSITIONAL = 2
    KEYWORD_ONLY = 3
    VAR_KEYWORD = 4


class Visibility(enum.Enum):
    """Who sees a member of the mock class. To a checker, a hidden one is inherited as it is."""

    BOTH = enum.auto()
    RUN_TIME = enum.auto()  # a checker would refuse the override
    CHECKER = enum.auto()  # abstract in the target, but the runtime's own business
    FORCED = enum.auto()  # both, since it is abstract, although a checker may refuse it
    DOUBTED = enum.auto()  # likewise, where only pyright's copy of the standard stubs may differ
    VIEWS = enum.auto()  # neither: it is private, and the runtime takes it from the real class


@dataclass(frozen=True)
class Parameter:
    """`packed` is the type of what an answer gets: a tuple for `*args`, a dict for `**kwargs`."""

    name: str
    kind: Kind
    type: Spelling
    packed: Spelling
    default: str | None = None


@dataclass(frozen=True)
class Signature:
    """`returns` is the annotation, and `result` is what a stub gives.

    The style `"awaitable"` is a plain function that returns something to await. `keywords` are
    all that `**kwargs` may hold, as literals, where a TypedDict says so.
    """

    parameters: tuple[Parameter, ...]
    returns: Spelling
    result: Spelling
    style: Literal["plain", "async", "awaitable"] = "plain"
    never_returns: bool = False
    positional_receiver: bool = False
    keywords: tuple[str, ...] | None = None


ANY_CALL = Signature(
    (
        Parameter("args", Kind.VAR_POSITIONAL, (ANY,), subscript(TUPLE, (ANY,), ("...",))),
        Parameter("kwargs", Kind.VAR_KEYWORD, (ANY,), subscript(DICT, (STR,), (ANY,))),
    ),
    (ANY,),
    (ANY,),
    positional_receiver=True,
)
"""The signature of what nothing is known about."""

Binding = Literal["instance", "class", "static"]


@dataclass(frozen=True)
class Method:
    """With overloads, `signature` is the implementation's. It is None if there is none."""

    name: str
    binding: Binding
    signature: Signature | None
    overloads: tuple[Signature, ...] = ()
    visibility: Visibility = Visibility.BOTH


@dataclass(frozen=True)
class Attribute:
    """`written` is the type that can be assigned, or None if nothing can.

    `calls` are the ways in which its value can be called.
    """

    name: str
    type: Spelling
    written: Spelling | None
    is_property: bool = False
    is_deletable: bool = False
    is_class_variable: bool = False
    setter_parameter: str = "value"  # pyright holds an override to this name
    visibility: Visibility = Visibility.BOTH
    calls: tuple[Signature, ...] = ()


Member = Method | Attribute


@dataclass(frozen=True)
class MockClass:
    name: str
    aliases: tuple[str, ...]
    target: Spelling
    variables: tuple[Spelling, ...]
    members: tuple[Member, ...]
    is_final: bool = False
    has_clashing_bases: bool = False
    has_unknown_base: bool = False
    # Checkers make up a constructor for each subclass of a `dataclass_transform` class.
    is_transformed: bool = False
    is_frozen: bool = False


@dataclass(frozen=True)
class MockModule:
    classes: tuple[MockClass, ...]
    warnings: tuple[str, ...]
