"""Generating, checking and pruning."""

from __future__ import annotations

from ..._project import atomic
from ..._project.settings import Settings
from ..write.attributes import attributes_update
from ..write.output import Output
from .facts import Facts
from .plan import Plan, choose, make_plan
from .selection import Selection
from .session import Progress, with_facts
from .usage import Usage


def no_progress(text: str) -> None:
    return None


def run(
    settings: Settings,
    *,
    check: bool = False,
    prune: bool = False,
    progress: Progress = no_progress,
) -> Plan:
    """Carry out the plan, unless this is a check, and give it."""
    usage = Usage(settings)

    def job(facts: Facts) -> Plan:
        output = Output(settings.output)
        plan = make_plan(settings, facts, output, prune, usage)
        if not check:
            _carry_out(plan, output)
        return plan

    return with_facts(settings, job, progress)


def selections(settings: Settings, progress: Progress) -> dict[str, Selection]:
    usage = Usage(settings)

    def job(facts: Facts) -> dict[str, Selection]:
        return choose(settings, facts, Output(settings.output), usage, False)[1]

    return with_facts(settings, job, progress)


def _carry_out(plan: Plan, output: Output) -> None:
    contents = {}
    for file in plan.files:
        if file.is_outdated:
            existing = output.read(file.path)
            newline = "\r\n" if existing and existing.uses_crlf else "\n"
            contents[file.path] = file.text.replace("\n", newline).encode()
    paths = [file.path for file in plan.files]
    removals = plan.removals
    if paths:
        contents |= attributes_update(output)
    elif removals and set(output.files()) <= {*removals, output.attributes}:
        removals = removals + [output.attributes] * (not output.is_the_users(output.attributes))
    atomic.write_all(contents)
    atomic.remove_compiled(contents)
    atomic.remove_all(removals, output.folder)
    if output.other_spellings(paths):
        atomic.respell(paths, output.folder)
    if contents:
        atomic.remove_abandoned(output.files())
