"""The new text of each file, and putting it on the disk."""

import os
import stat
import sys
from collections import defaultdict
from collections.abc import Callable, Iterable
from contextlib import suppress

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
        self._style = style
        self._progress = progress
        self._known: dict[tuple[Source, tuple[Edit, ...]], bytes] = {}

    def draft(self, without: Iterable[Origin] = ()) -> tuple[Plan, Texts]:
        trial = dict.fromkeys(without, Left("it is left out for a trial"))
        plan = self._planner.plan(trial | self.refused)
        # Several mocks may go through one line, which is then replaced once.
        distinct = {
            (e.node, e.lines if e.action != "replace" else (), e.action): e
            for each in plan.converted
            for e in each.edits
        }
        edits: dict[Source, list[Edit]] = defaultdict(list)
        for edit in distinct.values():
            edits[source_of(edit.node)].append(edit)
        texts: Texts = {}
        count = len(self.refused)
        for source, own in edits.items():
            self._progress(f"rewriting {len(texts) + 1} of {len(edits)} files")
            try:
                texts[source] = self._text(source, own)
            except GenerationError as error:
                for each in plan.converted:  # a mock's other files must stay as they are too
                    if any(source_of(edit.node) is source for edit in each.edits):
                        self.refused[each.origin] = Left("its file cannot be changed", str(error))
        return (plan, texts) if count == len(self.refused) else self.draft(trial)

    def _text(self, source: Source, edits: list[Edit]) -> bytes:
        if (key := (source, tuple(edits))) not in self._known:
            _require_writable(source.path)
            self._known[key] = rewritten(source, edits, self._style)
        return self._known[key]


def _require_writable(path: str) -> None:
    """A file is replaced as a whole, which its own mode would not prevent."""
    with suppress(FileNotFoundError):
        found = os.stat(path)
        if not (found.st_mode & stat.S_IWUSR and os.access(path, os.W_OK)):
            raise GenerationError(f"{shown(path)} is read-only.")
        if sys.platform != "win32" and os.geteuid() not in (0, found.st_uid):
            raise GenerationError(f"{shown(path)} belongs to another user.")


class Disk:
    """It knows what each file holds, so that an edit made meanwhile is never overwritten."""

    def __init__(self) -> None:
        self._written: dict[Source, set[bytes]] = defaultdict(set)

    def show(self, texts: Texts) -> None:
        """Give these files their new text, and all others their old one."""
        wanted = {source: source.data for source in self._written} | texts
        changed = {source: data for source, data in wanted.items() if _read(source) != data}
        saved = [s for s in changed if _read(s) not in (s.data, *self._written[s])]
        if not (saved and texts):
            self._write({source: data for source, data in changed.items() if source not in saved})
        if saved:
            names = ", ".join(shown(each.path) for each in saved)
            mixed = ", and may hold converted code" * any(self._written[each] for each in saved)
            raise GenerationError(
                f"{names} was saved during the run. It stays as it was saved{mixed}. "
                "No other file is changed."
            )

    def _write(self, changed: Texts) -> None:
        paths = {os.path.realpath(source.path): data for source, data in changed.items()}
        owners = {path: os.stat(path) for path in paths}
        for source, data in changed.items():
            self._written[source].add(data)  # first, in case the writing is interrupted
        try:
            write_all(paths)
        finally:
            for path, old in owners.items():
                if sys.platform != "win32":
                    with suppress(OSError):
                        os.chown(path, old.st_uid, old.st_gid)
            remove_compiled(source.path for source in changed)


def write(texts: Texts) -> None:
    """All files change, or none."""
    disk = Disk()
    try:
        disk.show(texts)
    except BaseException:
        with suppress(GenerationError):
            disk.show({})
        raise


def _read(source: Source) -> bytes | None:
    with suppress(OSError), open(source.path, "rb") as file:
        return file.read()
    return None
