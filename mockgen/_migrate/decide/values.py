"""Patches that put a given value in place: `patch_value` and `patch_items`."""

import ast
import builtins

from ..context.case import Case
from ..context.member import Stub
from ..context.targets import NO_SUCH_OPTION, Target, named_target, settings_of
from ..model import Code, Left, Ours, call, quoted
from ..resolve.values import Module
from ..source import literal, word_of
from .forms import Making


def value_patch(case: Case, target: Target) -> Stub:
    """Like theirs, it replaces one name, so it needs to know nothing about the code."""
    is_built_in = hasattr(builtins, target.name) and target.holder != Module("builtins")
    if is_built_in and isinstance(target.holder, Module) and not target.name.startswith("__"):
        case.evidence.doubt("its target may be a builtin that the module lacks", str(target))
    owner = target.owner(case.known.speller, case.resolver, case.anchor)
    return lambda value: call(Ours("patch_value"), owner, quoted(target.name), value)


def items_patch(case: Case) -> tuple[str, Making]:
    """Also gives the name of the mapping."""
    made, settings = case.origin.call, settings_of(case.origin.call)
    given = dict(zip(("in_dict", "values", "clear"), made.args, strict=False))
    given |= {key: settings.pop(key) for key in ("in_dict", "values", "clear") if key in settings}
    mapping, values = given["in_dict"], given.get("values")
    arguments: list[Code] = [mapping]
    name = word_of(mapping) or ""
    if isinstance(mapping, ast.Constant | ast.JoinedStr | ast.BinOp):
        target = named_target([mapping], False, case.resolver)
        name = target.name
        arguments = [target.spelled(case.known.speller, case.resolver, case.anchor)]
    if values and settings:
        raise Left(NO_SUCH_OPTION, f"{min(settings)}=")
    if values and not isinstance(values, ast.Dict | ast.DictComp | ast.Name | ast.Attribute):
        case.evidence.doubt("its items may be no mapping", ast.unparse(values))
    arguments += [values] if values else []
    pairs = [(", " * bool(i), quoted(k), ": ", v) for i, (k, v) in enumerate(settings.items())]
    arguments += [("{", *pairs, "}")] if pairs else []
    if "clear" in given and literal(given["clear"]) is not False:
        arguments.append(("clear=", given["clear"]))
    return name, Making(call(Ours("patch_items"), *arguments), None, "", [])
