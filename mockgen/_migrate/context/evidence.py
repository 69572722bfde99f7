"""What the rules may ask about one mock. A run of the tests answers, or else the source does."""

import ast
from collections.abc import Callable, Iterable
from typing import Literal, NamedTuple, Protocol

from ..._observe import Real
from ..find.touches import Path, Touch
from ..model import Origin
from .member import Answer, Member
from .targets import Target

Need = Literal["dropped", "kept", "tested", "used"]
"""What the code does with something that the mock made up, from the least to the most."""


class Service(NamedTuple):
    """What an answer did. `kind` and `type` are those of its value, and empty if unknown."""

    least: int  # the calls that it served, in the test where they were fewest
    is_dead: bool = False
    kind: str = ""
    type: str = ""
    has_raised: bool = True  # or may have
    misfits: bool = False  # the annotation of the real thing rules it out


class Evidence(Protocol):
    """Each method raises `Left` if its answer rules a conversion out."""

    is_of_a_run: bool = False

    def doubt(self, reason: str, detail: str = "") -> None:
        """The test may stop passing. That is allowed only if it is going to be run."""

    def may_run(self, node: ast.AST) -> bool:
        """Whether a test that has this mock may come to a line of the suite."""

    def leads_to(self, starts: Iterable[ast.AST], word: str) -> bool:
        """Whether running these nodes may use something of that name."""

    def completed(self, target: Target) -> Target:
        """With all that is known about what a patch replaces."""

    def only_in(self, target: Target, spare: list[ast.expr]) -> str | None:
        """The module that our patch must be kept to. The edits deal with the names in `spare`."""

    def touches(self, reads: list[ast.expr]) -> list[Touch]:
        """All of them. `reads` are the expressions that plainly give the mock."""

    def service(self, member: Member, answer: Answer) -> Service: ...

    def needs(self, member_at: Callable[[Path], Member]) -> dict[Path, Need]:
        """The results and attributes that the code gets, though the test does not give them."""

    def real(self, path: Path) -> Real | None:
        """What a part stands for."""
        return None

    def parts(self) -> dict[Path, bool]:
        """Those that are known to be used, and whether each is called."""
        return {}

    def adopt(self, path: Path, inner: Origin) -> list[Touch]:
        """Another mock is assigned to this path, and counts as a part from now on."""
        return []
