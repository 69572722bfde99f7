"""The four type checkers, each giving the places where it finds an error."""

import json
import re
import sys
from pathlib import Path

_PLACE = r"^(?:ERROR )?(\S+?\.py):(\d+)"


def _places(text, marker):
    lines = (line for line in text.splitlines() if marker in line)
    return {(found[1], int(found[2])): line for line in lines if (found := re.match(_PLACE, line))}


def mypy(project, *paths):
    outcome = project.python("-m", "mypy", "--strict", "--follow-imports=silent", *paths)
    assert "source file" in outcome.text, outcome.text
    return _places(outcome.text, ": error:")


def pyright(project, *paths):
    project.write("pyrightconfig.json", '{"typeCheckingMode": "standard"}')
    arguments = ("--outputjson", "--pythonpath", sys.executable, *paths)
    report = json.loads(project.python("-m", "basedpyright", *arguments).text)
    assert report["summary"]["filesAnalyzed"]
    return {
        (
            Path(each["file"]).relative_to(project.root).as_posix(),
            each["range"]["start"]["line"] + 1,
        ): each["message"]
        for each in report["generalDiagnostics"]
        if each["severity"] == "error"
    }


def ty(project, *paths):
    arguments = ("--output-format", "concise", "--python", sys.executable, *paths)
    outcome = project.python("-m", "ty", "check", *arguments)
    assert outcome.code in (0, 1), outcome.text
    return _places(outcome.text, " error[")


def pyrefly(project, *paths):
    project.write("pyrefly.toml", "")
    arguments = ("--output-format", "min-text", "--python-interpreter-path", sys.executable, *paths)
    outcome = project.python("-m", "pyrefly", "check", *arguments)
    assert outcome.code in (0, 1), outcome.text
    return _places(outcome.text, "ERROR ")


ALL = [mypy, pyright, ty, pyrefly]
