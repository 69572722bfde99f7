"""The lines marked as errors must be errors in every checker, and no other line may be."""

from awkward.callbacks import Job
from mocks.awkward.callbacks import (
    MockAccount,
    MockGreeterStub,
    MockJob,
    MockRelay,
    MockSession,
    MockVault,
)

from mockgen import verify, when


def describe(count: int) -> str:
    return str(count)


def callbacks(job: MockJob, relay: MockRelay[[int], str], stub: MockGreeterStub) -> None:
    when(job).on_done(1).then_return("x")
    when(job).on_done(1).then_answer(describe)
    when(job).on_done.then_return(describe)
    when(job).on_done("1").then_return("x")  # error
    when(job).on_done(1).then_return(2)  # error
    when(job).on_done.then_return("x")  # error
    when(job).name(1)  # error
    verify(job).on_done(1)
    verify(job).on_done.get()
    verify(job).on_done.set(describe)
    verify(job).on_done("1")  # error
    verify(job).on_done()  # error
    when(job).on_error.then_return(None)
    verify(job).on_error(KeyError())
    when(job).fetch("a").then_return(b"")
    when(job).fetch("a").then_return("")  # error
    when(job).progress(1, total=2).then_return(True)
    verify(job).progress(1, totl=2)  # error
    when(job).parse(b"").then_return(b"")
    when(job).parse("").then_return(b"")  # error
    verify(job).hook(Job())
    when(job).clock().then_return(1.5)
    when(job).clock.set(print)  # error
    when(job).anything(1, a=2).then_return(3)
    when(job).anything.then_retrun(3)  # error
    when(relay).target(1).then_return("a")
    when(relay).target("1").then_return("a")  # error
    when(stub).SayHello("request", timeout=1).then_return("reply")
    verify(stub).SayHelo("request")  # error


def partial_methods(session: MockSession) -> None:
    when(session).get("/a").then_return(200)
    when(session).get("/a").then_return("200")  # error
    when(session).get("GET", "/a")  # error
    verify(session).insist("/a", retries=1)
    verify(session).insist("/a", 1)  # error


def private_attributes(vault: MockVault) -> None:
    when(vault)._token.then_return("x")
    when(vault)._token.then_return(1)  # error
    when(vault)._tokn.then_return("x")  # error
    verify(vault)._age.get()


def extra_attributes() -> None:
    MockJob(extra=["user"])
    MockAccount("account", extra=["user"])
    MockJob(extra=[1])  # error
    MockAccount(extra=[1])  # error
