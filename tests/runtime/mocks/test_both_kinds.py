"""What holds for a generated mock and for one that is read from the real class."""

import asyncio
import inspect
import runpy
from datetime import timedelta
from types import SimpleNamespace

import pytest
import readable
from mocks import readable as generated

from mockgen import (
    MisuseError,
    UnstubbedCallError,
    VerificationError,
    arg,
    mock,
    verify,
    verify_no_calls,
    when,
)

# The same classes under a module name that has no committed mocks.
UNCOMMITTED = SimpleNamespace(**runpy.run_path(readable.__file__, run_name="uncommitted"))


@pytest.fixture(params=["generated", "read"])
def real(request):
    module = readable if request.param == "generated" else UNCOMMITTED
    module.RAN.clear()
    assert (type(mock(module.Client)) is generated.MockClient) == (module is readable)
    return module


def test_an_unannotated_method_that_returns_no_value_needs_no_stub(real):
    client = mock(real.Untyped)
    assert (client.upload(1), client.leave_early(1), asyncio.run(client.flush())) == (None,) * 3
    for call in (lambda: client.sometimes(1), client.rows, client.abstract):
        with pytest.raises(UnstubbedCallError):
            call()
    assert real.RAN == []


def test_extra_attributes_belong_to_one_mock(real):
    client = mock(real.Client, extra=["user"])
    with pytest.raises(UnstubbedCallError):
        _ = client.user
    client.user = "ada"
    assert client.user == "ada"
    verify(client).user.set("ada")
    when(lambda: client.user).then_return("bob")
    assert client.user == "bob"
    with pytest.raises(AttributeError):
        mock(real.Client).user = "ada"
    with pytest.raises(MisuseError, match="list of attribute names"):
        mock(real.Client, extra="user")


def test_private_attributes(real):
    client = mock(real.Client)
    when(client).token().then_call_real()
    assert client.token() == "none"
    client._token = "given"
    assert client.token() == "given"
    when(client)._token.then_return("stubbed")
    when(lambda: client._url).then_return("url")
    assert (client.token(), client._url) == ("stubbed", "url")
    with pytest.raises(VerificationError):
        verify(client, times=0)._token.set(arg.any())
    with pytest.raises(MisuseError, match="_tokne"):
        _ = when(client)._tokne


def test_private_state_is_no_interaction(real):
    client = mock(real.Client)
    client._token = "given"
    verify_no_calls(client)


def test_a_spy_refuses_to_check_private_state_that_it_cannot_see(real):
    client = mock(real.Client, spy=real.Client())
    assert (client._token, client._url) == ("real", "real")
    verify(client)._url.get()
    with pytest.raises(MisuseError):
        verify(client, times=0)._token.get()


def test_a_partial_method(real):
    client = mock(real.Client)
    when(client).get("/a").then_return("stubbed")
    assert client.get(path="/a", retries=2) == "stubbed"
    assert list(inspect.signature(client.get).parameters) == ["path", "retries"]
    with pytest.raises(TypeError):
        client.get("/a", 2)
    assert real.RAN == []
    assert mock(real.Client, spy=real.Client()).get("/b") == "GET"
    assert real.RAN == [("GET", "/b", 2)]


def test_unpacked_keywords(real):
    client = mock(real.Client)
    when(client).fetch(Key="k", **arg.rest()).then_return(1)
    assert client.fetch(Key="k", Bucket="b") == 1
    with pytest.raises(TypeError, match="Kye"):
        client.fetch(Kye="k")
    for verb in (when, verify):
        with pytest.raises(MisuseError, match="Kye"):
            verb(client).fetch(Kye="k")


def test_a_class_attribute_is_given_only_if_it_is_data(real):
    gateway = mock(real.Gateway)
    assert (gateway.timeout, gateway.limits.most) == (timedelta(seconds=3), 5)
    assert gateway.retry_on == (KeyError, OSError)
    for use in ("client", "clients", "factory", "clock"):
        with pytest.raises(UnstubbedCallError):
            getattr(gateway, use)()
    mock(real.Gateway, unstubbed="deep").client.request("GET", "/")
    assert real.RAN == []


def test_real_code_cannot_be_reached_by_unwrapping(real):
    with pytest.raises(MisuseError):
        inspect.unwrap(mock(real.Untyped).upload)(None, "x")
    assert real.RAN == []


def test_a_truth_test_says_why_it_needs_a_stub(real):
    with pytest.raises(UnstubbedCallError, match="`if gateway:` calls __len__"):
        bool(mock(real.Gateway))


def test_a_spy_sees_a_method_that_the_object_has_wrapped(real):
    rates = mock(real.Rates, spy=real.Rates())
    when(rates).get("EUR").then_return("stubbed")
    assert [rates.get(code) for code in ("CHF", "CHF", "EUR")] == ["real", "real", "stubbed"]
    verify(rates, times=2).get("CHF")
    assert (real.RAN, rates.get.cache_info().hits) == (["CHF"], 1)
    rates.remember()
    assert rates.late() == 1


def test_a_spy_needs_an_object_of_the_class(real):
    with pytest.raises(MisuseError, match="spies on a Client, but got a Gateway"):
        mock(real.Client, spy=real.Gateway())
