"""What a patch has to know of Celery's tasks, and of the `sleep` of an event loop."""

from __future__ import annotations

from collections.abc import Generator
from functools import partial
from types import coroutine
from typing import Any

from .._cpython import Caller, site_of
from .._model import Member, Signature, Values
from .._read import describe_callable
from .handler import bound
from .hooks import Claim, Hook, Receivers, Run
from .lookup import loaded

__tracebackhide__ = __unittest = True


def _task_of(receivers: Receivers) -> Any:
    """The Celery task that a method is called on, unless it is set not to check its arguments."""
    base = loaded("celery.app.task", "Task") if receivers else None
    task: Any = receivers[0] if base and issubclass(type(receivers[0]), base) else None
    return task if task is not None and task.typing else None


def refined(member: Member, receivers: Receivers) -> Member:
    """`task(...)` and `task.delay(...)` are declared to take anything, and take what `run` does."""
    if member.name not in ("__call__", "delay") or (task := _task_of(receivers)) is None:
        return member
    if member.function is not loaded("celery.app.task", f"Task.{member.name}"):
        return member
    run = describe_callable(task.run).signature
    return member.replace(
        signature=Signature(member.name, run.parameters, member.signature.annotations), overloads=()
    )


def adapt(claim: Claim, hook: Hook) -> None:
    name = claim.member.name
    if name == "apply_async" and (task := _task_of(claim.receivers)) is not None:
        claim.check = partial(_require_fit_for_run, claim.member, describe_callable(task.run))
    elif name == "sleep" and any(
        hook.target is loaded(m, name) for m in ("asyncio", "anyio", "trio")
    ):
        claim.receive = partial(_sleep, claim)


def _require_fit_for_run(
    apply_async: Member, run: Member, args: Values, kwargs: dict[str, Any], caller: Caller
) -> None:
    if (values := bound(apply_async, args, kwargs)) is not None:
        signature, values = apply_async.reading(values)
        passed = {
            each.name: value for each, value in zip(signature.parameters, values, strict=True)
        }
        if "args" in passed and "kwargs" in passed and not run.is_wrapped:
            run.bind(*(passed["args"] or ()), **(passed["kwargs"] or {}))


@coroutine
def _yield_to_asyncio() -> Generator[None, None, None]:
    yield


async def _let_others_run() -> None:
    """Not by a real `sleep(0)`: AnyIO's calls that of its backend, which may be patched too."""
    if loaded("trio._core._run", "GLOBAL_RUN_CONTEXT.task"):
        await loaded("trio", "lowlevel.checkpoint")()
    elif (running_loop := loaded("asyncio", "_get_running_loop")) and running_loop():
        await _yield_to_asyncio()


def _sleep(claim: Claim, key: str, args: Values, kwargs: Any, caller: Caller, real: Run) -> Any:
    """A sleep that takes no time still lets other tasks run, or a loop that polls would hang."""
    site = site_of(caller)
    claim.member.bind(*args, **kwargs)
    has_run = []

    def run_real() -> Any:
        has_run.append(True)
        return real()

    async def sleep() -> Any:
        result = await claim.handler.receive_async(key, args, kwargs, site, run_real)
        if not has_run:
            await _let_others_run()
        return result

    return sleep()
