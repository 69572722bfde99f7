"""Our spelling for what a test writes out of habit from Mockito or unittest.mock."""

from __future__ import annotations

from .._text import snake_case

_SPELLINGS = {
    "return_value returns will_return": ".then_return(...)",
    "then_throw throws will_throw": ".then_raise(...)",
    "side_effect": ".then_raise(...), .then_return(first, second) or .then_call(...)",
    "then_call_real_method": ".then_call_real()",
    "then_do_nothing": ".then_return(None)",
    "times never once twice at_least_once": "verify(mock, times=2) or verify(mock, at_least=1)",
    "get_value get_all_values": "captor.value or captor.values",
    "any_string any_str any_int any_list is_a instance_of": "arg.any(str), or the like",
    "spec spec_set autospec": "mock(TheClass), which always has the class's members",
    "timeout": "verify(mock, within=seconds)",
    "verify_no_more_interactions": "mockgen.verify_no_more_calls(mock)",
    "verify_no_interactions verify_zero_interactions": "mockgen.verify_no_calls(mock)",
    "do_throw": "do_raise(...)",
    "in_order": "`with in_order():` around the checks",
    "mock": "mock_with(TheClass, name=value) for values, and when(...) for answers",
}
# What Python's own errors call our modules, classes and functions.
_OURS = r"'(mockgen\b[\w.]*|mockgen_runtime\.[\w.]+|Captor)'|^(mock|spy|verify|when|in_order)\(\)"


def spelling_of(name: str) -> str:
    """A sentence to append, or nothing."""
    found = (ours for theirs, ours in _SPELLINGS.items() if snake_case(name) in theirs.split())
    return "".join(f" Write {ours}." for ours in found)


def hint_for(error: BaseException) -> str:
    """For a name or an argument that Python itself has refused."""
    import re

    text = str(error) if type(error) in (AttributeError, ImportError, TypeError) else ""
    if not (ours := re.search(_OURS, text)):
        return ""
    names = [*re.findall(r"'(\w+)'", text), ours[2] or ""]
    return next(filter(None, map(spelling_of, names)), "").strip()
