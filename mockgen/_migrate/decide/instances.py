"""A mock that stands for an instance of a class, and all that may be done with it."""

from __future__ import annotations

import ast
from collections import defaultdict
from collections.abc import Callable, Iterator

from ..find.origins import MOCK_CLASSES, made_by
from ..find.uses import Uses
from ..model import Code, Left, Ours, call
from ..resolve.scopes import bindings_in
from ..resolve.sites import Site, sites_of_member
from ..resolve.values import ANYTHING, Class, Function, Instance
from ..source import ancestors, call_of, class_around, is_read, parent, place, source_of, word_of
from .answers import stub_for
from .case import Case, require_own_line
from .holders import MOCK_API, doubt_odd_uses, holdings, refuse_other_routes, refuse_stray_checks
from .member import Answer, Member, Stub, Use
from .results import NO_ANSWER, doubt_wrong_calls, needs_empty_results, unanswered_sites
from .targets import settings_of
from .usage import convert_uses, retype

_HARMLESS_SPECIALS = set(
    """__class_getitem__ __del__ __doc__ __eq__ __hash__ __init__ __init_subclass__ __ne__ __new__
    __post_init__ __repr__ __slots__ __str__""".split()
)


def require_readable(case: Case, cls: Class) -> None:
    for base in case.resolver.lineage(cls):
        if base is None or source_of(base.node).is_stub:
            raise Left("the source of its class, or of a base, cannot be read", cls.node.name)


def convert_instance(
    case: Case, cls: Class, uses: Uses, given: dict[str, ast.expr], made: list[ast.AST]
) -> tuple[str, list[Stub]]:
    """Gives the policy for unstubbed calls, and the lines for the attributes in `given`.

    `made` are the calls that give the instance.
    """
    instance = _Instance(case, cls)
    for read in uses.reads:
        instance.take(read)
    settings = [instance.give(name, value, case.origin.call) for name, value in given.items()]
    retype(case, uses, cls)
    held = holdings(case, [*made, *uses.reads])
    refuse_other_routes(case, held, uses.reads)
    instance.doubt_strange_uses(held)
    return ("empty" if instance.finish() else "raise"), [each() for each in settings]


class _Instance:
    def __init__(self, case: Case, cls: Class) -> None:
        self._case = case
        self._cls = cls
        self._lineage = [each.node for each in case.resolver.lineage(cls) if each]
        self._members = {name: self._member(name) for name in sorted(set(self._names()))}
        self._uses: dict[str, list[Use]] = defaultdict(list)
        self._later: list[tuple[ast.stmt, Code, Callable[[], Stub]]] = []
        self._own: set[ast.AST] = set()

    def _names(self) -> Iterator[str]:
        for node in self._lineage:
            yield from bindings_in(node)
            stores = (e for e in ast.walk(node) if isinstance(e, ast.Attribute) and not is_read(e))
            yield from (each.attr for each in stores if word_of(each.value) == "self")

    def _member(self, name: str) -> Member:
        found = self._case.resolver.member(Instance(self._cls), name)
        if isinstance(found, Function) and found.holder and not found.is_property:
            return Member(name, found.signature, found)
        return Member(name, ANYTHING, None)

    def take(self, read: ast.expr) -> None:
        taken = parent(read)
        if isinstance(taken, ast.Call) and word_of(taken.func) == "type":
            self._take_property(read, parent(taken))
        elif isinstance(taken, ast.Attribute):
            self._take_member(read, taken)
        elif call_of(read) or made_by(taken) or isinstance(taken, ast.withitem | ast.Subscript):
            raise Left("it is used in a way that mockgen lacks", place(read))
        elif isinstance(taken, ast.Call):
            callee = self._case.resolver.value(taken.func)
            is_known = isinstance(callee, Function | Class)
            home = source_of(vars(callee)["node"] if is_known else read)
            only_looks = ast.unparse(taken.func).startswith(
                ("self.assert", "isinstance", "hasattr")
            )
            if not (only_looks or self._case.resolver.project.is_own(home)):
                self._case.result.doubt("it is handed to a library", place(read))

    def _take_member(self, read: ast.expr, taken: ast.Attribute) -> None:
        statement = parent(taken)
        self._own.add(taken)
        if taken.attr == "reset_mock" and (made := call_of(taken)) and not made.keywords:
            self._case.result.edit("replace", made, call(Ours("clear_calls"), read))
        elif taken.attr not in self._members:
            reason = "it is used in a way that mockgen lacks" if taken.attr in MOCK_API else None
            raise Left(reason or "its class has no such member", f"{taken.attr}, {place(taken)}")
        elif isinstance(statement, ast.Assign) and statement.targets == [taken]:
            require_own_line(statement)
            self._later.append((statement, read, self.give(taken.attr, statement.value, statement)))
        elif not is_read(taken):
            raise Left("it is used in a way that mockgen lacks", place(taken))
        elif self._members[taken.attr].function:
            self._uses[taken.attr].append(Use(taken, taken))
            self._own.difference_update([taken] if call_of(taken) else [])
        else:
            self._own.remove(taken)  # a read like any other
            chain = (each for each in ancestors(taken) if isinstance(each, ast.Attribute))
            if any(each.attr in MOCK_API or not is_read(each) for each in chain):
                raise Left("one of its attributes is a Mock with no spec", place(taken))

    def _take_property(self, read: ast.expr, taken: ast.AST) -> None:
        match statement := parent(taken):
            case ast.Assign([ast.Attribute(_, name)], ast.Call(_, [], [option]) as made) if (
                made_by(made) == "PropertyMock"
                and option.arg in ("return_value", "side_effect")
                and name in self._members
                and not self._members[name].function
            ):
                require_own_line(statement)
                answer = Answer(option.arg or "", option.value, statement)
                self._later.append((statement, read, self._stubbing(self._members[name], answer)))
            case _:
                raise Left("it is used in a way that mockgen lacks", place(read))

    def give(self, name: str, value: ast.expr, at: ast.AST) -> Callable[[], Stub]:
        """A value for a member. Its line can be written only once all uses are known."""
        if name not in self._members:
            raise Left("its class has no such member", f"{name}, {place(value)}")
        member = self._members[name]
        if member.function:
            settings = settings_of(value) if isinstance(value, ast.Call) else {}
            fits = (
                made_by(value) in MOCK_CLASSES
                and (made_by(value) == "AsyncMock") == member.is_async
            )
            if (
                not fits
                or vars(value)["args"]
                or [*settings] not in (["return_value"], ["side_effect"])
            ):
                raise Left("one of its methods is replaced by another object", place(value))
            self._case.result.absorbed.append(value)
            return self._stubbing(member, Answer(*settings.popitem(), at))
        if not self._is_writable(name):
            return self._stubbing(member, Answer("return_value", value, at))
        member.answers.append(Answer("return_value", value, at))
        return lambda: lambda mock: (mock, f".{name} = ", value)

    def _stubbing(self, member: Member, answer: Answer) -> Callable[[], Stub]:
        member.answers.append(answer)

        def setting() -> Stub:
            stub = stub_for(self._case, member, answer)
            start = "" if member.function else "lambda: "
            return lambda mock: stub((start, mock, f".{member.name}"))

        return setting

    def _is_writable(self, name: str) -> bool:
        is_frozen = any("frozen" in ast.unparse(d) for n in self._lineage for d in n.decorator_list)
        found = self._case.resolver.member(self._cls, name)
        return not is_frozen and not isinstance(found, Function)

    def doubt_strange_uses(self, held: list[ast.AST]) -> None:
        case = self._case
        writable = {n for n, m in self._members.items() if not m.function and self._is_writable(n)}
        doubt_odd_uses(case, held, writable)
        for node in held if case.origin.kind == "patches" else ():  # theirs had no spec
            taken = parent(node)
            if isinstance(taken, ast.Attribute) and taken.attr not in {*self._members, *MOCK_API}:
                case.result.doubt("the code may use a member that its class lacks", place(taken))

    def finish(self) -> bool:
        """Gives whether calls with no stub have to be let through."""
        case, needs_empty = self._case, False
        for name, member in self._members.items():
            convert_uses(case, member, self._uses[name])
            if name.startswith("__"):
                if name not in _HARMLESS_SPECIALS:
                    case.result.doubt("its class has a special method", name)
                continue
            sites = list(self._sites(name))
            if member.function:
                doubt_wrong_calls(case, member, sites)
                needs_empty |= needs_empty_results(case, member, sites)
                if member.function.unknown_decorator and (member.answers or self._uses[name]):
                    case.result.doubt("a decorator may have made its target something else", name)
            elif site := next(unanswered_sites(case, member, sites), None):
                case.result.doubt(NO_ANSWER, f"{name}, {place(site.node)}")
        for statement, mock, setting in self._later:
            case.result.edit("replace", statement, setting()(mock))
        refuse_stray_checks(case, self._members, self._own)
        return needs_empty

    def _sites(self, name: str) -> Iterator[Site]:
        """Not those in the class itself, whose code does not run on a mock, nor on other mocks."""
        case = self._case
        for site in sites_of_member(case.resolver, self._cls, name):
            holder = getattr(site.node, "value", None)
            is_inside = word_of(holder or site.node) == "self" or holder is None
            if is_inside and (holder is None or class_around(site.node)):
                continue
            is_others = case.known.makers.get(site.node if holder is None else holder, case.origin)
            if site.node in self._own or is_others is not case.origin:
                continue
            if not isinstance(site.receiver, Class):
                yield site
