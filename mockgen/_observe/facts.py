"""What one run of a suite showed, as plain records.

A `test` is pytest's node id, or "" for what happened outside any test, as at import. A type is
given by its dotted name, such as "str", "None" or "shop.User", and that of any mock is "mock".
"""

from __future__ import annotations

from typing import Literal, NamedTuple

Role = Literal["test", "code", "library"]
"""Whose a line is: the suite's own, the code under test's, or an installed package's."""

UseKind = Literal["get", "call", "api"]
Assignments = dict[tuple[str, int], tuple[str, ...]]
"""For the real path and line of each `a.b.c = Mock()` that is of interest, ("a", "b", "c")."""


class Place(NamedTuple):
    file: str
    line: int
    function: str  # the bare name, or "<module>"
    role: Role


class Real(NamedTuple):
    """What a mock stood for. `name` is a qualified name, and is empty for a module.

    `source` says how that is known: a patch replaced it, it is the mock's spec, the code held the
    mock in a parameter or an attribute of that type, or the mock's parent has such a member.
    """

    kind: Literal["module", "class", "instance", "function"]
    module: str
    name: str
    source: Literal["patch", "spec", "parameter", "attribute", "parent"]


class Stub(NamedTuple):
    """One assignment to a mock. `name` is "return_value", "side_effect" or an attribute's."""

    name: str
    kind: Literal["value", "values", "error", "function"]
    type: str
    place: Place
    test: str
    is_taken: bool = False  # whether anyone, the test included, was given it or read it
    calls: int = 0  # how many calls it served, those that raised included


class Use(NamedTuple):
    """A read of a member, or a call of the mock itself. `a.b()` is a read of `a`, a call of `b`.

    A read of what every mock has, such as `assert_called` or `return_value`, is of the kind "api".
    The last four fields compare the use with `real`. They are empty where the two agree, and also
    where that cannot be told.
    """

    kind: UseKind
    name: str  # empty for a call
    place: Place
    test: str
    real: Real | None
    arguments: tuple[tuple[str, str], ...]  # each one's keyword, or "", and its type
    type: str  # of what it gave; empty if it raised, or was never awaited
    gave: int | None  # the key of the mock that it gave
    stub: Place | None  # where the answer was set; None if the mock made it up
    is_missing: bool = False  # the real thing has no such member
    call: str = ""  # the arguments of a refused call, as text
    refusal: str = ""  # why the real thing would refuse the call
    ruled_out_by: str = ""  # the real annotation, if the answer does not fit it


class Mock(NamedTuple):
    """One mock object. A child is listed only if it, or one below it, was used or stubbed."""

    parent: int | None  # only for a child that its parent made up
    name: str  # a child's attribute or "()"; otherwise the name that it was given, if any
    place: Place  # where it, or its topmost parent, was made; for a patch's own, the patch's line
    test: str
    reals: tuple[Real, ...]  # all that it was seen to stand for
    stubs: tuple[Stub, ...]
    uses: tuple[Use, ...]
    # Autospec puts a plain function in front of such a mock. What a test sets on that function, or
    # reads from it, is not seen; its `assert_` methods are.
    has_function: bool


class Miss(NamedTuple):
    """The real thing ran from this place, in a test that never called its replacement."""

    place: Place
    test: str


class Patch(NamedTuple):
    """One start of a `patch`, one `monkeypatch.setattr`, or one assignment that was asked about."""

    target: str  # the dotted name of the attribute
    place: Place
    test: str
    owner: Real | None  # what the attribute was set on
    real: Real | None
    type: str  # the replacement's
    mock: int | None
    misses: tuple[Miss, ...]


class Function(NamedTuple):
    """A test function, by the file and the qualified name under which it is defined."""

    path: str
    name: str


class Outcome(NamedTuple):
    test: str
    word: Literal["passed", "failed", "skipped", "not run"]
    message: str  # the first few lines of a failure
    function: Function
    file: str  # the one that pytest collected it from
    fixtures: tuple[str, ...]
    seconds: float = 0.0


class Run(NamedTuple):
    """`problem` is a sentence if the suite did not collect, ran no test or was cut short."""

    outcomes: list[Outcome]
    mocks: dict[int, Mock]
    patches: list[Patch]
    collected: list[str]  # the files and folders of which every test was collected
    faults: list[str]  # errors of our own while watching, each of which lost some facts
    problem: str = ""
    output: str = ""  # the end of what pytest printed, unless that was shown
