"""The lines marked as errors must be errors in every checker, and no other line may be."""

from awkward.classes import Clock
from awkward.signatures import Mode, Sender, Source
from mocks.awkward.classes import MockClock, MockProxy
from mocks.awkward.members import MockBag, MockDial, MockRates
from mocks.awkward.names import MockChecker, MockDiary
from mocks.awkward.signatures import MockNames, MockSender, MockSettings

from mockgen import verify, when


def double(number: int) -> int:
    return number * 2


def cases(sender: MockSender, rates: MockRates, settings: MockSettings) -> Clock:
    names: Source[list[str]] = MockNames()
    when(MockNames()).get("a").then_return(names.get("a"))
    when(sender).clone().then_return(Sender(), sender)
    when(sender).submit(double, 1).then_return(2)
    when(sender).pick(Mode.FAST, 1)
    when(rates).rate("EUR").then_return(1.0)
    when(rates).load("url").then_return(rates)
    when(settings).get("a", raw=True).then_return(b"")
    when(MockDial()).level.set("high")
    when(MockBag())[0].then_return("a")
    when(MockProxy()).anything.then_return(1)
    when(MockDiary()).ids().then_return([1])
    verify(sender).tune(retries=1)
    verify(MockChecker()).emit(1, 2, "x", self=3)
    when(MockNames()).get("a").then_return([1])  # error
    when(sender).submit(double, "1")  # error
    when(sender).pick(Mode.SAFE, 1)  # error
    when(rates).rate(1)  # error
    when(settings).get(1).then_return(b"")  # error
    when(MockDial()).level.then_return("high")  # error
    when(MockDial()).LIMIT.set(1)  # error
    when(MockProxy()).anything.then_return("1")  # error
    verify(sender).tune(retries="1")  # error
    verify(sender).run(sql="a", limit=1)  # error
    return MockClock()
