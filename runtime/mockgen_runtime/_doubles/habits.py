"""Our spelling for what a test writes out of habit from `unittest.mock`."""

from __future__ import annotations

import re

SETTINGS = {
    "return_value": "then_return(...)",
    "side_effect": "then_raise(...) or .then_call(...)",
}
_ON_A_METHOD = r"'(?:method|function|_CoroutineFunction)' object has no attribute '(\w+)'"


def advice_for(name: str, what: str = "mock") -> str:
    """A sentence to append for an attribute of theirs, or "". `what` is called to make a call."""
    if name in SETTINGS:
        return f" Write when({what}).{SETTINGS[name]}."
    if re.fullmatch(r"called(_\w+)?|assert_(\w*(call|await)\w*)", name):
        return f" Write verify({what}, times=...) or verify(lambda: {what}(...))."
    if re.fullmatch(r"(call|await)_(args|args_list|count)|(mock|method)_calls", name):
        return f" Read calls({what})."
    if name == "configure_mock":
        return " Write mock_with(TheClass, name=value)."
    return " Write reset(mock) or clear_calls(mock)." if name == "reset_mock" else ""


def habit_hint(error: BaseException) -> str:
    """For such an attribute on a mock's method, which is a plain bound method that cannot say."""
    found = re.match(_ON_A_METHOD, str(error)) if type(error) is AttributeError else None
    advice = advice_for(found[1], "mock.method") if found else ""
    return advice and f"A method of a mockgen mock has no such attribute.{advice}"
