"""What a check never does: run the user's code, use up a value, import, or look without end."""

import gc
import weakref
from abc import ABC
from collections import OrderedDict
from collections.abc import Iterable, Sequence
from typing import Literal, Protocol, TypedDict, Union

import pytest
from notices import noticed

from mockgen import mock_function, scope, when
from mockgen_runtime._types import accept, signatures

ran = []


def running(names):
    def hook(name):
        return lambda *args: ran.append(name)

    return {f"__{name}__": hook(name) for name in names.split()}


class Named(Protocol):
    name: str


class Tree(TypedDict):
    children: list["Tree"]


Node = Union[tuple(TypedDict(f"Node{n}", {"inner": "Node"}) for n in range(30))]  # noqa: UP007


def taking(annotation):
    def take(value) -> None: ...

    take.__annotations__ = {"value": annotation, "return": None}
    return mock_function(take)


@pytest.mark.parametrize(
    "annotation", [int, Named, Sequence[int], Iterable[int], Literal["a"], Tree, type[int]], ids=str
)
def test_no_code_of_a_value_or_of_its_class_runs(annotation, unlisted_notices):
    meta = type("Meta", (type,), running("eq hash getattr instancecheck subclasscheck"))
    hooks = running("eq hash repr str iter len bool getitem contains getattr")
    values = [meta("Loud", (base,), hooks)() for base in (object, list, dict, str)]
    values.append(
        type("Lazy", (), {"name": property(ran.append), "__class__": property(ran.append)})()
    )
    take = taking(annotation)
    ran.clear()
    with scope(strict=False):
        for value in values:
            take(value), take([value]), take(type(value))
    assert ran == []
    assert unlisted_notices


def test_no_code_of_an_annotated_class_or_of_its_relatives_runs():
    class Base(ABC): ...  # noqa: B024

    hooked = type("Hooked", (Base,), {"__subclasshook__": classmethod(lambda *_: ran.append(1))})
    picky = type("Picky", (type,), running("instancecheck subclasscheck"))("Wanted", (), {})
    ran.clear()
    taking(picky)(1), taking(type("Heir", (hooked,), {}))(1), taking("ran.append(1)")(1)
    with noticed("Base, but is passed int"):
        taking(Base)(1)
    assert ran == []


def test_the_keys_of_an_ordered_dict_are_not_hashed():
    key = type("Key", (), {"__hash__": lambda self: ran.append(1) or 0})()
    value = OrderedDict({key: 1})
    ran.clear()
    with noticed(r"OrderedDict\[Key, int\]"):
        taking(dict[str, int])(value)
    assert ran == []


def test_an_iterator_is_not_used_up():
    for items in (iter(["a"]), (each for each in "a")):
        taking(Iterable[int])(items)
        assert list(items) == ["a"]


def test_an_argument_is_not_kept_alive():
    value = type("Value", (), {"name": "a"})()
    taking(Named)(value)
    kept = weakref.ref(value)
    del value
    gc.collect()
    assert kept() is None


def test_a_huge_container_gets_no_more_looks_than_a_small_one(monkeypatch):
    looks, verdict = [], accept.Acceptor.verdict
    monkeypatch.setattr(accept.Acceptor, "verdict", lambda *a: looks.append(1) or verdict(*a))

    def count(annotation, value):
        looks.clear()
        taking(annotation)(value)
        return len(looks)

    assert 1 < count(list[Literal[0]], [0] * 1_000_000) == count(list[Literal[0]], [0] * 100)
    assert count(list[list[list[list[int]]]], [[[[0] * 99] * 99] * 99] * 99) < 500
    tree = {"children": []}
    tree["children"] += [tree] * 99
    assert count(Tree, tree) < 500
    node = {"inner": 1}
    node["inner"] = node
    assert count(Node, node) < 500


def test_an_annotation_is_read_once(monkeypatch):
    read, read_type = [], signatures.read_type
    monkeypatch.setattr(signatures, "read_type", lambda *a: read.append(a[0]) or read_type(*a))
    take = taking("list[int]")
    assert read == []
    take([1]), take([2])
    when(lambda: take([3])).then_return(None).optional()
    assert read.count("list[int]") == 1


def test_nothing_is_imported_and_the_generator_is_not_started(project):
    project.write("pyproject.toml", '[tool.mockgen]\noutput = "mocks"\n')
    project.write("heavy.py", "class Report:\n    def pages(self, first: int) -> 'Report': ...\n")
    project.write(
        "office.py",
        """
        from typing import TYPE_CHECKING
        if TYPE_CHECKING:
            from heavy import Report
        def file(report: "Report", drawer: int) -> "Report": ...
        """,
    )
    project.generate("heavy")
    script = """if True:
        import sqlite3, sys
        import office
        from mocks.heavy import MockReport
        from mockgen import mock, mock_function, scope, when
        started = []
        sys.addaudithook(lambda event, _: event == "subprocess.Popen" and started.append(event))
        file, report, cursor = mock_function(office.file), MockReport(), mock(sqlite3.Cursor)
        with scope():
            when(file).then_return(1)
            when(report.pages).then_return(1)
            when(cursor.fetchone).then_return(1)
            file(1, report), file(report, "top"), report.pages("1"), cursor.fetchone()
        print("loaded:", [each for each in ("heavy", "mypy") if each in sys.modules], started)
    """
    text = project.python("-c", script).text
    assert "loaded: [] []" in text
    assert (text.count("as int, but is passed str"), text.count(", but ")) == (2, 2)
