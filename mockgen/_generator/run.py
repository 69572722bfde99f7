"""One run of the generator: find, inspect, render, write."""

from __future__ import annotations

from .._project.settings import Settings
from .cache.facts import Facts
from .cache.session import Progress, with_facts
from .find.imports.scan import ImportScan
from .find.selection import Selection
from .find.wanted import choose, find
from .plan import Plan, make_plan
from .write.changes import write
from .write.output import Output


def steps(settings: Settings, facts: Facts, scan: ImportScan, *, check: bool, prune: bool) -> Plan:
    """Nothing is written before the last step, so a run can be given up or started again."""
    output = Output(settings.output)
    wanted = find(settings, facts, output, scan, prune)

    texts = {file.module: text for file in wanted.files if (text := facts.unchanged(file))}
    if stale := [file for file in wanted.files if file.module not in texts]:
        models = facts.inspect(stale)

        from .render.file import render  # only here, since Jinja2 is slow to import

        for file, model in zip(stale, models, strict=True):
            texts[file.module] = render(model, file, facts.template_cache)
            facts.remember(file, texts[file.module])

    plan = make_plan(wanted, texts, output, prune)
    if not check:
        write(plan.files, plan.removals, output)
    return plan


def run(
    settings: Settings,
    *,
    check: bool = False,
    prune: bool = False,
    progress: Progress = lambda text: None,
) -> Plan:
    """Take the steps from the cache alone if that will do, and otherwise with mypy."""
    scan = ImportScan(settings)
    return with_facts(
        settings, lambda facts: steps(settings, facts, scan, check=check, prune=prune), progress
    )


def selections(settings: Settings, progress: Progress) -> dict[str, Selection]:
    """What a run would mock."""
    scan = ImportScan(settings)

    def job(facts: Facts) -> dict[str, Selection]:
        return choose(settings, facts, Output(settings.output), scan, False)[1]

    return with_facts(settings, job, progress)
