"""The names that generated code uses for its own ends."""

from ..model import ANY, SELF, STR, UNPACK, Name

RUNTIME = "mockgen_runtime"

MOCK = Name(RUNTIME, "Mock")
DEFAULT = Name(RUNTIME, "DEFAULT")
ATTRIBUTE = Name(RUNTIME, "attribute")
STATIC = Name(RUNTIME, "static")
STAND_IN = Name(RUNTIME, "stand_in")
TYPE_VARIABLE = Name(RUNTIME, "type_variable")
REQUIRE_FORMAT = Name(RUNTIME, "require_format")
TYPE_CHECKING = Name("typing", "TYPE_CHECKING")
AT_RUN_TIME = (
    MOCK,
    DEFAULT,
    ATTRIBUTE,
    STATIC,
    STAND_IN,
    TYPE_VARIABLE,
    REQUIRE_FORMAT,
    TYPE_CHECKING,
)

STUB = Name(RUNTIME, "Stub")
TEXT_STUB = Name(RUNTIME, "TextStub")
ASYNC_STUB = Name(RUNTIME, "AsyncStub")
ATTRIBUTE_STUB = Name(RUNTIME, "AttributeStub")
READ_ONLY_STUB = Name(RUNTIME, "ReadOnlyStub")
ATTRIBUTE_CHECK = Name(RUNTIME, "AttributeCheck")
READ_ONLY_CHECK = Name(RUNTIME, "ReadOnlyCheck")
UNSTUBBED = Name(RUNTIME, "Unstubbed")
OVERLOAD = Name("typing", "overload")
GENERIC = Name("typing", "Generic")
CLASS_VAR = Name("typing", "ClassVar")
PROPERTY = Name("builtins", "property")
ITERABLE = Name("collections.abc", "Iterable")
BOOL = Name("builtins", "bool")
BINDINGS = {"class": Name("builtins", "classmethod"), "static": Name("builtins", "staticmethod")}

ALL = (
    *AT_RUN_TIME,
    *(STUB, ASYNC_STUB, ATTRIBUTE_STUB, READ_ONLY_STUB, ATTRIBUTE_CHECK, READ_ONLY_CHECK),
    *(TEXT_STUB, UNSTUBBED, OVERLOAD, GENERIC, CLASS_VAR, PROPERTY, STR, BOOL, *BINDINGS.values()),
    *(ANY, SELF, UNPACK),
)
