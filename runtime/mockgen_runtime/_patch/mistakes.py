"""Mistakes in a call of `patch` or `intercept`, each with the spelling that works.

Some are told from the caller's statement. That is a guess, so it only refuses or gives a notice.
"""

from __future__ import annotations

from itertools import pairwise
from types import FrameType, FunctionType, MethodType, ModuleType
from typing import Any, NoReturn

from .._core import notice
from .._cpython import (
    Caller,
    callers,
    is_made_on_access,
    is_ours,
    other_references,
    site_of,
    statements,
    variable_in,
)
from .._dry_run import current_dry_run, dry_runs
from .._errors import MisuseError
from .._model import MISSING, Values, class_attribute, is_mock
from .._text import show
from .attributes import descends, member_names
from .members import getter_of

__tracebackhide__ = __unittest = True

_CHECKS = frozenset("calls verify verify_last verify_no_calls verify_no_more_calls".split())
_STUB_IT = (
    "Stub what it gives: when(patch(f)).then_return(...), .then_raise(...) or .then_call(...)."
)
FOR_A_VALUE = 'For a constant, use patch_value(module, "NAME", value) or monkeypatch.setattr.'
FOR_ITEMS = "For a dict, use patch_items(mapping, items)."
# A plain value can stand for a class that is used like one, as a dict does for a cache.
_VALUE_LIKE = frozenset({"__float__", "__fspath__", "__getitem__", "__int__", "__iter__", "get"})


def no_lifetime(word: str) -> MisuseError:
    return MisuseError(
        f"{word}() lasts until its test or fixture ends, but none is running.\n"
        "Call it in a pytest test, a fixture, a MockTestCase or `with scope():`."
    )


def require_valid(target: Any, unstubbed: object, only_in: object, word: str) -> None:
    if type(target) is str:
        name = target.removeprefix("builtins.") if "." in target else "module.function"
        raise MisuseError(
            f"{word}() takes the thing itself, not its name. Import it, and write {word}({name}).\n"
            f"That holds wherever it is used. {FOR_A_VALUE} {FOR_ITEMS}"
        )
    if is_mock(target) or (type(target) is MethodType and is_mock(target.__self__)):
        raise MisuseError(f"{show(target)} answers to when(...) already, and needs no {word}.")
    if isinstance(target, ModuleType) and target.__name__ in ("builtins", "sys"):
        raise MisuseError(f"Python itself runs on {target.__name__}. Pass one function of it.")
    if not callable(unstubbed) and unstubbed not in ("raise", "empty", "deep", "real"):
        raise MisuseError(
            f'unstubbed is "raise", "empty", "deep", "real" or a function, '
            f"but got {show(unstubbed)}."
        )
    if only_in is not None and not isinstance(only_in, ModuleType):
        raise MisuseError(f"only_in is a module or a package itself, but got {show(only_in)}.")
    _require_lasting(target)


def _require_lasting(target: Any) -> None:
    """Refuse what is made anew for each use, since a patch of it would take no call."""
    if type(target) is MethodType and other_references(target, "__self__") == 0:
        raise MisuseError(
            f"Nothing else holds the object of {target.__name__}, so no call would reach the "
            "patch. A proxy may make one anew for each use.\n"
            f"Patch the proxy as a whole, or {type(target.__self__).__name__}.{target.__name__}."
        )
    function = target.__func__ if type(target) is MethodType else target
    is_dispatcher = type(function).__name__ == "_singledispatchmethod_get"  # from Python 3.14 on
    if is_dispatcher or (type(function) is FunctionType and is_made_on_access(function)):
        raise MisuseError(
            "This method is made anew each time it is used, as by singledispatchmethod or "
            "partialmethod.\nPatch the function that it calls, its class, or the whole object."
        )


def require_fit(cls: object, instance: object) -> None:
    """A fake needs no base class, so this refuses only an `instance=` that cannot be meant."""
    if instance is MISSING:
        return
    if not isinstance(cls, type):
        raise MisuseError(f"instance= answers calls of a class, but {show(cls)} is none.")
    if is_mock(instance):
        public = [name for name in member_names(cls) if not name.startswith("_")]
        fits = not public or not set(public).isdisjoint(dir(instance))
    elif isinstance(instance, (str, bytes, int, float, tuple, list, dict, set)):
        fits = not _VALUE_LIKE.isdisjoint(member_names(cls))
    else:
        fits = not isinstance(instance, type)
    if not fits and cls not in instance.__class__.__mro__:
        raise MisuseError(f"instance= must stand for a {cls.__name__}, but got {show(instance)}.")


def refuse_mock_habits(caller: FrameType, args: Values, keywords: dict[str, Any]) -> None:
    """The habits of `unittest.mock.patch`."""
    site = site_of(caller)
    if _is_checked_at_once(caller):
        raise MisuseError(
            "Each patch() starts anew, so there are no calls to check yet.\n"
            "Write fake = patch(f) before the code runs, and verify(fake) or verify(f) after it."
        )
    if statements.result_decorates(*site):
        raise MisuseError(
            "patch is no decorator. Call it inside the test or a fixture: fake = patch(f)."
        )
    if statements.result_is_entered(*site):
        raise MisuseError(
            "patch needs no `with`: it lasts until the test ends. Write fake = patch(f).\n"
            'For a block, write `with intercept(f, unstubbed="raise") as fake:`.'
        )
    if args:
        raise MisuseError(f"patch() takes no replacement. {_STUB_IT}\n{FOR_A_VALUE} {FOR_ITEMS}")
    if keywords:
        raise MisuseError(
            f"patch() takes no {next(iter(keywords))}=, and always has the real signature.\n"
            f"{_STUB_IT}"
        )


def _is_checked_at_once(caller: FrameType) -> bool:
    """As in `verify(patch(f))`, and in `verify(lambda: patch(f)(1))`."""
    written = statements.names_before(*site_of(caller))
    if dry_runs and (naming := current_dry_run()) and naming.code is caller.f_code:
        verb = next((each for each in callers(caller.f_back) if not is_ours(each)), caller)
        written = [*statements.names_before(*site_of(verb)), "patch"]
    names = (name for name in written if name not in ("", "mockgen"))
    return any(first in _CHECKS and second == "patch" for first, second in pairwise(names))


def refuse_dropped_block(caller: FrameType) -> None:
    if statements.result_is_dropped(*site_of(caller)):
        raise MisuseError(
            "intercept() does nothing without `with`. For the rest of the test, use patch()."
        )


def require_runs_within_block(function: Any) -> None:
    from inspect import isasyncgenfunction, isclass, iscoroutinefunction, isgeneratorfunction

    kinds = isasyncgenfunction, isclass, iscoroutinefunction, isgeneratorfunction
    if any(is_kind(function) for is_kind in kinds):
        raise MisuseError(
            f"@intercept(...) would be over before the code of {function.__name__} runs. "
            "Use `with intercept(...):` or patch() inside it."
        )


def subclass_named(caller: FrameType, target: Any) -> type | None:
    """The `Email` of `patch(Email.send)`, if it inherits `send`. Only the statement tells."""
    function = getter_of(target) or target
    path = function.__qualname__.split(".") if type(function) is FunctionType else []
    names = statements.names_before(*site_of(caller)) if len(path) > 1 else []
    end = names.index(path[-1], 1) if names[1:] and path[-1] in names[1:] else 0
    if not end or names[end - 1] == path[-2]:
        return None
    for start in reversed(range(end)):
        found: Any = variable_in(caller, names[start])
        for name in names[start + 1 : end]:
            found = getattr(found, "__dict__", {}).get(name)
        if descends(found, object) and class_attribute(found, path[-1]) is target:
            return found  # type: ignore[no-any-return]
    return None


def notice_sibling(named: type, name: str, args: Values, kwargs: object, caller: Caller) -> None:
    if args and not descends(kind := args[0].__class__, named):
        notice(
            f"The patch of {named.__name__}.{name} took a call on a {kind.__name__}, since both "
            "inherit it.\nPatch it on the base class if that is meant, or else on one object.",
            site_of(caller),
        )


def _refusing(text: str) -> Any:
    def refuse(*args: object, **kwargs: object) -> NoReturn:
        raise MisuseError(text)

    return refuse


MOCK_VARIANTS = {
    "object": _refusing(f"There is no patch.object. Write patch(thing.method).\n{FOR_A_VALUE}"),
    "multiple": _refusing("There is no patch.multiple. Call patch() for each, or patch(module)."),
    "dict": _refusing("There is no patch.dict. Use patch_items(mapping, items) or monkeypatch."),
}
