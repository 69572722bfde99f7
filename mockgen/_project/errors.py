"""The one error that generation raises."""

import os
from collections.abc import Iterable


class GenerationError(Exception):
    """
    Mocks cannot be generated from this input. No file has been changed.

        with pytest.raises(GenerationError, match="Did you mean"):
            mockgen.generate("shop.servces")
    """

    __module__ = "mockgen"


class MissingModule(GenerationError):
    """A module that has had its mocks generated is not installed here."""


def shown(path: str | os.PathLike[str]) -> str:
    """A path as messages give it: with `/`, and relative if it lies below the working directory."""
    return os.fspath(path).removeprefix(os.path.join(os.getcwd(), "")).replace(os.sep, "/")


def did_you_mean(name: str, known: Iterable[str]) -> str:
    """The runtime's, which a run that goes well need not load."""
    from mockgen_runtime import _text

    return _text.did_you_mean(name, known)
