"""Reasons to say nothing about a member that a class seems to lack.

These are read from names in compiled code, so they are guesses. They can only withhold a finding.
"""

from __future__ import annotations

import dis
import sys
from collections.abc import Iterable
from itertools import pairwise
from types import CodeType, FunctionType

_PRECAUTIONS = {"AttributeError", "cast", "isinstance"}
_ASSIGNS_ANY_NAME = {"setattr", "__setattr__", "__dict__", "vars"}


def is_probe(code: CodeType, name: str) -> bool:
    """Whether the code may be ready for the member's absence, as it is with `hasattr`."""
    is_guarded = name in code.co_consts or not _PRECAUTIONS.isdisjoint(code.co_names)
    return is_guarded or name not in code.co_names


def assigns_any_name(cls: type) -> bool:
    values = (value for base in cls.__mro__ for value in vars(base).values())
    return any(
        not _ASSIGNS_ANY_NAME.isdisjoint(each.__code__.co_names)
        for each in values
        if type(each) is FunctionType and _may_add_attributes(each)
    )


def _may_add_attributes(method: FunctionType) -> bool:
    """Copying and comparing use `__dict__` too, as do a logger and a frozen dataclass."""
    is_special = method.__name__.startswith("__") and not method.__name__.endswith("init__")
    is_standard = str(method.__module__).partition(".")[0] in sys.stdlib_module_names
    return not (is_special or is_standard or method.__code__.co_filename.startswith("<"))


def is_assigned_from_outside(name: str, functions: Iterable[FunctionType]) -> bool:
    """Whether one of these gives an object other than `self` an attribute of this name."""
    return any(
        step.opname == "STORE_ATTR" and step.argval == name and not _loads_self(before)
        for each in functions
        if name in each.__code__.co_names
        for before, step in pairwise(dis.get_instructions(each))
    )


def _loads_self(step: dis.Instruction) -> bool:
    """From Python 3.13, one instruction may load two variables."""
    return bool((step.argval[-1] if type(step.argval) is tuple else step.argval) == "self")
