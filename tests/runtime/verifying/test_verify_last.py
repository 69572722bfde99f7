import pytest

from mockgen import (
    Captor,
    MisuseError,
    VerificationError,
    in_order,
    mock,
    verify_last,
    verify_no_more_calls,
)


class Display:
    def show(self, text: str) -> None: ...
    def clear(self) -> None: ...
    def part(self) -> "Display": ...


def test_only_the_newest_call_of_that_member_counts():
    display, text = mock(Display), Captor[str]()
    display.show("a")
    display.show("b")
    display.clear()
    verify_last(lambda: display.show(text.capture()))
    assert text.values == ["b"]
    with pytest.raises(VerificationError, match=r"last call of display\.show had other arguments"):
        verify_last(lambda: display.show("a"))


def test_it_needs_a_call_and_marks_that():
    display = mock(Display)
    with pytest.raises(VerificationError, match="never called"):
        verify_last(lambda: display.show("a"))
    display.show("a")
    verify_last(lambda: display.show("a"))
    verify_no_more_calls(display)


def test_it_refuses_chains_and_order():
    display = mock(Display)
    with pytest.raises(MisuseError, match="is a chain"):
        verify_last(lambda: display.part().clear())
    with pytest.raises(MisuseError, match="no step"), in_order():
        verify_last(display.clear)
