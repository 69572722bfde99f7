"""The classes that are mocked, written to a folder with their generated mocks."""

import importlib
import subprocess
import sys
from pathlib import Path
from types import ModuleType


def service_source(name: str, methods: int) -> str:
    lines = (
        f"    def get{index}(self, key: int, *, deep: bool = False) -> str:\n        return ''\n"
        for index in range(methods)
    )
    return f"class {name}:\n{''.join(lines)}\n"


def load_subjects(folder: Path) -> tuple[ModuleType, ModuleType]:
    """The module with `Service` (20 methods) and `Wide` (200), and the module of their mocks."""
    (folder / "subject.py").write_text(service_source("Service", 20) + service_source("Wide", 200))
    command = [sys.executable, "-m", "mockgen", "generate", "-q", "subject", "-o", "subject_mocks"]
    subprocess.run(command, cwd=folder, check=True)  # apart, as it would be from a test run
    sys.path.insert(0, str(folder))
    return importlib.import_module("subject"), importlib.import_module("subject_mocks.subject")
