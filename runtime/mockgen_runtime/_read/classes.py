"""The record of a real class."""

from __future__ import annotations

from functools import cache, lru_cache, partial

from .._model import (
    ANY_PARAMETERS,
    ATTRIBUTE_HOOKS,
    MISSING,
    NEVER_FORWARDED,
    Access,
    Annotations,
    ClassRecord,
    Member,
    Method,
    attribute_member,
    is_private,
    is_special,
    is_standard,
)
from .._types import annotations_for, has_stubs, is_protocol, type_variables
from .attributes import attribute_type
from .certainty import is_certain
from .contents import contents, declaration
from .declared import Declared
from .decorators import Decorated
from .layers import definition
from .methods import method_member
from .stubbed import with_stubs


@lru_cache(maxsize=512)
def describe(cls: type) -> ClassRecord:
    """It lists what a generated class would. Signatures and types wait until a member is used."""
    methods: dict[str, Method] = {}
    attributes: dict[str, Access] = {}
    for name, declared in contents(cls).items():
        if name in NEVER_FORWARDED or declared.is_nested_class():
            continue
        if is_special(name) and name != "__name__":
            # Tools probe objects for special attributes, and would trip over unstubbed ones.
            if (method := declared.method()) and method.binding == "instance":
                methods[name] = method
        elif is_private(name) and not _is_required(declared):
            continue
        elif method := declared.method():
            methods[name] = method
        else:
            attributes[name] = declared.access()
    hooks = [name for name in ATTRIBUTE_HOOKS if name in contents(cls)]
    known = cache(lambda name: _member(declaration(cls, name), cls))

    def member(name: str) -> Member | None:
        # A name that the class lacks now may be added later, so that answer is not kept.
        return known(name) if declaration(cls, name) else None

    title = f"{cls.__module__}.{cls.__qualname__}"
    return ClassRecord(
        title, methods, attributes, hooks, contents(cls).keys(), member, partial(is_certain, cls)
    )


def _member(declared: Declared | None, cls: type) -> Member | None:
    if declared is None or declared.is_nested_class():
        return None
    name, owner, function = declared.name, declared.owner, definition(declared.value, declared.name)
    if name == "__getattr__":
        member = attribute_member(name, "get", annotations_for(function, owner, cls))
    elif method := declared.method():
        member = method_member(name, method, owner, cls)
    else:
        types = Annotations(partial(attribute_type, declared, cls))
        member = attribute_member(name, "get", types).replace(function=function)
    if is_standard(owner):
        member = with_stubs(member, cls)
    variables = tuple(each.__name__ for each in type_variables(cls))
    # A decorator that is an object, as `singledispatchmethod` is, lies outside what `method` has.
    is_wrapped = member.kind == "call" and Decorated(declared.value, name).is_wrapped
    return member.replace(variables=variables, gap=_gap(member, declared), is_wrapped=is_wrapped)


def _gap(member: Member, declared: Declared) -> str | None:
    owner = declared.owner
    if member.kind != "call":
        return "result" if has_stubs(owner) or declared.value is MISSING else None
    if member.function is None and not member.overloads:  # it is written in C
        return "parameters" if member.signature.parameters == ANY_PARAMETERS else "result"
    if member.is_wrapped and Decorated(declared.value, member.name).keeps_signature(owner) is False:
        return "parameters"
    return "result" if has_stubs(owner) else None


def _is_required(declared: Declared) -> bool:
    """Whether a private name is part of the interface all the same."""
    function = definition(declared.value, declared.name)
    is_written = function is not None or declared.annotation is not MISSING
    is_abstract = getattr(function, "__isabstractmethod__", False)
    return is_abstract or (is_written and is_protocol(declared.owner))
