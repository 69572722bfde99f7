"""A patch of a function, a class, or the methods of a module or an object."""

import ast

from ..context.case import Case
from ..context.member import Answer, Stub
from ..context.targets import UNKNOWN, Options, Target, is_the_target
from ..find.touches import MOCK_API, RESULT, TRUTH, Touch
from ..model import Code, Imported, Left, Ours, call, quoted, unstubbed
from ..resolve.scopes import decorators_of, is_within
from ..resolve.values import Class, Function, Instance, Module, SomeFunction
from ..source import call_of, literal, parent, place, position, source_of, statement_of, word_of
from .answers import finished, stub_for
from .forms import Making
from .parts import Parts, member_for

_CLOCKS = ("monotonic", "perf_counter")
_NEED_NO_STUB = ("builtins.print", "time.sleep", "warnings.warn")


def unfitness(case: Case, target: Target, options: Options) -> str:
    """Why `patch` does not take the place of that target, if so."""
    value = target.value
    if isinstance(value, Instance | Module):
        used = [path for path in case.evidence.parts() if len(path) == 1 and path != (TRUTH,)]
        members = [case.resolver.member(value, path[0]) for path in used]
        are_methods = all(isinstance(e, Function) and not e.is_property for e in members)
        is_fit = used and are_methods and isinstance(target.holder, Module)
        return "" if is_fit and case.evidence.only_in(target, []) else "its target is an object"
    if isinstance(value, Class):
        return "its mock is no class" if options.kind in ("AsyncMock", "PropertyMock") else ""
    if not isinstance(value, Function):
        return "" if value == SomeFunction() else "its target is a value" if value else UNKNOWN
    if value.is_property:
        is_fit = options.kind == "PropertyMock" and isinstance(target.holder, Class)
        return "" if is_fit and not value.has_setter else "its target is a property"
    if target.name.startswith("__") and target.name != "__init__":
        return "its target is a special method"
    if isinstance(target.holder, Instance) and not value.is_plain_method:
        return "its target is no plain method, and is patched for one object"
    is_inherited = isinstance(value.holder, Class) and value.holder != value.owner
    is_for_a_class = "classmethod" in decorators_of(value.node)
    return "its class inherits the method" if is_inherited and not is_for_a_class else ""


class Patch:
    def __init__(self, case: Case, target: Target, options: Options) -> None:
        self._case, self._target, self._options = case, target, options
        own = (options.settings.get(each) for each in ("wraps", "side_effect"))
        self._real = next((e for e in own if e and is_the_target(e, target, case.resolver)), None)
        self._member = member = member_for(case, (), target.value, target.name)
        member.is_spy = case.origin.maker == "spy" or self._real is not None
        if function := member.function:
            member.hides_self = function.takes_self and not options.has_spec
            self._doubt_function(function)
        self._is_class = isinstance(target.value, Class)
        self._parts = Parts(case, member, self._spell_class if self._is_class else None)

    def _doubt_function(self, function: Function) -> None:
        doubt, name, kind = self._case.evidence.doubt, self._target.name, self._options.kind
        kinds = ("AsyncMock",) if function.is_async else ("Mock", "MagicMock", "PropertyMock")
        if kind and kind not in kinds:
            doubt("its kind of mock does not fit its target", kind)
        is_built_in = source_of(function.node).module in ("builtins", "io", "_io")
        if (is_built_in and name not in ("input", "print")) or name in _CLOCKS:
            doubt("Python itself uses its target under other names", name)
        if decorator := function.unknown_decorator:
            doubt("a decorator may have made its target something else", decorator)

    def making(self, reads: list[ast.expr]) -> Making:
        case, member, aliases = self._case, self._member, self._aliases()
        only_in = case.evidence.only_in(self._target, [*aliases, *filter(None, [self._real])])
        inline = self._answers()
        member.answers += inline
        touches = case.evidence.touches([*reads, *aliases])
        self._require_known_uses(reads, touches)
        self._parts.convert(touches)
        for touch, use in self._parts.assigned:
            self._parts.keep_assignment(touch, use)
        for taken in self._parts.instances:
            if member.answers or taken.value not in reads:
                raise Left("its return_value is used in a way that cannot be kept", place(taken))
            case.result.edit("replace", taken, taken.value)
        target, name = self._spelled(case.anchor), self._target.name.strip("_").lower()
        for value in (e.value for e in inline if not isinstance(e.value, ast.Name | ast.Lambda)):
            if case.evidence.leads_to([value], member.name):  # theirs came before the patch
                raise Left("its answer needs the real target: put it in a variable", place(value))
        stubs = (stub_for(case, member, each) for each in inline)
        settings = [_about(target, each) if self._is_class else each for each in stubs]
        policy = self._policy(settings)
        only: list[Code] = [("only_in=", self._module(only_in))] if only_in else []
        lasting = call(Ours("patch"), target, *unstubbed(policy, "raise"), *only)
        block = call(Ours("intercept"), target, *unstubbed(policy, "real"), *only)
        making = Making(lasting, block, f"fake_{name}", settings)
        if self._is_class:
            return making._replace(subject="apart")
        is_long = any(e.kind == "side_effect" and hasattr(e.value, "elts") for e in inline)
        return making._replace(subject="named") if is_long else making

    def _aliases(self) -> list[ast.expr]:
        """Where the test gets at its mock through the target, as in `os.remove.called`."""
        case, target = self._case, self._target
        patches = case.known.replacements.get(case.outermost, ())
        if self._is_class or sum(each.name == target.name for _, each in patches) > 1:
            return []
        return [
            node
            for node in source_of(case.function).named(target.name)
            if isinstance(node, ast.expr) and word_of(parent(node)) in MOCK_API
            if is_within(node, case.function) and position(node) > position(case.anchor)
            if is_the_target(node, target, case.resolver)
        ]

    def _require_known_uses(self, reads: list[ast.expr], touches: list[Touch]) -> None:
        is_file = self._options.kind == "mock_open"
        for read in (each for each in reads if not isinstance(parent(each), ast.Attribute)):
            if self._is_class or (call_of(read) and (self._member.hides_self or is_file)):
                raise Left("the test itself calls it, or hands it on", place(read))
            if not call_of(read):
                self._case.evidence.doubt("it is handed to other code", place(read))
        for path, node in touches:
            if path or node.attr not in MOCK_API:
                self._case.evidence.doubt("the test uses one of its parts", place(node))
            if is_file and node.attr == "return_value":
                raise Left("the test uses the file that mock_open made up", place(node))

    def _answers(self) -> list[Answer]:
        settings = {k: v for k, v in self._options.settings.items() if k != "read_data"}
        if "wraps" in settings and len(settings) > 1:
            raise Left("it has both wraps and another answer")
        given = (("side_effect" if k == "wraps" else k, v) for k, v in settings.items())
        made, function = self._case.origin.call, self._case.function
        return [Answer(kind, e, made, function) for kind, e in given if e is not self._real]

    def _policy(self, settings: list[Stub]) -> str:
        """It may add a stub, for a result that the test did not give."""
        case, member, function = self._case, self._member, self._member.function
        if member.is_spy:
            if self._is_class or member.answers or (member.hides_self and self._real):
                raise Left("it spies on a class, or both runs the real code and has an answer")
            return "real"
        if self._options.kind == "mock_open":
            settings.append(self._made_up(".then_call", self._file()))
            return "raise"
        needs = case.evidence.needs(self._parts.at)
        need, is_void = needs.get((RESULT,)), function is not None and function.is_void
        if self._is_class and need:
            case.evidence.doubt("only a run shows what the code does with the instance")
        elif need in ("kept", "tested") and not (member.answers or is_void):
            result = call(Ours("placeholder"), quoted(f"{member.name}()"))
            settings.append(self._made_up(".then_return", "True" if need == "tested" else result))
            return "raise"
        elif str(self._target).endswith(_NEED_NO_STUB):
            return "raise"
        return self._parts.policy((RESULT,) if self._is_class else None)

    def _made_up(self, word: str, value: Code) -> Stub:
        case, made = self._case, self._case.origin.call
        answer = Answer("", made, made, case.function)
        service = case.evidence.service(self._member, answer)._replace(is_dead=False)
        return finished(case, answer, [call(word, value)], service, 1)

    def _file(self) -> Code:
        """Each call gets the text from its start, as with `mock_open`."""
        self._case.evidence.doubt("only a run shows what the code does with mock_open's file")
        data = self._options.settings.get("read_data")
        inside = ast.walk(data) if data else ()
        is_bytes = any(type(literal(e)) is bytes or word_of(e) == "encode" for e in inside)
        stream = (Imported("io"), ".BytesIO" if is_bytes else ".StringIO")
        return ("lambda *args, **kwargs: ", call(stream, *filter(None, [data])))

    def _spell_class(self, read: ast.expr) -> Code:
        case, made = self._case, self._case.origin.call
        if self._target.written is not None and not is_within(read, case.function):
            raise Left("a patched class is used in another function", place(read))
        if isinstance(parent(made), ast.withitem) and not is_within(read, statement_of(made)):
            case.must_last = "a patched class is used after its block"
        case.spare_reads.add(read)
        return self._spelled(read)

    def _spelled(self, at: ast.AST) -> Code:
        return self._target.spelled(self._case.known.speller, self._case.resolver, at)

    def _module(self, name: str) -> Code:
        case, target = self._case, self._target
        if target.written is not None and target.holder == Module(name):
            return target.written
        if name == source_of(case.function).module:
            raise Left("the test itself calls its target through the patched name")
        return case.known.speller.module(name, case.anchor)


def _about(cls: Code, stub: Stub) -> Stub:
    return lambda instance: stub(cls)
