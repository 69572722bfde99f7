"""Defaults and private state that a class does not show in the plain way."""

import asyncio
from dataclasses import dataclass, field
from functools import cached_property

import attrs
import pydantic
import pytest

from mockgen import UnstubbedCallError, mock, placeholder, verify, when


class Part:
    def weight(self) -> int:
        return 1


@dataclass
class Crate:
    parts: list[Part] = field(default_factory=list)
    limit: int = 5


@attrs.define
class Slot:
    part: Part | None = None


@dataclass
class Measured(Crate):
    limit: int = field(default_factory=lambda: 9)


class Derived(Crate):
    @cached_property
    def limit(self) -> int:
        return 9


@pydantic.dataclasses.dataclass
class Bounded:
    limit: int = pydantic.Field(gt=0)


class Account(pydantic.BaseModel):
    _tries: int = pydantic.PrivateAttr(default=4)


class Link:
    def __init__(self, warm: bool = False) -> None:
        self.__key = None
        self._input, self._output = None, None
        if warm:
            self._buffer = Part()

    async def fetch(self) -> Part: ...


def test_a_chain_leads_through_an_empty_default():
    crate, slot = mock(Crate), mock(Slot)
    when(lambda: crate.parts[0].weight()).then_return(2)
    when(lambda: slot.part.weight()).then_return(3)
    assert (crate.parts[0].weight(), slot.part.weight()) == (2, 3)
    verify(lambda: crate.parts[0].weight())


@pytest.mark.parametrize("cls", [Measured, Derived, Bounded])
def test_what_only_looks_like_a_default_is_none(cls):
    with pytest.raises(UnstubbedCallError):
        _ = mock(cls).limit


@pytest.mark.parametrize("name", ["_Link__key", "_input", "_buffer"])
def test_private_state_that_starts_as_none_or_may_be_absent(name):
    assert getattr(mock(Link, unstubbed="deep"), name, None) is None


def test_a_private_default_of_a_model():
    assert mock(Account)._tries == 4


def test_a_placeholder_is_an_async_answer():
    link, part = mock(Link), placeholder("part")
    when(link.fetch).then_call(lambda: part)
    assert asyncio.run(link.fetch()) is part
