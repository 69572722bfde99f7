"""The README and the tutorial, each followed from an empty folder."""

import shlex
import sys

import checkers
import pages
from project import ROOT


def run(project, command):
    program, *arguments = shlex.split(command, comments=True)
    return (
        project.run(*arguments)
        if program == "mockgen"
        else project.python("-m", program, *arguments)
    )


def test_the_readme(project):
    example, commands, mistake = pages.blocks(ROOT / "README.md")
    project.write(example.file, example.text)
    _install, *commands = commands.text.splitlines()
    for command in commands:
        outcome = run(project, command)
        assert outcome.code == 0, outcome.text
    assert "1 passed" in outcome.text
    assert "notice" not in outcome.text

    source = example.text + mistake.text
    project.write(example.file, source)
    project.write("tests/__init__.py", "")
    assert list(checkers.mypy(project, "tests")) == [(example.file, source.count("\n") - 1)]
    assert "mockgen: 1 notice" in run(project, "pytest").text


def test_the_tutorial(project):
    for block in pages.blocks(ROOT / "docs" / "tutorial.md"):
        if block.language == "sh":
            for name in block.text.partition("touch ")[2].split():
                project.write(name, "")
        elif block.language == "diff":
            old, new = (line[1:] for line in block.text.splitlines())
            project.edit(block.file, old, new)
        elif block.language == "console":
            for command, shown in block.commands():
                outcome = run(project, command)
                assert pages.shows(shown, outcome.text), outcome.text
                is_failure = "error" in shown.lower() or "out of date" in shown
                assert outcome.code == is_failure, outcome.text
        elif block.file.endswith(" (add)"):
            name = block.file.removesuffix(" (add)")
            project.write(name, project.read(name) + block.text)
        else:
            project.write(block.file, block.text)

    project.edit("tests/test_welcome.py", "arg.ends_with", "arg.contains")  # typed as Any
    outcome = run(project, f"basedpyright --pythonpath {shlex.quote(sys.executable)}")
    assert "0 errors, 0 warnings" in outcome.text, outcome.text
