"""The lines marked as errors must be errors in every checker, and no other line may be."""

from lab import Counter, Order, Sink
from mocks.lab import MockCounter, MockDatabase, MockSink
from mocks.shop.services import MockMailer, MockPayments, MockUserRepo
from shop.models import User
from shop.services import AuditLog, Mailer, Payments, Signup, UserRepo

from mockgen import (
    Captor,
    Context,
    Injected,
    Matcher,
    Spied,
    arg,
    eventually,
    exclude_calls,
    in_order,
    inject,
    intercept,
    mock,
    mockito,
    spy,
    verify,
    when,
)

ADA = User(7, "Ada", "ada@example.com")


class Even(Matcher[int]):
    def matches(self, value: int) -> bool:
        return value % 2 == 0


async def look_up(email: str) -> User | None:
    return None


async def count_of(email: str) -> int:
    return 0


def hour() -> int:
    return 12


def stubbing(db: MockDatabase, sink: MockSink, users: MockUserRepo, counter: MockCounter) -> None:
    when(db).transaction().then_enter("a").then_raise(OSError)
    when(db).lease().then_enter("a")
    when(db).rows().then_yield(1, 2).optional()
    when(db).stream().then_yield(1)
    when(db).level.then_return(1)
    when(db).level.set(arg.lt(0)).then_raise(ValueError)
    when(db).level.delete().then_raise(ValueError)
    when(db).timeout.then_return(1)
    when(users).find("a").then_answer(look_up).then_answer(lambda email: ADA)
    when(sink, partial=True).get("/a").then_return("page")
    when(sink).later(1).then_return(1)
    when(counter).add(1).then_call_real()
    when(counter).make().then_return(Counter())
    when(db).transaction().then_enter(1)  # error
    when(db).rows().then_enter(1)  # error
    when(db).rows().then_yield("a")  # error
    when(db).stream().then_yield("a")  # error
    when(db).level.set("a")  # error
    when(db).timeout.then_return("a")  # error
    when(users).count.set(1)  # error
    when(users).find("a").then_answer(count_of)  # error
    when(users).get(1).then_raise("no")  # error
    when(sink).get("/a", retries="3")  # error
    MockCounter(spy=AuditLog())  # error
    MockCounter(unstubbed="nice")  # error


def lambda_form() -> None:
    users, mailer, counter = mock(UserRepo), mock(Mailer), spy(Counter())
    Signup(users, mailer)
    when(lambda: users.get(7)).then_return(ADA)
    when(lambda: users.find("a")).then_return(None)
    when(lambda: counter.add()).then_return(1)
    verify(lambda: users.get(7), times=2)
    exclude_calls(lambda: users.get(arg.any()))
    with intercept(hour), intercept(Payments, instance=MockPayments()):
        when(lambda: hour()).then_return(1)
        when(lambda: hour()).then_return("1")  # error
    when(lambda: users.get("7"))  # error
    when(lambda: users.get(7)).then_return("Ada")  # error
    when(lambda: users.find("a")).then_return(7)  # error
    verify(lambda: mailer.sned("a", "b"))  # error
    Signup(mailer, mailer)  # error


def matchers(users: MockUserRepo, mailer: MockMailer, sink: MockSink, saved: Captor[User]) -> None:
    verify(users).get(arg.all_of(arg.between(1, 9), arg.not_(3), arg.that(Even())))
    verify(users).get(arg.any(int, where=lambda n: n > 0))
    verify(users).get(arg.any_of(arg.eq(1), arg.one_of(2, 3), arg.approx(4)))
    verify(users).save(arg.has_attrs(User, name="Ada"))
    verify(users).save(arg.that(lambda user: user.id > 0))
    verify(users).save(User(arg.any(), arg.matches("A"), arg.ends_with("com")))
    verify(users).save(saved.capture())
    verify(sink).take(arg.any(Sink))
    verify(sink).take(arg.unordered([1, 2]))
    verify(sink).log(1, arg.rest())
    verify(mailer).send(arg.not_none(), arg.has_length(3))
    saved.value.name.upper()
    verify(users).get(arg.starts_with("a"))  # error
    verify(users).get(arg.gt("a"))  # error
    verify(users).get(arg.any(int, where=lambda n: n.upper()))  # error
    verify(users).save(arg.same(Order(1)))  # error
    verify(users).save(arg.has_attrs(Order, id=1))  # error
    verify(mailer).send(arg.that(Even()), "b")  # error
    saved.value.title  # error


async def verifying(users: MockUserRepo, db: MockDatabase) -> None:
    verify(users, at_least=1, at_most=2, within=1.0, message="m").get(7)
    verify(db).level.set(5)
    verify(db).level.get()
    with in_order(exact=True):
        verify(users).find("a")
    async with eventually(1.0):
        verify(users).count.get()
    verify(db).level.set("5")  # error
    verify(users).count.set(5)  # error
    verify(users, times="2")  # error
    verify(users).get(7).then_return(ADA)  # error


def injection(signup: Injected[Signup], audit: Spied[AuditLog]) -> None:
    signup.welcome(7)
    audit.record("paid")
    inject(Signup, MockUserRepo(), MockMailer()).welcome(7)
    Context(mock=[UserRepo, Mailer, "shop.*"], spy=[AuditLog]).get(UserRepo).get(7)
    signup.welcome("7")  # error
    audit.recrod("paid")  # error
    inject(Signup).welcome("7")  # error
    Context().get(Signup).welcome("7")  # error


async def in_the_style_of_mockito() -> None:
    users = mockito.mock(UserRepo)
    mockito.when(users.get(7)).then_return(ADA).then_raise(KeyError)
    mockito.when(users.find("a")).then_return(None)
    mockito.do_return(ADA).when(users).get(7)
    mockito.verify(users, mockito.timeout(1).times(2)).get(7)
    await mockito.verify(users).find("a")
    mockito.when(users.get(7)).then_return("Ada")  # error
    mockito.when(users.find("a")).then_return(7)  # error
    mockito.do_nothing().when(users).save(7)  # error
    mockito.verify(users, 2)  # error
