"""A class as a target: its construction, its static and class methods, and its real instances."""

from __future__ import annotations

from functools import lru_cache, singledispatchmethod
from types import FunctionType
from typing import Any

from .._core import Answer, Awaited, Call, Handler
from .._cpython import Site
from .._doubles import Entry, mock
from .._errors import MisuseError
from .._model import (
    KEYWORD_ONLY,
    MISSING,
    SELF,
    UNTYPED,
    VAR_POSITIONAL,
    Member,
    Signature,
    Type,
    class_attribute,
    is_special,
    parameters_of,
    real_parameters,
    without_receiver,
)
from .._read import describe_callable
from . import members, state
from .attributes import descends, family_of, member_names, require_mutable
from .construction import ConstructionHook, python_maker
from .handler import ClassHandler, has_stub, note_missed
from .hooks import TAKEN_BY_NEWER, Claim, Where
from .patches import Patch, hook_for
from .unstubbed import or_older_stub
from .view import View

__tracebackhide__ = __unittest = True

CONSTRUCTOR = "__init__"


def claim_class(patch: Patch, named: Any, cls: type, instance: Any, all_instances: bool) -> Any:
    """`named` may have type arguments. Gives what stands for the instances in the test."""
    require_mutable(cls)
    gives_mock = instance is MISSING and patch.unstubbed != "real"
    if gives_mock:
        instance = _new_mock(patch, named, cls)
    if instance is not MISSING:
        patch.handler.unstubbed = _or_instance(patch.handler.unstubbed, patch, cls, instance)
    members.claim_on_class(patch, cls, [name for name in member_names(cls) if not is_special(name)])
    patch.known_as(cls)
    if gives_mock:
        for name in patch.handler.shape.members:  # so `instance.create` is `cls.create`
            object.__setattr__(instance, name, Entry(patch.handler, name))
    if instance is not MISSING or all_instances:
        _claim_construction(patch, cls).runs_real = instance is MISSING
    elif not patch.handler.shape.members:
        raise MisuseError(
            f"{cls.__qualname__} has no static or class methods to intercept. "
            f'To answer {cls.__name__}(...), pass instance= or unstubbed="raise".'
        )
    if gives_mock:
        _watch_real_instances(patch, cls, instance._mockgen, cls_too=True)
    elif all_instances:
        members.claim_on_instances(patch, cls)
        _watch_real_instances(patch, cls, patch.handler, cls_too=False)
    return View(patch.handler, cls) if instance is MISSING else instance


def _new_mock(patch: Patch, named: Any, cls: type) -> Any:
    assert patch.unstubbed != "real"
    instance = mock(named, unstubbed=patch.unstubbed)
    of_mock = instance._mockgen
    patch.handler = ClassHandler(patch.handler, of_mock)
    others = _OtherPatches(patch, cls, instance)
    if patch.unstubbed == "raise":
        of_mock.unstubbed = others.or_their_stub(of_mock.unstubbed)
    of_mock.unstubbed = _or_instance(of_mock.unstubbed, patch, cls, instance)
    of_mock.recording().passes_to = others.note_missed
    return instance


def _or_instance(otherwise: Answer, patch: Patch, cls: type, instance: object) -> Answer:
    """Make the instance what `cls(...)` gives, and any other constructor such as `cls.from_env`."""

    def answer(handler: Handler, call: Call) -> Any:
        key, own = call._member.key, patch.handler
        if key == CONSTRUCTOR:
            return instance
        if key in own.shape.members and handler is own.answering(key) and not own.runs_real:
            origin = handler.return_type(call._member, call._values).origin
            if origin is SELF or origin is cls:
                return instance
        return otherwise(handler, call)

    return or_older_stub(answer) if patch.unstubbed == "raise" else answer


class _OtherPatches:
    """The patches that a call on a class's mock passes by: older ones of it, and its methods'."""

    def __init__(self, patch: Patch, cls: type, instance: object) -> None:
        self._patch, self._cls, self._instance = patch, cls, instance
        self._older = [each for each, _ in state.selected.get(id(cls), ())][::-1]

    def _older_mocks(self, call: Call) -> list[Handler]:
        """Static and class methods are left out, since their hooks know the older patches."""
        is_shared = call._member.key in self._patch.handler.shape.members
        if is_shared or not (self._older and self._patch.is_open):
            return []
        still_open = [each for each, _ in state.selected.get(id(self._cls), ())]
        older = [h.of_mock for h in self._older if type(h) is ClassHandler and h in still_open]
        return [each for each in older if call._member.key in each.shape.members]

    def _with_stub(self, call: Call) -> Handler | None:
        key, older = call._member.key, self._older_mocks(call)
        return next((each for each in older if has_stub(each, key, call.args, call.kwargs)), None)

    def or_their_stub(self, otherwise: Answer) -> Answer:
        def answer(handler: Handler, call: Call) -> Any:
            if (older := self._with_stub(call)) is None:
                return otherwise(handler, call)
            args, kwargs, _ = call._passed
            result = older.receive(call._member.key, args, kwargs, Site(*call._location))
            return Awaited(result.outcome(), call) if type(result) is Awaited else result

        return answer

    def note_missed(self, call: Call) -> None:
        site, name = Site(*call._location), call._member.name
        falls_back = call._stub is None and self._patch.unstubbed == "raise"
        asked = self._with_stub(call) if falls_back else None
        for older in (each for each in self._older_mocks(call) if each is not asked):
            note_missed(older, call._member.key, call.args, call.kwargs, site, TAKEN_BY_NEWER)
        found = class_attribute(self._cls, name)
        hook = state.hooks.get(id(found.fget if type(found) is property else found))
        reason = f"the mock of the patched {self._cls.__name__} took.\nCheck it on that mock."
        for claim in hook.claims.get(None, ()) if hook and call.kind in ("call", "get") else ():
            if not (claim.receivers or claim.only_watches):
                claim.note_missed((self._instance, *call.args), call.kwargs, site, reason)


def _claim_construction(patch: Patch, cls: type) -> Claim:
    maker, make = python_maker(cls), class_attribute(type(cls), "__call__")
    member = _constructor(cls, maker and describe_callable(maker, CONSTRUCTOR, receiver=True), make)
    # A metaclass is asked first, and might keep the mock as a singleton.
    target, new_hook = (make, hook_for) if type(make) is FunctionType else (cls, ConstructionHook)
    claim = patch.claim(target, new_hook, member, (cls,), (cls,))
    subclass = Where(lambda made: made is not cls and descends(made, cls))
    reason = "made a subclass, which stays real.\nPatch the subclass too, and check that."
    patch.watch(target, new_hook, Claim(patch.handler, CONSTRUCTOR, (subclass,)), reason)
    patch.handler.shape.sole = CONSTRUCTOR
    return claim


@lru_cache(maxsize=256)
def _constructor(cls: type, made_by: Member | None, make: object) -> Member:
    """The member for `cls(...)`, from its `__init__` or `__new__`, and its metaclass."""
    result = Type(cls)
    if made_by is None:
        return Member(Signature(CONSTRUCTOR, real_parameters(cls), UNTYPED.giving(result)))
    signature = made_by.signature.giving(result)
    overloads = [each.giving(result) for each in made_by.overloads]
    if signature.variadics and not overloads and hasattr(cls, "__signature__"):
        fields = Signature(CONSTRUCTOR, real_parameters(cls), UNTYPED.giving(result))
        overloads = [fields, signature]  # it tells its fields, as a pydantic model does
    if type(make) is FunctionType and not overloads:
        signature = _through_metaclass(signature, make)
    return Member(signature, overloads=overloads, is_wrapped=made_by.is_wrapped)


def _through_metaclass(signature: Signature, make: FunctionType) -> Signature:
    """A metaclass's `__call__` may have parameters of its own, or keywords besides `*args`."""
    parameters = without_receiver(parameters_of(make))
    if any(each.kind == VAR_POSITIONAL for each in parameters):
        known = {each.name for each in signature.parameters}
        added = [
            each for each in parameters if each.kind == KEYWORD_ONLY and each.name not in known
        ]
        parameters = sorted([*signature.parameters, *added], key=lambda each: each.kind)
    elif parameters and parameters[-1].kind > KEYWORD_ONLY:  # it hands its keywords on
        return signature
    return Signature(CONSTRUCTOR, parameters, signature.annotations)


def _watch_real_instances(patch: Patch, cls: type, handler: Handler, cls_too: bool) -> None:
    """Older instances and those of subclasses stay real, so a check must not deny their calls."""
    is_real = Where(lambda each: descends(type(each), cls) and (cls_too or type(each) is not cls))
    reason = (
        f"ran for real, on a {cls.__name__} that is older than the patch or of a subclass.\n"
        f"To take those calls, patch the method itself, or that object."
    )
    is_subclass = members.subclasses_of(cls)
    subclasses, shape = family_of(cls)[1:], handler.shape
    names = [*shape.methods, *shape.attributes] if cls_too else list(shape.members)
    for name in names if cls_too or subclasses else ():
        found = [class_attribute(cls, name), *(vars(each).get(name) for each in subclasses)]
        for each in {id(each): each for each in found}.values():
            for key, function in _functions_of(name, each).items():
                is_member = key != CONSTRUCTOR and (cls_too or key in shape.members)
                is_taken = type(each) is classmethod and each is found[0]
                if type(function) in members.PLAIN and is_member and not is_taken:
                    on = is_subclass if type(each) is classmethod else is_real
                    watcher = Claim(patch.handler, key, (on,), handler)
                    patch.watch(function, hook_for, watcher, reason)


def _functions_of(name: str, found: Any) -> dict[str, Any]:
    """What runs when a class's attribute is used, by the key of the member."""
    if type(found) is property:
        return {name: found.fget, f"{name}.set": found.fset}
    if type(found) is singledispatchmethod:
        return {name: found.func}
    if type(found) is classmethod:
        return {name: found.__func__}
    return {name: members.getter_of(found) or found}
