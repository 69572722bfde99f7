"""Whole real modules: every class is mocked, clean in two checkers, and can be made."""

import importlib
import inspect

import checkers

MODULES = [
    "click",
    "collections.abc",
    "concurrent.futures",
    "httpx",
    "logging",
    "pathlib",
    "sqlite3",
]


def test_real_libraries(project, with_libraries):
    project.generate(*MODULES, "-o", "generated")
    assert checkers.mypy(project, "generated") == checkers.pyright(project, "generated") == {}
    count = 0
    for name in MODULES:
        real, made = importlib.import_module(name), project.load(f"generated.{name}")
        for each in real.__all__ if hasattr(real, "__all__") else dir(real):
            target = vars(real).get(each)
            if not inspect.isclass(target) or issubclass(target, BaseException) or each[0] == "_":
                continue
            if hasattr(made, f"Mock{each}"):
                assert isinstance(getattr(made, f"Mock{each}")(), target)
                count += 1
            elif target.__module__.startswith(name) and not hasattr(target, "__members__"):
                assert not any(
                    inspect.isfunction(v) and k[0] != "_" for k, v in vars(target).items()
                )
    assert count > 80
    text = "".join(path.read_text() for path in (project.root / "generated").rglob("*.py"))
    assert text.count("type: ignore") * 20 < text.count("_mockgen.call")
