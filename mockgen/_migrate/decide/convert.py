"""Choosing the rule for one mock, and the form in which its new lines go."""

import ast

from ..context.case import Case
from ..context.targets import NO_SUCH_OPTION, Options, Target, options_of, settings_of, target_of
from ..find.origins import api_name, assigned_path, is_starred
from ..find.uses import Uses
from ..model import Imported, Left
from ..resolve.project import is_standard
from ..resolve.values import Class, Function, Instance, Module, Value
from ..source import Def, ancestors, parent, place, word_of
from . import lifetime
from .blocks import WithItem, started
from .decorators import ClassDecorator, Decorator
from .forms import Assignment, Form, Making
from .patches import Patch, unfitness
from .rivals import note_rivals
from .stand_ins import StandIn, spec_of
from .values import items_patch, value_patch

_MOCK_TYPES = ("MockType", "AsyncMockType", "SpyType")


def convert(case: Case) -> None:
    """Fills in the case's result, or raises `Left`."""
    origin = case.origin
    if is_starred(origin.call.func):
        raise Left("unittest.mock is imported with *: import its names")
    if origin.maker in ("patch.multiple", "patch.context_manager"):
        raise Left(f"{origin.maker} has no counterpart: patch each name by itself")
    if origin.kind == "mocks":
        case.evidence.doubt("only a run shows what the code does with a mock that it is handed")
        _convert_mock(case)
    else:
        lifetime.require_plain_mocker(case)
        _convert_patch(case)
    lifetime.doubt_sharing(case)


def _convert_mock(case: Case) -> None:
    made = case.origin.call
    if words := assigned_path(made):
        holder = vars(parent(made))["targets"][-1].value
        target = case.evidence.completed(Target([words[-1]], holder, None, None))
        options = Options("", None, False, settings_of(made))
        options.settings.pop("name", None)
        is_method = isinstance(target.value, Function) and not target.value.unknown_decorator
        if (
            is_method
            and isinstance(target.holder, Instance)
            and not unfitness(case, target, options)
        ):
            form: Form = Assignment(case, made)
            making = Patch(case, target, options).making(_uses(case, form).reads)
            lifetime.give_a_scope(case)
            form.replace(making)
            return
    if made.args[1:]:
        raise Left(NO_SUCH_OPTION)
    settings = {k: v for k, v in settings_of(made).items() if k not in ("spec", "spec_set")}
    if case.origin.maker == "create_autospec":
        settings.pop("instance", None)
    form, stand_in = Form(case, made), StandIn(case, settings, spec_of(made))
    uses = _uses(case, form)
    making = stand_in.making(uses.reads)
    _retype(case, uses, stand_in.value)
    form.replace(making)


def _convert_patch(case: Case) -> None:
    if case.origin.maker == "patch.dict":
        name, making = items_patch(case)
        form = _form(case, name, may_last=True)
        _require_unread(case, form)
    else:
        form, making = _replacing(case)
    if form.lasts:
        lifetime.give_a_scope(case)
    form.replace(making)


def _replacing(case: Case) -> tuple[Form, Making]:
    options = options_of(case.origin)
    target = case.evidence.completed(target_of(case.origin, case.resolver))
    form = _form(case, target.name, may_last=options.kind != "PropertyMock")
    if options.new:
        _require_unread(case, form)
        is_global = isinstance(target.holder, Module) and is_standard(target.holder.name)
        if is_global and form.lasts and not case.origin.mocker:
            case.evidence.doubt("its replacement would last into pytest's own code", str(target))
        return form, Making(value_patch(case, target)(options.new), None, "", [])
    uses = _uses(case, form, is_needed=isinstance(target.value, Class))
    if reason := unfitness(case, target, options):
        case.evidence.doubt(reason, str(target))
        if options.has_spec or options.kind not in ("", "Mock", "MagicMock"):
            raise Left(reason, str(target))
        stand_in = StandIn(case, options.settings, None, target.name.strip("_").lower())
        making = stand_in.making(uses.reads)
        settings = [*making.settings, value_patch(case, target)]
        _retype(case, uses, stand_in.value)
        return form, making._replace(settings=settings, subject="inline")
    making = Patch(case, target, options).making(uses.reads)
    note_rivals(case, target)
    _retype(case, uses, target.value)
    return form, making


def _form(case: Case, name: str, may_last: bool) -> Form:
    outer, is_late = parent(case.origin.call), lifetime.is_used_in_teardown(case, name)
    if case.origin.mocker:
        form = Form(case, case.origin.call)
    elif isinstance(outer, ast.withitem):
        form = WithItem(case, outer, may_last and not (is_late or lifetime.is_in_test_case(case)))
    elif isinstance(outer, Def):
        form = Decorator(case)
    elif isinstance(outer, ast.ClassDef):
        form = ClassDecorator(case, outer, name)
    else:
        form = started(case)
    if is_late and form.outlasts:
        raise Left("its target may be used in a teardown", name)
    return form


def _uses(case: Case, form: Form, is_needed: bool = False) -> Uses:
    """A run finds the uses that cannot be followed in the source."""
    follower = case.follower()
    try:
        form.follow(follower)
    except Left:
        if is_needed or not case.evidence.is_of_a_run:
            raise
    for read in follower.uses.reads:  # `type(m).x = PropertyMock()` would change all our mocks
        if any(isinstance(e, ast.Call) and word_of(e.func) == "type" for e in ancestors(read)):
            raise Left("the test uses its class: stub the property instead", place(read))
    return follower.uses


def _require_unread(case: Case, form: Form) -> None:
    if reads := _uses(case, form, is_needed=True).reads:
        raise Left("what the patch gives is used as well", place(reads[0]))


def _retype(case: Case, uses: Uses, value: Value) -> None:
    """Where an annotation names a class of `unittest.mock`, put the mocked class or `Any`."""
    cls = value.of if isinstance(value, Instance) else value if isinstance(value, Class) else None
    kept = (e for e in uses.annotations if parent(e) is not parent(case.origin.call))
    for node in (each for annotation in kept for each in ast.walk(annotation)):
        if api_name(node) or word_of(node) in _MOCK_TYPES:
            name = cls and case.known.speller.existing(cls, cls.node.name, node)
            case.result.edit("replace", node, name or Imported("typing", "Any"))
