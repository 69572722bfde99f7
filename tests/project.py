"""A folder in which a test plays the user."""

import importlib
import os
import shutil
import subprocess
import sys
import textwrap
from pathlib import Path
from typing import NamedTuple

from click.testing import CliRunner

from mockgen._cli.commands import cli

ROOT = Path(__file__).parent.parent
DATA = ROOT / "tests" / "data"
SHOP = ROOT / "examples" / "shop" / "src" / "shop"
LIBRARY_CACHE = Path(".mockgen_cache", "__pycache__", "RCS", "libraries")
SERVICE = "class Service:\n    def run(self, count: int) -> int: ...\n"


class Outcome(NamedTuple):
    code: int
    text: str


class Project:
    def __init__(self, root):
        self.root = root
        self._displaced = {}
        root.mkdir(parents=True, exist_ok=True)

    def write(self, name, content):
        path = self.root / name
        path.parent.mkdir(parents=True, exist_ok=True)
        is_text = isinstance(content, str)
        path.write_bytes(textwrap.dedent(content).lstrip("\n").encode() if is_text else content)
        return path

    def read(self, name):
        return (self.root / name).read_text("utf-8")

    def edit(self, name, old, new):
        assert old in self.read(name)
        self.write(name, self.read(name).replace(old, new).encode())

    def has(self, name):
        return (self.root / name).exists()

    def copy(self, folder, name=None):
        clutter = shutil.ignore_patterns("__pycache__", ".*_cache")
        shutil.copytree(
            folder, self.root / (name or folder.name), ignore=clutter, dirs_exist_ok=True
        )

    def add_member(self, folder, config):
        """A project below this one, whose cache is as warm."""
        shutil.copytree(self.root / LIBRARY_CACHE, self.root / folder / LIBRARY_CACHE)
        return self.write(f"{folder}/pyproject.toml", config).parent

    def files(self):
        """Each file with its content and its time of change, less the caches."""
        return {
            path.relative_to(self.root).as_posix(): (path.read_bytes(), path.stat().st_mtime_ns)
            for path in self.root.rglob("*")
            if path.is_file() and not {".mockgen_cache", "__pycache__"} & set(path.parts)
        }

    def run(self, *arguments):
        """mockgen in this process, which spares importing mypy again."""
        result = CliRunner().invoke(cli, arguments, catch_exceptions=False)
        return Outcome(result.exit_code, result.output)

    def generate(self, *arguments):
        outcome = self.run("generate", *arguments)
        assert outcome.code == 0, outcome.text
        return outcome.text

    def refused(self, *arguments):
        """The message of a run that has to fail as bad input, and change nothing."""
        before = self.files()
        outcome = self.run(*arguments)
        assert outcome.code == 2, outcome.text
        assert self.files() == before
        return outcome.text

    def python(self, *arguments, env=None):
        result = subprocess.run(
            [sys.executable, *arguments],
            cwd=self.root,
            env={**os.environ, **(env or {})},
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            encoding="utf-8",
            errors="replace",
            check=False,
        )
        return Outcome(result.returncode, result.stdout)

    def spawn(self, *arguments, env=None):
        return self.python("-m", "mockgen", *arguments, env=env)

    def load(self, module):
        """Import a module of the project, as the user's tests would."""
        if str(self.root) not in sys.path:
            tops = {path.name.removesuffix(".py") for path in self.root.iterdir()}
            ours = [name for name in sys.modules if name.partition(".")[0] in tops]
            self._displaced = {name: sys.modules.pop(name) for name in ours}
            sys.path.insert(0, str(self.root))
        importlib.invalidate_caches()
        return importlib.import_module(module)

    def forget_modules(self):
        if str(self.root) in sys.path:
            tops = {path.name.removesuffix(".py") for path in self.root.iterdir()}
            for name in [name for name in sys.modules if name.partition(".")[0] in tops]:
                del sys.modules[name]
            sys.modules.update(self._displaced)
            sys.path.remove(str(self.root))

    def mocks_of(self, source, name="app"):
        """Write a module, and give its generated mocks."""
        self.write(f"{name}.py", source)
        self.generate(name, "-o", "generated")
        return self.load(f"generated.{name}")
