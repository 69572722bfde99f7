"""Running pytest in a process of its own, and gathering what our plugin wrote there."""

from __future__ import annotations

import ast
import os
import pickle
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Callable, Sequence
from contextlib import suppress
from importlib.util import find_spec
from pathlib import Path
from time import monotonic
from typing import IO, Any

from .facts import Assignments, Function, Outcome, Run

LENT = "site-packages"  # by this name, tools such as Hypothesis know that it is not the project's
_STANDARD_ERROR = 2
_KILLED = -9
_LAST_LINES = 8
_SECONDS_TO_STOP = 5
_PACKAGES = ("mockgen", "mockgen_runtime", "mockgen_templates")
_STOPS = {
    2: "pytest was interrupted.",
    3: "pytest stopped with an internal error.",
    4: "pytest could not start: it refused its arguments, its config or a conftest.py.",
}


def run_suite(
    python: str,
    folder: str,
    arguments: Sequence[str],
    *,
    watch: bool = True,
    only: Sequence[Function] | None = None,
    assignments: Assignments | None = None,
    patience: float | None = None,
    progress: Callable[[int], None] | None = None,
) -> Run:
    """Run `python -m pytest` in a folder. Without `watch`, only the outcomes are recorded.

    `only` narrows the run to these test functions. `progress` hears how many tests have ended.
    Without it, pytest's own output goes to standard error. `assignments` are recorded as patches.
    With them, even if empty, so is each test of a mock's truth, which gives mocks a `__bool__`.
    If no test ends for `patience` seconds, pytest is killed, and the running test has failed.
    """
    with tempfile.TemporaryDirectory(prefix="mockgen-", ignore_cleanup_errors=True) as name:
        work = Path(name)
        (work / "request").write_bytes(pickle.dumps((watch, only, assignments), protocol=4))
        command = [python, "-B", "-m", "pytest", "-p", f"{__package__}.plugin"]
        command += [f"--mockgen-observe={work}", *arguments]

        seen, since = 0, monotonic()

        def goes_on() -> bool:
            nonlocal seen, since
            counts = [len(each) for each in _logs(work)] if progress or patience else []
            if sum(counts) != seen:
                seen, since = sum(counts), monotonic()
            if progress:
                progress(seen // 2)
            # Collecting, and reading the real code at the end, may take longer than any test.
            is_in_a_test = any(count % 2 for count in counts)
            return not (patience and is_in_a_test and monotonic() - since > patience)

        with open(work / "output", "wb") as output:
            try:
                shown_in = output if progress else _STANDARD_ERROR
                status = _wait(command, folder, _environment(python, work), shown_in, goes_on)
            except OSError as error:
                return Run([], {}, [], [], [], f"{python} cannot be run: {error.strerror}.")
        run = _gather(work)
        printed = (work / "output").read_text("utf-8", "replace").strip().splitlines()
        return run._replace(
            problem=_problem(run, status, work, python), output="\n".join(printed[-_LAST_LINES:])
        )


def _environment(python: str, work: Path) -> dict[str, str] | None:
    """Another interpreter may lack mockgen, or have another version, so it is lent ours."""
    if python == sys.executable:
        return None
    (work / LENT).mkdir()
    for package in _PACKAGES:
        if (spec := find_spec(package)) and spec.origin:
            try:
                (work / LENT / package).symlink_to(os.path.dirname(spec.origin), True)
            except OSError:  # on Windows, a link takes a privilege
                shutil.copytree(os.path.dirname(spec.origin), work / LENT / package)
    paths = filter(None, (str(work / LENT), os.environ.get("PYTHONPATH")))
    return {**os.environ, "PYTHONPATH": os.pathsep.join(paths)}


def _wait(
    command: list[str],
    folder: str,
    environment: dict[str, str] | None,
    output: IO[bytes] | int,
    goes_on: Callable[[], bool],
) -> int:
    with subprocess.Popen(
        command, cwd=folder, env=environment, stdin=subprocess.DEVNULL, stdout=output, stderr=output
    ) as process:
        try:
            while goes_on():
                with suppress(subprocess.TimeoutExpired):
                    return process.wait(0.2)
            return _KILLED
        except KeyboardInterrupt:  # pytest has had it too, and is tearing its fixtures down
            with suppress(subprocess.TimeoutExpired):
                process.wait(_SECONDS_TO_STOP)
            raise
        finally:
            process.kill()


def _logs(work: Path) -> list[list[bytes]]:
    """Each test has one line for its start and one for its end. An unfinished one is dropped."""
    return [log.read_bytes().split(b"\n")[:-1] for log in sorted(work.glob("*.outcomes"))]


def _gather(work: Path) -> Run:
    """Under xdist, each worker writes files of its own, and has collected every test."""
    whole = Run([], {}, [], [], [], "")
    for path in sorted(work.glob("*.facts")):
        part: Run = pickle.loads(path.read_bytes())
        whole.outcomes.extend(part.outcomes)
        whole.mocks.update(part.mocks)
        whole.patches.extend(part.patches)
        whole.faults.extend(part.faults)
        whole = whole._replace(problem=whole.problem or part.problem)
        if part.outcomes:
            whole.collected[:] = part.collected
    latest = {each.test: each for each in whole.outcomes}
    for line in (each for lines in _logs(work) for each in (*lines[1::2], *lines[-1:])):
        fields: list[Any] = ast.literal_eval(line.decode("ascii"))
        outcome = Outcome(*fields)
        latest[outcome.test] = outcome._replace(function=Function(*outcome.function))
    return whole._replace(outcomes=list(latest.values()))


def _problem(run: Run, status: int, work: Path, python: str) -> str:
    started = list(work.glob("*.outcomes"))
    has_ended = status >= 0 and all(log.with_suffix(".facts").exists() for log in started)
    if not has_ended and status not in _STOPS:
        return f"pytest, or one of its workers, was killed or crashed (exit status {status})."
    if run.problem or status in _STOPS:
        return run.problem or _STOPS[status]
    if not started and status:
        return f"pytest did not start under {python}. It needs pytest 7+ and Python 3.10+."
    if not any(each.word in ("passed", "failed") for each in run.outcomes):
        return "pytest ran no test."
    return ""
