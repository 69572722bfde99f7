"""What client libraries commonly do, each shown by a small class of our own."""

import asyncio

import clients
import pytest
from clients import Query, Row
from mocks.clients import MockRow, MockService

from mockgen import MisuseError, UnstubbedCallError, VerificationError, arg, mock, verify, when


class Service(clients.Service):
    """It has no generated class, so its mocks are read."""


class Rows(clients.Rows):
    """Likewise."""


class AsyncService(clients.Service):
    async def close(self) -> None: ...


@pytest.fixture(params=["generated", "read"])
def make(request):
    if request.param == "generated":
        return lambda unstubbed="raise": MockService(unstubbed=unstubbed)
    return lambda unstubbed="raise": mock(Service, unstubbed=unstubbed)


async def count(service):
    return await service.count()


async def enter(service):
    async with service.request() as row:
        return row


@pytest.mark.parametrize("values", [(1,), (1, 2)])
def test_then_return_for_a_caller_who_awaits_names_then_await(make, values):
    service = make()
    when(service.count).then_return(*values).optional()
    with pytest.raises(MisuseError, match=r"(?s)give 1, but .* awaits it.*then_await"):
        asyncio.run(count(service))
    when(service.count).then_await(3)
    assert asyncio.run(count(service)) == 3


def test_then_return_for_a_caller_who_enters_names_then_enter(make):
    service, row = make(), MockRow()
    when(service.request).then_return(row).unchecked()
    with pytest.raises(MisuseError, match=r"(?s)async with.*then_enter"):
        asyncio.run(enter(service))
    when(service.request).then_enter(row)
    assert asyncio.run(enter(service)) is row


def test_awaiting_what_cannot_be_awaited_stays_the_callers_error(make):
    service = make()
    when(service.rows).then_return([]).unchecked()

    async def wrong():
        await service.rows()

    with pytest.raises(TypeError, match="await"):
        asyncio.run(wrong())


def test_async_code_that_does_not_await_gets_the_value(make):
    service = make()
    when(service.count).then_return(1)

    async def plain():
        return await asyncio.sleep(0, service.count())

    assert asyncio.run(plain()) == 1


def test_then_await_for_a_caller_who_does_not_await_names_then_return(make):
    service = make()
    when(service.count).then_await(1)
    assert repr(service.count()) == "<1, once awaited or entered>"
    with pytest.raises(AttributeError, match="then_return"):
        service.count().bit_length()


@pytest.mark.parametrize(("use", "answer"), [(count, "then_await"), (enter, "then_enter")])
def test_an_unstubbed_call_suggests_the_answer_that_its_caller_needs(make, use, answer):
    with pytest.raises(UnstubbedCallError, match=answer):
        asyncio.run(use(make()))


@pytest.mark.parametrize("policy", ["empty", "deep"])
def test_awaitable_or_not_goes_by_the_caller_and_then_by_the_class(make, policy):
    assert make(policy).count() == 0
    assert asyncio.run(count(make(policy))) == 0

    async def later(service):
        return await asyncio.gather(service.count())

    assert asyncio.run(later(mock(AsyncService, unstubbed=policy))) == [0]


def test_a_list_of_exception_classes_needs_no_stub(make):
    service = make()
    when(service.rows).then_raise(service.errors.Missing)
    with pytest.raises(service.errors.Missing) as caught:
        service.rows()
    assert isinstance(caught.value, service.errors.Failure)
    assert not isinstance(caught.value, service.errors.Denied)
    with pytest.raises(UnstubbedCallError):
        _ = service.owner


def test_plain_arguments_choose_the_overload(make):
    service = make("deep")
    assert isinstance(service.part("row"), Row) and isinstance(service.part("query"), Query)
    assert isinstance(service.rows()[0], Row) and isinstance(service.rows()[:1], Query)
    with pytest.raises(MisuseError, match="no member 'drop'"):
        verify(lambda: service.part("query").drop(), times=0)


def test_a_type_variable_falls_back_on_its_default(make):
    assert isinstance(make("deep").rows().first(), Row)
    assert isinstance(mock(clients.Rows, unstubbed="deep").first(), Row)
    assert isinstance(mock(Rows, unstubbed="deep").first(), Row)
    assert isinstance(mock(clients.Rows[Query], unstubbed="deep").first(), Query)


def test_a_mock_is_a_descriptor_only_if_its_target_is_one():
    class Field:
        def __get__(self, instance, owner=None): ...

    rows, read_rows, field = mock(clients.Rows), mock(Rows), mock(Field)
    when(lambda: field.__get__(None, arg.any())).then_return(1)
    model = type("Model", (), {"rows": rows, "read_rows": read_rows, "field": field})
    assert (model.rows, model.read_rows, model.field) == (rows, read_rows, 1)


def test_a_chain_can_end_in_a_truth_test(make):
    service = make()
    when(lambda: bool(service.rows())).then_return(True, False)
    with pytest.raises(VerificationError):
        verify(lambda: service.rows().__bool__())
    assert service.rows() and not service.rows()
    verify(lambda: bool(service.rows()), times=2)
    with pytest.raises(MisuseError, match="computes"):
        verify(lambda: not service.rows())
    with pytest.raises(MisuseError, match="computes"):
        verify(lambda: service.part(bool(service.rows())))


@pytest.mark.parametrize("policy", ["raise", "deep"])
def test_stubbed_items_give_the_length(make, policy):
    service, row = make(policy), Row()
    when(lambda: iter(service.rows())).then_yield(row, row)
    assert list(service.rows()) == [row, row] and len(service.rows()) == 2


def test_a_length_with_no_items_needs_a_stub():
    with pytest.raises(UnstubbedCallError):
        len(mock(clients.Rows))


def test_an_unknown_attribute_points_to_extra(make):
    with pytest.raises(AttributeError, match=r'extra=\["tenant"\]'):
        make().tenant = 1


def test_a_method_behind_an_attribute_points_to_the_lambda(make):
    service = make()
    with pytest.raises(UnstubbedCallError, match=r"when\(lambda: service.owner"):
        when(service.owner.drop)


class Condition:
    """As in SQLAlchemy, `==` cannot tell whether two of them say the same."""

    __visit_name__ = "binary"

    def __init__(self, text):
        self.text = text

    def get_children(self):
        return []

    def compare(self, other):
        return self.text == other.text


def test_conditions_are_compared_inside_other_arguments(make):
    service = make()
    service.filter(Condition("a"), also=[Condition("b")])
    verify(lambda: service.filter(Condition("a"), also=[Condition("b")]))
    with pytest.raises(VerificationError):
        verify(lambda: service.filter(Condition("a"), also=[Condition("c")]))
