"""One run of `mockgen migrate`, from the paths that were given to the files' new text."""

import ast
import os
import re
import subprocess
import sys
from collections.abc import Callable, Sequence
from typing import NamedTuple

from .._observe import Outcome, Run, run_suite
from .._project.config import find_project
from .._project.errors import GenerationError, shown
from .._project.modules.finder import module_finder
from .._project.python_files import python_files
from .._project.settings import Options, Settings, settings_for
from .._project.suites import pytest_paths, pytest_setting
from .decide.plan import Plan, Planner
from .evidence.record import assignments_among
from .resolve.project import Project, import_root
from .rewrite.style import style_of
from .source import holds_tests, parent
from .verify import Trial, Verdict
from .write import Drafts, Texts, write

_TO_THE_END = ("--continue-on-collection-errors", "--maxfail=0")
_NO_PLUGIN = (
    "pytest does not load mockgen's plugin here, which converted tests need. "
    "Add `-p mockgen` to addopts in pytest's config."
)


class Migration(NamedTuple):
    """`skipped` says why some of the files that were given could not be read."""

    plan: Plan
    texts: Texts
    skipped: list[GenerationError]
    verdict: Verdict
    advice: str


def migrate(
    paths: Sequence[str],
    python: str | None,
    writes: bool,
    verifies: bool,
    progress: Callable[[str], None],
) -> Migration:
    files = _files(paths)
    settings = settings_for(Options(os.getcwd(), python=python, project=_start(files)))
    tools = find_project(settings.root)[1]
    roots = [*settings.paths, *pytest_paths(settings.root)]
    roots += map(import_root, filter(holds_tests, files))
    settings = settings._replace(paths=tuple(dict.fromkeys(roots)), cache=None)
    with module_finder(settings) as finder:
        project = Project(settings.root, files, list(settings.paths), finder, progress)
        advice = "" if _loads_plugin(settings.root, project) else _NO_PLUGIN
        if advice and (writes or verifies):
            raise GenerationError(advice)
        given = [source for path in files if (source := project.at(path))]
        style = style_of(settings.root, tools, project.is_own_module)
        planner, runner = Planner(project, given, style.width), _Runner(settings, paths, progress)
        before = runner.watch(planner) if verifies and planner.origins else None
        planner.decide(before, progress)
        drafts = Drafts(planner, style, progress)
        verdict = Trial(drafts, before, runner.run).run() if before else Verdict([], [])
        plan, texts = drafts.draft()
    if writes:
        write(texts)
    skipped = [project.unreadable[path] for path in files if path in project.unreadable]
    return Migration(plan, texts, skipped, verdict, advice)


class _Runner:
    def __init__(
        self, settings: Settings, paths: Sequence[str], progress: Callable[[str], None]
    ) -> None:
        self._start = settings.python, settings.root
        self._progress = progress
        self._patience = 120.0  # seconds, since a converted test might wait for ever
        whole = (e if holds_tests(e) or os.path.isdir(e) else os.path.dirname(e) for e in paths)
        self._paths = list(dict.fromkeys(map(os.path.abspath, whole)))
        if settings.root in self._paths:  # pytest knows best where a project's tests are
            self._paths = []

    def _counter(self, word: str) -> Callable[[int], None]:
        return lambda done: self._progress(f"running the tests {word}: {done} done")

    def watch(self, planner: Planner) -> Run:
        python, asked = self._start[0], assignments_among(planner.origins)
        check = [python, "-c", "import mockgen"]
        if python != sys.executable and subprocess.run(check, capture_output=True).returncode:
            raise GenerationError(f"--verify needs mockgen to be installed for {python}.")
        arguments, counter = [*_TO_THE_END, *self._paths], self._counter("before")
        run = run_suite(*self._start, arguments, assignments=asked, progress=counter)
        self._patience += sum(each.seconds for each in run.outcomes)
        if run.problem or not any(each.word == "passed" for each in run.outcomes):
            problem = run.problem or "No test passed."
            raise GenerationError(f"nothing is verified or changed. {problem}\n{run.output}")
        return run

    def run(self, word: str, cases: list[Outcome]) -> Run:
        paths = sorted({each.file for each in cases}) if cases else self._paths
        return run_suite(
            *self._start,
            [*_TO_THE_END, *paths],
            watch=False,
            only=[each.function for each in cases] or None,
            patience=self._patience,
            progress=self._counter(word),
        )


def _loads_plugin(root: str, project: Project) -> bool:
    words = " ".join([*pytest_setting(root, "addopts"), os.environ.get("PYTEST_ADDOPTS", "")])
    lists = (ast.unparse(parent(each)) for each in project.mentions("pytest_plugins"))
    named = " ".join([*lists, os.environ.get("PYTEST_PLUGINS", "")])
    is_off = "--disable-plugin-autoload" in words or os.getenv("PYTEST_DISABLE_PLUGIN_AUTOLOAD")
    is_named = "mockgen" in named or re.search(r"-p ?mockgen", words)
    return not re.search(r"no:mockgen\b", words) and bool(is_named or not is_off)


def _files(paths: Sequence[str]) -> list[str]:
    files: list[str] = []
    for path in map(os.path.abspath, paths):
        if not os.path.exists(path):
            raise GenerationError(f"there is no file or folder {shown(path)}.")
        if not (os.path.isdir(path) or (path.endswith(".py") and os.path.isfile(path))):
            raise GenerationError(f"{shown(path)} is no Python file.")
        files += sorted(python_files(path))
    if not files:
        raise GenerationError(f"there is no Python file in {', '.join(paths)}.")
    return list({os.path.realpath(each): each for each in files}.values())


def _start(files: list[str]) -> str:
    """Where to look for the project: here, unless the files are somewhere else."""
    common = os.path.commonpath([os.path.dirname(each) for each in files])
    is_below = os.path.join(common, "").startswith(os.path.join(os.getcwd(), ""))
    has_own = find_project(common)[0] != common or "pyproject.toml" in os.listdir(common)
    return os.getcwd() if is_below and not has_own else common
