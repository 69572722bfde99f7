"""What members a real class or callable has."""

from .._reflect.attribute_types import attribute_hint
from .._reflect.data import class_default, copied, is_data
from .._reflect.declared import Declared
from .._reflect.decorators import is_retyped
from .._reflect.django import model_field_type
from .._reflect.forwarding import original_name
from .._reflect.function import CACHED, function_member, is_routine
from .._reflect.member import declared_member
from .._reflect.methods import Method, definition, method_of
from .._reflect.real_signature import parameters_behind, signature_from
from .._reflect.shape import Access
from .._reflect.source import class_syntax, module_syntax, module_text, namespace_of
from .._reflect.stubs import has_stubs, is_in_c, is_standard, stub_file
from .._reflect.survey import ATTRIBUTE_HOOKS, declaration, survey
from .._reflect.syntax import Definition, bound_names, decorator_names, function_from, statements
from .._reflect.typeshed import may_declare, plain_result, stubbed_definitions
from .._reflect.wrapping import keeps_parameters

__all__ = [
    "ATTRIBUTE_HOOKS",
    "CACHED",
    "Access",
    "Declared",
    "Definition",
    "Method",
    "attribute_hint",
    "bound_names",
    "class_default",
    "class_syntax",
    "copied",
    "declaration",
    "declared_member",
    "decorator_names",
    "definition",
    "function_from",
    "function_member",
    "has_stubs",
    "is_data",
    "is_in_c",
    "is_retyped",
    "is_routine",
    "is_standard",
    "keeps_parameters",
    "may_declare",
    "method_of",
    "model_field_type",
    "module_syntax",
    "module_text",
    "namespace_of",
    "original_name",
    "parameters_behind",
    "plain_result",
    "signature_from",
    "statements",
    "stub_file",
    "stubbed_definitions",
    "survey",
]
