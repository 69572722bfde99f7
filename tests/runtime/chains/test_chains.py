import asyncio
import threading

import clients
import pytest
from clients import Row
from mocks.clients import MockClient, MockFolder, MockQuery, MockRow
from notices import noticed

from mockgen import (
    Captor,
    MisuseError,
    UnstubbedCallError,
    UnusedStubError,
    VerificationError,
    arg,
    clear_calls,
    exclude_calls,
    in_order,
    mock,
    mock_function,
    reset,
    scope,
    spy,
    stubs,
    verify,
    verify_no_calls,
    verify_no_more_calls,
    when,
)


class Client(clients.Client):
    """It has no generated class, so its mocks are read."""


@pytest.fixture(params=["generated", "read"])
def make(request):
    if request.param == "generated":
        return lambda unstubbed="raise": MockClient(unstubbed=unstubbed)
    return lambda unstubbed="raise": mock(Client, unstubbed=unstubbed)


def equal_to(wanted):
    return arg.that(lambda value: value == wanted)


def fails(named, **count):
    with pytest.raises(VerificationError) as failure:
        verify(named, **count)
    return str(failure.value)


def test_a_link_that_returns_self_is_needed(make):
    client = make()
    when(lambda: client.query().where(1).delete()).then_return(1)
    with pytest.raises(UnstubbedCallError, match=r"stub +client.query\(\).where\(key=1\).delete"):
        client.query().delete()
    with pytest.raises(UnstubbedCallError, match=r"delete\(\) .*\n +key: 2 is not 1"):
        client.query().where(2)
    assert "never got to delete" in fails(lambda: client.query().where(1).delete())
    assert client.query().where(1).delete() == 1
    verify(lambda: client.query().where(1).delete())
    verify(lambda: client.query().where(3).delete(), times=0)


def test_operators_are_links(make):
    client = make()
    when(lambda: (client.folder / "a" / "x").exists()).then_return(True)
    when(lambda: (client.folder / "b").exists()).then_return(False)
    assert [(client.folder / "a" / "x").exists(), (client.folder / "b").exists()] == [True, False]


def test_links_are_told_apart_by_what_they_match(make):
    client = make()
    for key in "ab":
        when(lambda key=key: client.row(arg.that(lambda s: s == key)).name).then_return(key)
    assert [client.row("a").name, client.row("b").name] == ["a", "b"]


def test_one_link_for_any_arguments_keeps_its_paths_apart(make):
    client, key = make(), Captor()
    when(lambda: client.row(key.capture()).drop()).then_return(None)
    kept, dropped = client.row("a"), client.row("b")
    dropped.drop()
    assert kept is not dropped and key.values == ["a", "b"]
    verify(lambda: client.row(arg.any()).drop())
    fails(lambda: client.row("a").drop())
    fails(lambda: client.row("b").drop(), times=0)


@pytest.mark.parametrize(
    "earlier",
    [
        lambda client: when(client).row("a").then_return(Row()),
        lambda client: when(client.row).then_raise(KeyError),
        lambda client: when(client).row("a").then_return(MockRow(), MockRow()),
    ],
)
def test_a_chain_may_not_hide_an_answer(make, earlier):
    client = make()
    earlier(client).optional()
    with pytest.raises(MisuseError, match=r"would hide the answer for client\.row"):
        when(lambda: client.row("a").name)
    with pytest.raises(MisuseError, match="would hide"):
        when(lambda: client.row(arg.any()).name)


def test_a_chain_may_not_hide_the_end_of_another(make):
    client = make()
    when(lambda: client.query().first()).then_return(None).optional()
    when(lambda: client.either().drop()).then_return(None).optional()
    with pytest.raises(MisuseError, match="would hide"):
        when(lambda: client.query().first().name)
    with pytest.raises(MisuseError, match="would hide"):
        when(lambda: client.either().delete())


def test_a_chain_goes_on_from_a_stubbed_mock(make):
    client, row = make(), MockRow()
    when(client).row(arg.any(str)).then_return(row)
    when(lambda: client.row(arg.any(str)).name).then_return("x")
    assert client.row("a") is row and row.name == "x"
    with pytest.raises(MisuseError, match="same mock to both"):
        when(lambda: client.row("b").name)


def test_verify_tells_which_link_a_shared_mock_came_from(make):
    client = make()
    when(client.row).then_return(MockRow())
    client.row("a").drop()
    client.row("b")
    client.row("c").drop()
    verify(lambda: client.row(arg.any()).drop(), times=2)
    verify(lambda: client.row("a").drop(), at_least=1)
    fails(lambda: client.row("b").drop())
    for key, times in [("a", 1), ("b", 0), ("c", 1)]:
        with noticed("no telling which calls"):
            verify(lambda key=key: client.row(key).drop(), times=times)
    with noticed("no telling which calls"), in_order():
        verify(lambda: client.row("c").drop())
    first, _ = client.row("d"), client.row("e")
    first.drop()
    with pytest.raises(MisuseError, match="no telling"):
        verify(lambda: client.row("e").drop())


def test_verify_refuses_a_link_that_gave_no_mock():
    client = spy(clients.Client())
    client.row("a").drop()
    with pytest.raises(MisuseError, match="which is no mock"):
        verify(lambda: client.row("a").drop(), times=0)


def test_a_wrong_name_is_refused_where_no_call_led(make):
    client = make()
    with pytest.raises(MisuseError, match="Did you mean drop"):
        verify(lambda: client.row("a").dorp(), times=0)
    with pytest.raises(MisuseError, match="Did you mean owner"):
        verify(lambda: client.page()["onwer"].drop(), times=0)


def test_subscripts_unions_and_overloads(make):
    client = make()
    when(lambda: client.page()["owner"].name).then_return("a")
    when(lambda: client.page()["size"]).then_return(2)
    when(lambda: client.rows()["k"][0].name).then_return("b")
    when(lambda: client.pair()[1].delete()).then_return(3)
    when(lambda: client.either().delete()).then_return(4)
    when(lambda: client.open(1).delete()).then_return(5)
    page = client.page()
    assert (page["owner"].name, page["size"], client.rows()["k"][0].name) == ("a", 2, "b")
    assert [each.delete() for each in (client.pair()[1], client.either(), client.open(1))] == [
        3,
        4,
        5,
    ]
    with pytest.raises(UnstubbedCallError):
        client.rows()["k"][1]
    verify(lambda: client.rows()["k"][0].name)
    fails(lambda: client.rows()["other"][0].name)


def test_an_untyped_result_is_open_and_follows_the_policy(make):
    strict, deep = make(), make("deep")
    when(lambda: strict.unknown("b").blob("k").meta["size"]).then_return(1)
    assert strict.unknown("b").blob("k").meta["size"] == 1
    with pytest.raises(UnstubbedCallError):
        strict.unknown("b").other()
    bucket = deep.unknown("b")
    with bucket.open() as file:
        file.write(b"x")
    assert bucket and list(bucket) == []
    verify(lambda: deep.unknown("b").open().write(b"x"))
    verify(bucket.delete, times=0)
    fails(lambda: deep.unknown("b").open().write(b"y"))
    with pytest.raises(VerificationError, match="open"):
        verify_no_calls(bucket)


def test_a_deep_mock_has_the_keys_of_a_typed_dict(make):
    client = make("deep")
    assert client.page() == {}
    client.page()["owner"].drop()
    assert client.page()["size"] == 0
    verify(lambda: client.page()["owner"].drop())
    fails(lambda: client.page()["owner"].drop(), times=0)


def test_on_a_deep_mock_self_keeps_the_stubs_and_shows_its_calls(make):
    query = make("deep").query()
    when(query.delete).then_return(7)
    assert query.where(1).where(2).delete() == 7
    verify(query.delete)
    verify(lambda: query.where(1).where(2).delete())
    fails(lambda: query.where(2).delete())


@pytest.mark.parametrize("policy", ["raise", "deep"])
@pytest.mark.mockgen(check_types=False)
def test_an_async_def_chains_through_await_and_with(make, policy):
    client = make(policy)

    async def loaded():
        return (await client.load("a")).delete()

    async def leased():
        async with client.lease() as row:
            return row.name

    async def requested():
        async with client.request() as row:
            return row.name

    async def awaited():
        return (await client.request()).name

    async def untyped():
        return await (await client.unknown("a")).read()

    async def entered():
        with client.folder as folder:
            return folder.exists()

    chains = [loaded, leased, requested, untyped, entered]
    for number, chain in enumerate(chains):
        when(chain).then_return(number)
        fails(chain)
    assert [asyncio.run(chain()) for chain in chains] == [0, 1, 2, 3, 4]
    for chain in chains:
        verify(chain)
    assert asyncio.run(awaited()) == 2


def test_an_attribute_of_a_callable_type(make):
    client = make()
    when(client).on_done(1).then_return("one")
    when(client).on_error().then_return(2)

    async def main():
        return await client.on_error()

    assert (client.on_done(1), asyncio.run(main())) == ("one", 2)
    with pytest.raises(VerificationError, match=r"client.on_done\(1\)"):
        verify_no_calls(client)
    verify(client).on_done(1)
    verify(client.on_error, times=1)
    verify_no_more_calls(client)
    with pytest.raises(VerificationError):
        verify(client).on_done(2)
    with pytest.raises(MisuseError, match="not a method"):
        when(client).label()


def test_an_exception_class_in_an_attribute_can_be_caught(make):
    client = make()
    when(client.query).then_raise(client.Missing)
    with pytest.raises(client.Missing) as caught:
        client.query()
    assert isinstance(caught.value, KeyError) and client.Missing is not KeyError


def test_the_other_form_points_to_the_lambda(make):
    with pytest.raises(MisuseError, match=r"when\(lambda: client.folder.exists"):
        when(make()).folder.exists()
    with pytest.raises(MisuseError, match=r"verify\(lambda: client.folder.exists"):
        verify(make()).folder.exists()
    with pytest.raises(MisuseError, match="Did you mean then_return"):
        when(make()).label.thenReturn(1)


def test_chains_in_order(make):
    client = make("deep")
    client.row("a").drop()
    client.row("b").drop()
    with in_order(exact=True):
        verify(lambda: client.row("a").drop())
        verify(lambda: client.row("b").drop())
    with pytest.raises(VerificationError, match="Out of order"), in_order():
        verify(lambda: client.row("b").drop())
        verify(lambda: client.row("a").drop())
    with pytest.raises(VerificationError, match="never got to drop"), in_order():
        verify(lambda: client.row("c").drop())


def test_the_controls_reach_along_a_chain(make):
    client = make()
    when(lambda: client.row("a").drop()).then_return(None)
    exclude_calls(lambda: client.row("a").name)
    when(lambda: client.row("a").name).then_return("x")
    row = client.row("a")
    row.drop()
    assert row.name == "x"
    with noticed("exclude_calls keeps"):
        verify(lambda: client.row("a").name, times=0)
    assert [info.used for info in stubs(client)] == [True, True]
    clear_calls(client)
    verify(lambda: client.row("a").drop(), times=0)
    row.drop()
    verify(lambda: client.row("a").drop())
    reset(client)
    verify_no_calls(row)
    with pytest.raises(UnstubbedCallError):
        client.row("a")


def test_an_unused_chain_is_reported_whole(make):
    with pytest.raises(UnusedStubError, match=r"client.row\(key='a'\).name"), scope():
        client = make()
        when(lambda: client.row("a").name).then_return("x")
        client.row("a")


def test_a_chain_as_an_argument_means_its_stubbed_value(make):
    client = make()
    when(lambda: client.row("a").name).then_return("b")
    when(lambda: client.row(client.row("a").name).name).then_return("c")
    assert client.row(client.row("a").name).name == "c"


def test_a_chain_from_a_function():
    row = mock_function(clients.Client().row)
    when(lambda: row("a").name).then_return("x")
    assert row("a").name == "x"
    fails(lambda: row("b").name)


def test_threads_that_race_get_one_child(make):
    client, rows = make(), []
    when(lambda: client.row("a").drop()).then_return(None)
    threads = [threading.Thread(target=lambda: rows.append(client.row("a"))) for _ in range(8)]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    rows[0].drop()
    assert len(set(map(id, rows))) == 1
    verify(lambda: client.row("a").drop(), within=1)


@pytest.mark.parametrize(
    ("earlier", "link", "outcome"),
    [
        (lambda: arg.gt(1), lambda: arg.gt(1), "goes on"),
        (lambda: arg.any(), lambda: arg.gt(1), "goes on"),
        (lambda: Captor().capture(), lambda: arg.gt(1), "goes on"),
        (lambda: [arg.any(), 1], lambda: [arg.gt(1), 1], "goes on"),
        (lambda: arg.gt(1), lambda: arg.any(), "refused"),
        (lambda: 5, lambda: arg.gt(1), "refused"),
        (lambda: arg.gt(1), lambda: arg.gt(2), "apart"),
        (lambda: arg.one_of(1), lambda: arg.one_of(1, 2), "apart"),
        (lambda: arg.that(lambda v: v == 1), lambda: arg.that(lambda v: v == 2), "apart"),
        (lambda: equal_to(1), lambda: equal_to(1), "goes on"),
        (lambda: equal_to(1), lambda: equal_to(2), "apart"),
        (lambda: arg.that(lambda v, n=1: v == n), lambda: arg.that(lambda v, n=2: v == n), "apart"),
        (lambda: [arg.any(), 1], lambda: [arg.any(), 2], "apart"),
        (lambda: arg.that(lambda v: v.missing), lambda: 1, "apart"),
    ],
)
@pytest.mark.mockgen(check_types=False)
def test_a_link_beside_a_stubbed_mock(earlier, link, outcome):
    client, row = MockClient(), MockRow()
    when(client).row(earlier()).then_return(row).optional()
    if outcome == "refused":
        with pytest.raises(MisuseError, match="would hide"):
            when(lambda: client.row(link()).name)
    else:
        when(lambda: client.row(link()).name).then_return("x").optional()
        assert len(stubs(row)) == (outcome == "goes on")


def test_a_mock_that_gives_itself_is_a_builder():
    query = MockQuery(unstubbed="empty")
    filtered = query.where(1)
    filtered = filtered.where(2)
    query.where(3)
    filtered.delete()
    with noticed("no telling"):
        verify(lambda: query.where(1).where(2).delete())
    fails(lambda: query.where(1).delete())
    fails(lambda: query.where(3).delete())


def test_leftovers_on_children_fail_once_a_check_has_followed_the_chain(make):
    client = make("deep")
    for key in "ab":
        client.row(key).drop()
    verify(client.row, times=2)
    with noticed("2 calls that no verify covers"):
        verify_no_more_calls(client)
    verify(lambda: client.row(arg.any()).name, times=0)
    with pytest.raises(VerificationError, match=r"drop"):
        verify_no_more_calls(client)
    verify(lambda: client.row(arg.any()).drop(), times=2)
    verify_no_more_calls(client)


def test_a_check_for_no_calls_verifies_no_link(make):
    client = make("deep")
    client.row("a")
    verify(lambda: client.row("a").drop(), times=0)
    with noticed("no verify covers"):
        verify_no_more_calls(client)


def test_a_link_captures_only_where_it_led_to_the_end(make):
    client, key = make("deep"), Captor()
    client.row("a"), client.row("b").drop(), client.row("c")
    verify(lambda: client.row(key.capture()).drop())
    assert key.values == ["b"]


def test_only_leaves_out_the_other_attributes_of_an_open_child():
    client = MockClient(unstubbed="deep")
    client.unknown("a").open(), client.unknown("a").close()
    verify(lambda: client.unknown("a").close(), only=True)


def test_only_looks_at_the_last_member_on_all_children(make):
    client = make("deep")
    client.row("a").drop(), client.row("b")
    verify(lambda: client.row("a").drop(), only=True)
    client.row("b").drop()
    assert "besides the only one" in fails(lambda: client.row("a").drop(), only=True)


def test_a_link_may_not_hide_part_of_an_answer():
    client = MockClient(unstubbed="deep")
    anything = client.unknown("a")
    when(lambda: anything(1, arg.any())).then_return(0).optional()
    with pytest.raises(MisuseError, match="would hide"):
        when(lambda: anything(arg.any(), 2).name)


def test_a_link_whose_result_was_dropped_leads_nowhere():
    client, row = MockClient(), MockRow()
    when(client.row).then_return(row)
    client.row("a")
    row.drop()
    fails(lambda: client.row("a").drop())


def test_a_with_block_needs_no_name_for_a_mock_that_enters_as_itself():
    folder = MockFolder(unstubbed="empty")

    def entered():
        with folder as inside:
            inside.exists()

    with folder:
        folder.exists()
    verify(entered)


def test_a_with_block_on_a_child_leaves_no_call_unverified():
    client = MockClient(unstubbed="deep")

    def entered():
        with client.unknown("a") as inside:
            inside.commit()

    entered()
    verify(entered)
    verify_no_more_calls(client)


def test_a_habit_on_an_open_child_gets_a_notice():
    child = MockClient(unstubbed="deep").unknown("a")
    with noticed("Write verify"):
        child.close.assert_called_once()
    with noticed("then_return"):
        child.read.return_value = 1
