"""What an annotation means."""

from .._model.types import ANY, LITERAL, NEVER, PARAMETERS, SELF, UNION, Type
from .._reflect.annotations import annotations_of, return_annotation, signature_of
from .._reflect.evaluation import Later, form_of, names_in, resolve
from .._reflect.hints import (
    allows_none,
    alternatives,
    class_of,
    is_awaitable,
    is_typed_dict,
    show_hint,
    substitute,
    type_variables,
    variables_of,
)
from .._reflect.names import is_unknown
from .._reflect.return_type import (
    declared_type,
    field_types,
    possible_results,
    return_type,
    type_of,
)
from .accept import accepts
from .accept_class import InstanceOf, Verdict
from .members import declared_parameter, declared_result

__all__ = [
    "ANY",
    "LITERAL",
    "NEVER",
    "PARAMETERS",
    "SELF",
    "UNION",
    "InstanceOf",
    "Later",
    "Type",
    "Verdict",
    "accepts",
    "allows_none",
    "alternatives",
    "annotations_of",
    "class_of",
    "declared_parameter",
    "declared_result",
    "declared_type",
    "field_types",
    "form_of",
    "is_awaitable",
    "is_typed_dict",
    "is_unknown",
    "names_in",
    "possible_results",
    "resolve",
    "return_annotation",
    "return_type",
    "show_hint",
    "signature_of",
    "substitute",
    "type_of",
    "type_variables",
    "variables_of",
]
