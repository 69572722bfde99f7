"""Records of a class, a member, a signature and a type."""

from .._reflect.member import Kind, Member, attribute_member
from .._reflect.shape import Shape
from .._reflect.signature import (
    ANY_PARAMETERS,
    KEYWORD_ONLY,
    POSITIONAL,
    POSITIONAL_ONLY,
    VAR_KEYWORD,
    VAR_POSITIONAL,
    Parameter,
    Signature,
    Values,
    parameters_of,
    real_parameters,
    set_defaults,
    without_receiver,
)
from .identity import HasHandler, is_mock
from .lookup import (
    MISSING,
    class_attribute,
    code_of,
    find,
    is_private,
    is_special,
    real_functions,
    unpatched,
)

__all__ = [
    "ANY_PARAMETERS",
    "KEYWORD_ONLY",
    "MISSING",
    "POSITIONAL",
    "POSITIONAL_ONLY",
    "VAR_KEYWORD",
    "VAR_POSITIONAL",
    "HasHandler",
    "Kind",
    "Member",
    "Parameter",
    "Shape",
    "Signature",
    "Values",
    "attribute_member",
    "class_attribute",
    "code_of",
    "find",
    "is_mock",
    "is_private",
    "is_special",
    "parameters_of",
    "real_functions",
    "real_parameters",
    "set_defaults",
    "unpatched",
    "without_receiver",
]
