"""The new text of each file, and putting it on the disk."""

from __future__ import annotations

import os
from collections import defaultdict
from collections.abc import Callable, Iterable
from functools import partial

from .._project.atomic import remove_compiled, write_all
from .._project.errors import GenerationError, shown
from .decide.plan import Plan, Planner
from .model import Edit, Left, Origin
from .rewrite.editor import rewritten
from .rewrite.style import Style
from .source import Source, source_of

Texts = dict[Source, bytes]


class Drafts:
    """Plans, each with the files as it would leave them. `refused` only grows."""

    def __init__(self, planner: Planner, style: Style, progress: Callable[[str], None]) -> None:
        self.refused: dict[Origin, Left] = {}
        self._planner = planner
        self._rewrite = partial(rewritten, style=style)
        self._progress = progress
        self._known: dict[tuple[Source, tuple[Edit, ...]], bytes] = {}

    def draft(self, is_bold: bool, without: Iterable[Origin] = ()) -> tuple[Plan, Texts]:
        trial = dict.fromkeys(without, Left("it is left out for a trial"))
        plan = self._planner.plan(is_bold, self.refused | trial)
        edits: dict[Source, list[Edit]] = defaultdict(list)
        for edit in (edit for each in plan.converted for edit in each.edits):
            edits[source_of(edit.node)].append(edit)
        texts = {}
        for count, (source, own) in enumerate(edits.items(), 1):
            self._progress(f"rewriting {count} of {len(edits)} files")
            key = (source, tuple(own))
            try:
                texts[source] = self._known[key] = self._known.get(key) or self._rewrite(
                    source, own
                )
            except GenerationError as error:
                # A mock's other files must stay as they are too.
                for each in plan.converted:
                    if any(source_of(edit.node) is source for edit in each.edits):
                        self.refused[each.origin] = Left("its file cannot be rewritten", str(error))
                return self.draft(is_bold, trial)
        return plan, texts


class Disk:
    """It knows what each file holds, so that an edit made meanwhile is never overwritten."""

    def __init__(self) -> None:
        self._written: dict[Source, set[bytes]] = defaultdict(set)

    def show(self, texts: Texts) -> None:
        """Give these files their new text, and all others their old one."""
        wanted = {source: source.data for source in self._written} | texts
        changed = {s: data for s, data in wanted.items() if not self._holds(s, data)}
        strange = [s for s in changed if not self._holds(s, s.data, *self._written[s])]
        if strange and texts:
            raise GenerationError(f"{shown(strange[0].path)} was changed during the run.")
        changed = {source: data for source, data in changed.items() if source not in strange}
        for source, data in changed.items():
            self._written[source].add(data)  # first, in case the writing is interrupted
        write_all({source.path: data for source, data in changed.items()})
        remove_compiled(source.path for source in changed)

    def _holds(self, source: Source, *texts: bytes) -> bool:
        if not os.path.isfile(source.path):
            return False
        with open(source.path, "rb") as file:
            return file.read() in texts
