"""The command that writes a generated file again, worked out from its header and its place."""

from __future__ import annotations

import os

_TARGET = "# target: "


def regeneration_command(file: str) -> str:
    import linecache
    import shlex
    import subprocess

    lines = linecache.getlines(file)
    targets = [line.removeprefix(_TARGET).strip() for line in lines if line.startswith(_TARGET)]
    module = targets[0].partition(":")[0] if targets else ""
    place = os.sep + module.removesuffix(".*").replace(".", os.sep)
    stem = os.path.splitext(file)[0].removesuffix(os.sep + "__init__")
    if module.endswith(".*"):
        output = (stem + os.sep).rpartition(place + os.sep)[0]
    else:
        output = stem.removesuffix(place) if stem.endswith(place) else ""
    if not module or not output:
        return "mockgen generate"
    output = output.removeprefix(os.path.join(os.getcwd(), "")).replace(os.sep, "/")
    words = ["mockgen", "generate", *targets, "-o", output]
    # cmd.exe would take single quotes for a part of the word.
    return subprocess.list2cmdline(words) if os.name == "nt" else shlex.join(words)
