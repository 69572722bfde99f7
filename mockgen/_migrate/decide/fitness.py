"""Whether a target, with what it is to be replaced by, is of a kind that `patch` takes."""

from __future__ import annotations

from ..model import Left
from ..resolve.values import Class, Data, Function, Instance, SomeFunction
from ..source import source_of
from .case import Case
from .instances import require_readable
from .targets import UNKNOWN, Options, Target

_VALUE = "its target is no function or class: use monkeypatch.setattr"


def mockable(case: Case, target: Target, options: Options) -> Function | Class:
    value, resolver = target.value, case.resolver
    new = resolver.value(options.new) if options.new else None
    is_function = isinstance(new, Function | SomeFunction)
    is_object = isinstance(value, Instance) and source_of(value.of.node).module != "builtins"
    if is_object and not options.new:
        reason = "its target is an object: patch the methods that are called, one by one"
        raise Left(reason, ".".join(target.path))
    if not isinstance(value, Function | Class):
        is_value = value is not None or (options.new and not is_function)
        raise Left(_VALUE if is_value else UNKNOWN, ".".join(target.path))
    if isinstance(value, Class):
        if options.new or options.kind in ("AsyncMock", "PropertyMock"):
            raise Left("its target is replaced by another object: use monkeypatch.setattr")
        require_readable(case, value)
        return value
    if value.is_property:
        is_given = options.kind == "PropertyMock" or isinstance(new, Data | Instance)
        if not is_given or not isinstance(target.holder, Class):
            raise Left("its target is a property, and it is no PropertyMock on the class")
        if value.has_setter or (options.new and value.is_cached):
            raise Left("its property can be assigned to as well")
    elif options.new and not is_function:
        raise Left("its target is replaced by another object: use monkeypatch.setattr")
    elif options.kind not in (("", "AsyncMock") if value.is_async else ("", "Mock", "MagicMock")):
        raise Left("its kind of mock does not fit its target", options.kind)
    if target.name.startswith("__") and target.name != "__init__":
        raise Left("its target is a special method", target.name)
    if source_of(value.node).module in ("builtins", "io", "_io") and target.name not in (
        "input",
        "print",
    ):
        raise Left("Python itself uses its target under other names", target.name)
    if decorator := value.unknown_decorator:
        case.result.doubt("a decorator may have made its target something else", decorator)
    return value
