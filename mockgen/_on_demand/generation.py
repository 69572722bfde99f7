"""Generating one class's mock into the cache. mypy runs in a process of its own."""

from __future__ import annotations

import os
import pickle
import subprocess
import sys
import time
import zlib
from collections.abc import Callable
from contextlib import suppress
from functools import cache, partial

from .._generator.cache.facts import Facts, NotCached
from .._generator.cache.folder import prepare_cache
from .._generator.cache.session import from_cache, with_facts
from .._generator.find.imports.scan import ImportScan
from .._generator.plan import Plan
from .._generator.run import steps
from .._generator.write.output import Output
from .._project.errors import GenerationError
from .._project.settings import Filter, Settings
from .._project.targets import Target
from . import Run, failures, runs


def generate_into_cache(project: Settings, module: str, qualname: str) -> tuple[str, str, str]:
    """The output folder, the file in it that has the mock of a class, and the mock's name."""
    settings = _settings(project, module, qualname)
    plan = None
    with suppress(NotCached):
        plan = from_cache(settings, _job(settings, check=True))
    if plan is None or any(file.is_outdated for file in plan.files):
        failures.raise_if_remembered(settings)
        start = time.perf_counter()
        try:
            plan = _run_apart(settings)
        except GenerationError as error:
            runs.append(Run(module, qualname, time.perf_counter() - start, str(error)))
            raise
        runs.append(Run(module, qualname, time.perf_counter() - start, None))
    choices = plan.selections[module].choices
    plain = f"Mock{qualname.replace('.', '')}"
    name = next((choice.name for choice in choices if choice.qualname == qualname), plain)
    module_for = Output(settings.output).module_for
    path = next(file.path for file in plan.files if module_for(file.path) == module)
    return settings.output, path, name


def _job(settings: Settings, check: bool) -> Callable[[Facts], Plan]:
    return lambda facts: steps(settings, facts, ImportScan(settings), check=check, prune=False)


def _settings(project: Settings, module: str, qualname: str) -> Settings:
    """Modules are found where this process finds them, whatever the project's options say."""
    inside = tuple(os.path.join(each, "") for each in (sys.base_prefix, sys.prefix))
    paths = dict.fromkeys(
        path
        for path in (*project.paths, *map(os.path.abspath, sys.path))
        if os.path.isdir(path)
        and not path.endswith(("site-packages", "dist-packages"))
        and (path in project.paths or not path.startswith(inside))
    )
    # A script, or a module that pytest or an import hook has loaded from elsewhere.
    file = os.path.abspath(getattr(sys.modules[module], "__file__", None) or "")
    stems = (os.path.join(path, *module.split(".")) for path in map(os.path.abspath, sys.path))
    is_found = any(file in (f"{stem}.py", os.path.join(stem, "__init__.py")) for stem in stems)
    is_loose = file.endswith(".py") and not is_found and not file.startswith(inside)
    sources = ((module, file),) if is_loose else ()
    folder = project.cache if project.cache and prepare_cache(project.cache) else _temporary()
    key = zlib.crc32(ascii([paths, sources, sys.executable, module, qualname]).encode())
    return project._replace(
        output=os.path.join(folder, f"mocks-{key:08x}"),
        named=(Target(module, qualname),),
        configured=(),
        used_in=(),
        configured_filter=Filter((), ()),
        names={},
        paths=tuple(paths),
        python=sys.executable,
        python_version=None,
        cache=folder,
        sources=sources,
    )


@cache
def _temporary() -> str:
    """For a project that cannot be written to."""
    import atexit
    import shutil
    import tempfile

    folder = tempfile.mkdtemp(prefix="mockgen-")
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    return folder


def _run_apart(settings: Settings) -> Plan:
    """Apart, so that the tests neither carry mypy nor reach it with what they have patched."""
    result = subprocess.run(
        [sys.executable, "-c", f"from {__name__} import serve; serve()"],
        input=pickle.dumps(settings),
        capture_output=True,
        check=False,
    )
    if result.returncode:
        last_words = result.stderr.decode(errors="replace").strip().rpartition("\n")[2]
        raise GenerationError(last_words or f"the generator ended with status {result.returncode}.")
    plan: Plan = pickle.loads(result.stdout)
    return plan


def serve() -> None:
    settings = pickle.load(sys.stdin.buffer)
    job, remember = _job(settings, check=False), partial(failures.remember, settings)
    try:
        plan = with_facts(settings, job, lambda text: None, remember)
    except GenerationError as error:
        # As bytes, since on Windows a pipe's own encoding is not UTF-8.
        sys.stderr.buffer.write(str(error).replace("\n", " ").encode(errors="replace"))
        sys.exit(1)
    pickle.dump(plan, sys.stdout.buffer)
