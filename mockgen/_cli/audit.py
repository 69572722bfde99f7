"""`mockgen audit`: the report goes to standard output, and pytest's own to standard error."""

from __future__ import annotations

import json
import os
import signal
import sys
from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from typing import TYPE_CHECKING, Any

import click

from .._project.config import PYPROJECT, find_project, value_at
from .._project.errors import GenerationError, did_you_mean, shown
from .._project.settings import Options, settings_for
from .report import report_error

if TYPE_CHECKING:
    from .._audit import Audit, Finding

_FOUND, _COULD_NOT_RUN = 1, 2


@click.command()
@click.argument("arguments", nargs=-1, metavar="[PATH]... [-- PYTEST_ARGS...]")
@click.option("--select", multiple=True, metavar="CODES", help="Report only these codes.")
@click.option("--ignore", multiple=True, metavar="CODES", help="Do not report these codes.")
@click.option("--format", "form", type=click.Choice(["text", "json"]), default="text")
@click.option("--python", metavar="PATH", help="The interpreter that runs the tests.")
def audit(
    arguments: Sequence[str],
    select: Sequence[str],
    ignore: Sequence[str],
    form: str,
    python: str | None,
) -> None:
    """Run the tests as they are, and report where their mocks disagree with the real code.

    The codes are refused-call, missing-member, empty-check, missed-patch, wrong-answer and
    dead-stub. The exit status is 1 if there is a finding, and 2 if the suite could not run.
    """
    from .. import _audit, _observe

    try:
        codes = _codes(select, ignore, _audit.CODES)
        python = settings_for(Options(os.getcwd(), python=python)).python
        # As an exception, a request to stop also stops pytest.
        before = signal.signal(signal.SIGTERM, lambda number, frame: sys.exit(128 + number))
        try:
            run = _observe.run_suite(python, os.getcwd(), arguments)
        except KeyboardInterrupt:
            raise GenerationError("the run was interrupted. Nothing was audited.") from None
        finally:
            signal.signal(signal.SIGTERM, before)
        if run.problem:
            raise GenerationError(f"{run.problem} Nothing was audited.")
    except GenerationError as error:
        report_error(error)
        sys.exit(_COULD_NOT_RUN)
    result = _audit.audit(run, codes)
    if form == "json":
        click.echo(json.dumps([_as_json(each) for each in result.findings], indent=2))
    else:
        click.echo("".join(map(_as_text, result.findings)), nl=bool(result.findings))
    for line in _summary(result, codes, run.faults):
        click.echo(line, err=form == "json")
    sys.exit(_FOUND if result.findings else 0)


def _codes(select: Sequence[str], ignore: Sequence[str], known: Collection[str]) -> list[str]:
    """`--select` takes the place of the config, and `--ignore` adds to it."""
    root, tools = find_project(os.getcwd())
    config = value_at(tools, "mockgen", "audit") or {}
    where = f"{shown(os.path.join(root, PYPROJECT))}: [tool.mockgen.audit]"
    for key, value in config.items():
        if key not in ("select", "ignore"):
            raise GenerationError(f"{where} has no key {key!r}. The keys are select and ignore.")
        if not (isinstance(value, list) and all(isinstance(each, str) for each in value)):
            raise GenerationError(f"{where} {key} must be a list of strings, but is {value!r:.80}.")
        config[key] = _checked(value, known, f"{where} {key}")
    selected = _checked(select, known, "--select") or config.get("select", known)
    ignored = _checked(ignore, known, "--ignore") + ([] if select else config.get("ignore", []))
    codes = [code for code in known if code in selected and code not in ignored]
    if not codes:
        raise GenerationError("no code is both selected and not ignored, so nothing can be found.")
    return codes


def _checked(texts: Sequence[str], known: Collection[str], where: str) -> list[str]:
    codes = [code.strip() for text in texts for code in text.split(",")]
    for code in codes:
        if code not in known:
            hint = did_you_mean(code, known) or f" The codes are {', '.join(known)}."
            raise GenerationError(f"{where}: there is no code {code!r}.{hint}")
    return codes


def _path(finding: Finding) -> str:
    return shown(finding.file)


def _as_json(finding: Finding) -> dict[str, Any]:
    return {**finding._asdict(), "file": _path(finding)}


def _as_text(finding: Finding) -> str:
    first, *others = finding.tests
    more = f" and {len(others)} more" if others else ""
    head = f"{_path(finding)}:{finding.line}  {finding.code}  {finding.message}"
    return f"{head}\n    in {first}{more}\n"


def _summary(result: Audit, codes: list[str], faults: list[str]) -> Iterator[str]:
    tests = result.tests
    words = [word for word in ("passed", "failed", "skipped") if tests[word]]
    yield f"Tests: {', '.join(f'{tests[word]} {word}' for word in words)}."
    counts = Counter(each.code for each in result.findings)
    yield f"Findings: {', '.join(f'{counts[code]} {code}' for code in codes)}."
    reasons = [f"{result.unknown} with no real thing to compare"] if result.unknown else []
    reasons += [f"{result.unheard} in tests that did not pass"] if result.unheard else []
    unjudged = f"{result.unknown + result.unheard} of {result.mocks} could not be judged"
    yield f"Mocks: {unjudged} ({', '.join(reasons)})." if reasons else f"Mocks: {unjudged}."
    if faults:
        yield f"mockgen itself failed to follow {len(faults)} uses of mocks. The first: {faults[0]}"
