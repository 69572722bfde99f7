"""Kinds of class and of package, beyond the awkward ones."""

import sys

import checkers
import pytest
from project import DATA, SERVICE

from mockgen import StaleMockError, verify, when


def test_the_users_code_is_never_imported(project):
    project.write("app.py", f"open('imported', 'w')\nraise SystemExit\n{SERVICE}")
    project.generate("app")
    assert not project.has("imported")


def test_two_types_with_one_name(project):
    for name in ("http_a", "http_b"):
        project.write(f"{name}.py", "class Response: ...\nclass Stub: ...")
    project.mocks_of(
        """
        import http_a, http_b
        class Bridge:
            def carry(self, given: http_a.Response, stub: http_a.Stub) -> http_b.Response: ...
        """
    )
    assert "(self, given: Response, stub: http_a_Stub) -> http_b_Response" in project.read(
        "generated/app.py"
    )


def test_types_go_by_their_public_names(project):
    project.write("lib/__init__.py", "from lib._core import Reply as Reply")
    project.write("lib/_core.py", "class Reply: ...")
    project.write(
        "app.py",
        """
        import io, typing, lib
        Rows = list[dict[str, int]]
        _Hidden = dict[str, int]
        class A:
            def f(self, a: io.StringIO, b: typing.Iterable[Rows], c: _Hidden) -> lib.Reply: ...
        """,
    )
    project.generate("app")
    text = project.read("tests/mocks/app.py")
    assert "(self, a: StringIO, b: Iterable[Rows], c: dict[str, int]) -> Reply" in text
    for line in ("io import StringIO", "collections.abc import Iterable", "lib import Reply"):
        assert f"from {line}\n" in text


def test_attrs_pydantic_and_sqlalchemy_models(project, with_libraries):
    for name in ("attrs", "pydantic", "sqlalchemy"):
        pytest.importorskip(name)
    made = project.mocks_of(
        """
        import attrs, pydantic
        from sqlalchemy.ext.hybrid import hybrid_property
        from sqlalchemy.orm import DeclarativeBase, Mapped, mapped_column

        @attrs.frozen
        class Point:
            x: int
            def norm(self) -> int: return self.x

        class Account(pydantic.BaseModel, frozen=True):
            name: str
            def title(self) -> str: return self.name

        class Plain(pydantic.BaseModel):
            name: str

        class Base(DeclarativeBase): ...

        class Row(Base):
            __tablename__ = "rows"
            id: Mapped[int] = mapped_column(primary_key=True)
            @hybrid_property
            def twice(self) -> int: return self.id * 2
        """
    )
    assert not hasattr(made, "MockPlain")
    point, account, row = made.MockPoint(), made.MockAccount(), made.MockRow()
    when(point).x.then_return(1)
    when(account).model_dump().then_return({})
    when(row).twice.then_return(4)
    row.id = 2
    assert (point.x, account.model_dump(), row.id, row.twice) == (1, {}, 2, 4)
    project.write(
        "use.py",
        """
        from generated.app import MockAccount, MockRow
        from mockgen import when
        when(MockAccount()).name.then_return("a")
        when(MockRow()).id.then_return(1)
        when(MockRow()).id.then_return("1")
        """,
    )
    for check in (checkers.mypy, checkers.pyright):
        assert list(check(project, "generated", "use.py")) == [("use.py", 5)]


def test_an_override_that_names_its_class_where_the_base_says_self(project):
    project.mocks_of(
        """
        from typing_extensions import Self
        class Base:
            def copy(self) -> Self: return self
        class Child(Base):
            def copy(self) -> "Child": return self
        """
    )
    assert checkers.mypy(project, "generated") == {}


def test_a_class_that_exists_only_in_a_stub(project):
    project.write(
        "native.pyi", "class Codec:\n    def pack(self, level: int = ..., /) -> bytes: ..."
    )
    project.generate("native", "-o", "generated")
    codec = project.load("generated.native").MockCodec()
    when(codec).pack().then_return(b"a")
    assert codec.pack() == b"a"


def test_code_with_no_annotations(project):
    made = project.mocks_of(
        """
        class Old:
            def __init__(self): self.size = 0
            def fetch(self, url, retries=3): ...
            async def close(self): ...
        """
    )
    assert "def fetch(self, url: Any, retries: Any = 3) -> Any:" in project.read("generated/app.py")
    old = made.MockOld()
    old.size = 2
    verify(old).size.set(2)


def test_what_cannot_be_resolved_is_warned_about(project):
    project.write(
        "app.py",
        """
        import importlib
        from typing import TYPE_CHECKING
        if TYPE_CHECKING:
            from nowhere import Base, Thing
        else:
            class Base:
                def inherited(self, a): ...
        class Child(Base):
            def own(self, thing: "Thing", count: int) -> None: ...
        """,
    )
    text = project.generate("app", "-o", "generated")
    assert "warning: app.Child: a base class cannot be resolved" in text
    assert (
        "warning: app.Child.own: Any stands in, as the import of Thing cannot be resolved" in text
    )
    assert "thing: Any, count: int" in project.read("generated/app.py")
    child = project.load("generated.app").MockChild()
    when(child).inherited(1).then_return(2)
    assert child.inherited(a=1) == 2


def test_an_installed_package_with_no_py_typed(project):
    assert project.python("-m", "venv", "--without-pip", "env").code == 0
    (site,) = (project.root / "env").glob("lib/python*/site-packages")
    project.write(site / "legacy" / "__init__.py", SERVICE)
    assert "no module legacy" in project.refused("generate", "legacy")
    project.generate("legacy", "--python", "env")
    text = project.read("tests/mocks/legacy/__init__.py")
    assert "def run(self, count: int) -> Stub[[int], int]" in text
    project.write(
        site / "ours.pth",
        "\n".join(path for path in sys.path if "site-packages" in path or path.endswith("runtime")),
    )
    checked = project.python(
        "-m", "mypy", "--strict", "--python-executable=env/bin/python", "tests/mocks"
    )
    assert checked.code == 0, checked.text


@pytest.mark.skipif(sys.version_info < (3, 13), reason="the syntax of Python 3.13")
def test_pep_695(project):
    made = project.mocks_of((DATA / "awkward" / "modern.py.txt").read_text())
    assert made.MockQueue[int, str](unstubbed="empty").push(1, "a") is not None
    project.write(
        "use.py",
        """
        from generated.app import MockBox, MockQueue
        from mockgen import when
        when(MockQueue[int, str]()).push(1, "a").then_return((1, 2))
        box = MockBox()
        when(box).take().then_return(1)
        when(box).take().then_return("1")
        """,
    )
    for check in (checkers.mypy, checkers.pyright):
        assert list(check(project, "generated", "use.py")) == [("use.py", 6)]


def test_a_member_that_the_mock_lacks_gives_the_command_to_run(project):
    project.write("app.py", SERVICE)
    project.generate("app", "-o", "generated")
    project.write("app.py", f"{SERVICE}    def stop(self) -> None: ...\n")
    service = project.load("generated.app").MockService()
    for use in (lambda: service.stop(), lambda: when(service).stop()):
        with pytest.raises(StaleMockError, match="Run `mockgen generate app -o generated`"):
            use()


def test_an_unknown_format_gives_the_command_to_run(project):
    project.write("app.py", SERVICE)
    project.generate("app", "-o", "generated")
    project.edit("generated/app.py", "require_format(1)", "require_format(99)")
    with pytest.raises(StaleMockError, match=r"(?s)format 99.*mockgen generate app -o generated"):
        project.load("generated.app")


def test_a_class_that_mypy_makes_up_is_not_mocked(project):
    project.write(
        "app.py",
        """
        import attrs, typing
        @attrs.define
        class Point:
            x: int
            class Pair(typing.NamedTuple("Base", [("a", int)])): ...
            def norm(self) -> int: return self.x
        """,
    )
    made_up = "Point.__app_Point_AttrsAttributes__"
    assert f"has no class {made_up}" in project.refused("generate", f"app:{made_up}")
    listed = project.run("list", "app", "--verbose").text
    assert "app:Point.Pair" in listed
    assert "@" not in listed


def test_private_attributes_are_named_only_for_the_projects_own_classes(project, tmp_path):
    library = project.write(tmp_path / "library.py", "class Base:\n    _theirs: int")
    (project.root / "library.py").symlink_to(library)  # as an editable install is found
    project.mocks_of(f"import library\n{SERVICE.replace(':', '(library.Base):', 1)}    _ours: int")
    text = project.read("generated/app.py")
    assert ("_ours: AttributeStub" in text, "_theirs" in text) == (True, False)
