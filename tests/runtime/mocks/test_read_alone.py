"""What reading tells of ordinary classes, with no help from the generator."""

import functools
import io
import logging
import socket
import sqlite3
import threading
from collections import defaultdict
from pathlib import Path
from typing import ClassVar

import attrs
import pytest

from mockgen import MisuseError, UnstubbedCallError, mock, verify, when


@pytest.fixture(autouse=True)
def no_generator(monkeypatch):
    registry = "mockgen_runtime._doubles.registry"
    monkeypatch.setattr(f"{registry}._by_name", {})
    monkeypatch.setattr("mockgen_runtime._doubles.from_class._found", {})
    monkeypatch.setattr(f"{registry}.generated_class_for", lambda cls: pytest.fail(f"{cls} waits"))


def test_chains_on_a_path():
    root = mock(Path)
    when(lambda: (root / "a" / "b").read_text()).then_return("text")
    when(lambda: root.parent.exists()).then_return(True)
    assert ((root / "a" / "b").read_text(), root.parent.exists()) == ("text", True)
    assert isinstance(root / "a", Path)
    assert mock(Path, unstubbed="empty").drive == ""
    with pytest.raises(MisuseError, match="raed_text"):
        when(lambda: (root / "a").raed_text())


@pytest.mark.parametrize("cls", [io.TextIOWrapper, io.BytesIO, io.BufferedReader])
def test_a_file(cls):
    file = mock(cls)
    with file as entered:
        entered.flush()
    verify(lambda: file.flush())
    with pytest.raises(UnstubbedCallError):
        file.readline()


def test_methods_in_c():
    connection, peer = mock(sqlite3.Connection), mock(socket.socket)
    when(lambda: connection.execute("select 1").fetchall()).then_return([(1,)])
    assert (connection.execute("select 1").fetchall(), connection.commit()) == ([(1,)], None)
    assert peer.sendall(b"") is None
    with pytest.raises(TypeError):
        peer.sendall()


def test_a_method_that_a_standard_class_assigns_on_self():
    condition = mock(threading.Condition)
    assert condition.release() is None
    with pytest.raises(TypeError):
        condition.release(1)


class Settings:
    url: str

    def retries(self) -> int:
        raise OSError


class Service:
    def __init__(self, settings: Settings) -> None:
        self.url = settings.url
        self.retries = settings.retries()
        self.offset = -1
        self.log = logging.getLogger(__name__)
        self.later: int


def test_the_types_of_attributes():
    service = mock(Service, unstubbed="deep")
    assert (service.url, service.retries, service.offset, service.later) == ("", 0, 0, 0)
    assert isinstance(service.log.getChild("part"), logging.Logger)


def test_an_attribute_that_is_only_annotated_on_self():
    service = mock(Service)
    service.later = 3
    assert service.later == 3
    with pytest.raises(AttributeError):
        service.late = 3


def test_validators_of_attrs_let_no_misspelt_name_through():
    @attrs.define
    class Order:
        count: int = attrs.field(validator=attrs.validators.gt(0))

    order = mock(Order)
    order.count = 1
    with pytest.raises(AttributeError, match="cuont"):
        order.cuont = 1


def test_a_decorator_that_is_a_class():
    class Timed:
        def __init__(self, function):
            self._timed = function

        def __get__(self, instance, owner):
            return functools.partial(self._timed, instance)

    class Scale:
        @Timed
        def weigh(self, parcel: str) -> int:
            raise OSError

    scale = mock(Scale, unstubbed="empty")
    assert scale.weigh("p1") == 0
    with pytest.raises(TypeError):
        scale.weigh()


def test_changes_to_nested_data_do_not_reach_the_class():
    class Client:
        options: ClassVar = {"hosts": ["a"]}
        seen: ClassVar = defaultdict(list)

    client = mock(Client)
    client.options["hosts"].append("b")
    client.seen["a"].append(1)
    assert (client.options, client.seen) == ({"hosts": ["a", "b"]}, {"a": [1]})
    assert (Client.options, Client.seen) == ({"hosts": ["a"]}, {})


def test_keywords_that_only_the_stubs_spell_out():
    class Tagged(logging.Logger):
        def _log(self, *args, tag=None, **kwargs): ...

    mock(logging.Logger).info("paid", stacklevel=2)
    mock(Tagged).info("paid", tag="shop")
    with pytest.raises(TypeError, match="tag"):
        mock(logging.Logger).info("paid", tag="shop")
