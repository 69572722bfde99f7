"""One class of a package of over 1,000 modules, beside mypy on a file that imports it."""

from functools import partial
from pathlib import Path

from .commands import MOCKGEN, Pair, clear, medians

TARGETS = ("openai:OpenAI", "kubernetes.client:CoreV1Api")


def large(folder: Path) -> list[Pair]:
    folder.mkdir()
    pairs = []
    for target in TARGETS:
        statement = "from {} import {}".format(*target.split(":"))
        (folder / "use.py").write_text(f"{statement}\n")
        commands = [*MOCKGEN, target], ["-m", "mypy", "use.py"]
        ours, theirs = medians(folder, 3, *commands, before=partial(clear, folder))
        pairs.append(Pair(f"cold `generate {target}`", ours, "cold mypy on its import", theirs))
    return pairs
