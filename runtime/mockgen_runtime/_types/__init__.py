"""What an annotation means: its empty value, its child's class, and the values that it accepts."""

from .accept import accepts, parts_of
from .accept_call import Excuse, Inside, MemberTypes, item_type
from .accept_class import InstanceOf, Verdict
from .accept_words import type_text
from .annotations import annotations_of
from .classes import (
    field_types,
    inherited,
    is_protocol,
    is_typed_dict,
    protocol_members,
    type_variables,
    variable_values,
)
from .forms import filled
from .members import (
    declared_parameter,
    declared_result,
    known_result,
    possible_results,
    return_type,
)
from .place import Place, globals_of, place_of
from .reading import read_type, type_of
from .results import child_class, empty_value, held_type
from .signatures import annotations_for, is_awaitable, signature_for
from .stub_files import has_stubs, is_stubbed_module, stub_file

__all__ = [
    "Excuse",
    "Inside",
    "InstanceOf",
    "MemberTypes",
    "Place",
    "Verdict",
    "accepts",
    "annotations_for",
    "annotations_of",
    "child_class",
    "declared_parameter",
    "declared_result",
    "empty_value",
    "field_types",
    "filled",
    "globals_of",
    "has_stubs",
    "held_type",
    "inherited",
    "is_awaitable",
    "is_protocol",
    "is_stubbed_module",
    "is_typed_dict",
    "item_type",
    "known_result",
    "parts_of",
    "place_of",
    "possible_results",
    "protocol_members",
    "read_type",
    "return_type",
    "signature_for",
    "stub_file",
    "type_of",
    "type_text",
    "type_variables",
    "variable_values",
]
