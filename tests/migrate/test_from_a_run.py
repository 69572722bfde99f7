"""What `--verify` makes of the facts of a run. One run serves all the cases."""

import pytest
from project import Project

SHOP = """
class Box:
    def __call__(self, url, method="GET"): ...
    def size(self) -> int: ...
    def spare(self) -> "Box | None": ...


class Crate(Box): ...


def pack(item: str) -> int: ...
def measure(box: Box): return box.size()
def misspell(box: Box): return box.sise()
def has_spare(box: Box): return box.spare() is not None
def overfill(): return pack("a", "b")
async def tell(listener): await listener()
def go_late(): return __import__("late").go()
def shake(): Box().size()
def count(): return pack("a")
def apply(item): return item()
def describe(thing): return "some" if thing else "none"
def tour(thing): return thing.a, thing.b, thing.c, thing.d, thing.e
def read(path): return open(path, "rb").read()
"""
HEAD = """\
import asyncio
from unittest.mock import AsyncMock, MagicMock, Mock, call, create_autospec, mock_open, patch

import shop
"""
# What the result has, for each body.
CONVERTED = {
    "shop.describe(object())": "assert shop.describe(Mock()) == 'some'",
    ".then_return('1').unchecked()": """
        with patch('shop.pack', return_value='1'): ; assert shop.count() == '1'""",
    ".then_return(1, 2).then_raise(StopIteration).optional()": """
        with patch('shop.pack', side_effect=[1, 2]): ; assert shop.count() == 1""",
    ".then_return(placeholder('pack()'))": "with patch('shop.pack'): ; assert shop.count() != 0",
    "is calls(pack)[-1].result": """
        with patch('shop.pack') as pack: ; assert shop.count() is pack.return_value""",
    "verify(send.__call__)": """
        send = Mock(spec=shop.Box)
        send('u'); send.assert_called_once()""",
    "when(box.size).then_return(3)": """
        box = Mock(spec=shop.Box); box.size = Mock(return_value=3)
        assert shop.measure(box) == 3""",
    "patch_value(shop.Crate, 'size', size)": """
        with patch.object(shop.Crate, 'size', return_value=1): ; assert shop.Crate().size() == 1""",
    "io.BytesIO(b'a')": """
        with patch('shop.open', mock_open(read_data=b'a')): ; assert shop.read('f') == b'a'""",
    "MockCallable[..., Awaitable[None]]()": "m = AsyncMock(); asyncio.run(shop.tell(m))",
    "with in_order():": """
        m = Mock(); m(1); m(2); m.assert_has_calls([call(1), call(2)])""",
    "\nimport late\n": "with patch('late.go', return_value=1): ; assert shop.go_late() == 1",
    "\n    import guarded\n": """
        __import__('pytest').importorskip('guarded')
        with patch('guarded.LIMIT', 1): ; assert __import__('guarded').LIMIT == 1""",
    "\n    patch(Box, unstubbed='empty')": """
        with patch('shop.Box') as box: ; box.return_value.size = Mock(); shop.shake()""",
    "item = MockCallable()": "assert shop.apply(Mock(return_value=1)) == 1",
}
# The reason in the report.
LEFT = {
    "would refuse a call that it took": "with patch('shop.pack'): ; shop.overfill()",
    "lacks a member that it gave": "shop.misspell(Mock())",
    "would leave empty": "assert shop.has_spare(Mock())",
    "did not show its class": "shop.tour(Mock())",
    "did not show its class ": "assert len(MagicMock()) == 0",
    "checked in a way that cannot": "m = Mock(); getattr(m, 'assert_not_called')()",
    "both called and has attributes": "m = Mock(); m(); m.a()",
    "stands for the class itself": "create_autospec(shop.Empty)()",
    "checked as a part of another": """
        whole, part = Mock(), Mock(); whole.part = part; part()
        assert len(whole.mock_calls) == 1""",
    "shares a check with a mock that stays": """
        a = Mock(); b = Mock(unsafe=True)
        for each in (a, b): ; each.assert_not_called()""",
    "file that mock_open made up": """
        with patch('shop.open', mock_open()) as m: ; shop.read('f')
        m.return_value.read.assert_called()""",
    "both runs the real code and has an answer": """
        m = Mock(wraps=shop.Box()); m.size.return_value = 1; m.size()""",
}


def function(index, body):
    """A semicolon or a line break ends a line, and all after a colon is its block."""
    lines, indent = [f"\n\ndef test_{index}():"], "    "
    for line in filter(None, map(str.strip, body.replace("\n", ";").split(";"))):
        lines.append(indent + line)
        indent += "    " * line.endswith(":")
    return "\n".join(lines) + "\n"


@pytest.fixture(scope="module")
def migrated(tmp_path_factory):
    project = Project(tmp_path_factory.mktemp("run"))
    project.write("pytest.ini", "[pytest]\naddopts = -p mockgen")
    project.write("shop.py", SHOP + "class Empty: ...\n")
    project.write("late.py", "def go(): ...")
    project.write("guarded.py", "LIMIT = 0")
    for name, bodies in {"test_converted.py": CONVERTED, "test_left.py": LEFT}.items():
        project.write(name, HEAD + "".join(map(function, range(99), bodies.values())))
    quiet = {"PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1", "PYTEST_ADDOPTS": ""}
    report = project.spawn("migrate", "--write", "--verify", ".", env=quiet).text
    after = project.python("-m", "pytest", "-omockgen_strict=true", env=quiet)
    assert f"{len(CONVERTED) + len(LEFT)} passed" in after.text, after.text
    assert "taken back" not in report, report
    return project, report


@pytest.mark.parametrize("line", CONVERTED)
def test_it_is_converted(migrated, line):
    project, report = migrated
    assert line in project.read("test_converted.py"), report


@pytest.mark.parametrize("reason", LEFT)
def test_it_is_left(migrated, reason):
    project, report = migrated
    assert reason.strip() in report
    assert function([*LEFT].index(reason), LEFT[reason]) in project.read("test_left.py")
