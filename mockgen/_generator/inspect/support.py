"""Which versions of mypy will do, and what to say when one turns out not to."""

from __future__ import annotations

from ..._project.errors import GenerationError

OLDEST_MYPY = (1, 18)


def mypy_version() -> str:
    advice = f"mockgen needs mypy {'.'.join(map(str, OLDEST_MYPY))} or later"
    try:
        from mypy.version import __version__ as version
    except ImportError:
        raise GenerationError(f"{advice}, and it is not installed.") from None
    numbers = tuple(int(part) for part in version.split(".")[:2] if part.isdecimal())
    if numbers < OLDEST_MYPY:
        raise GenerationError(f"{advice}, but {version} is installed.")
    return version


def failure(version: str, error: BaseException) -> GenerationError:
    if isinstance(error, RecursionError):
        return GenerationError("a source file is nested too deeply for mypy.")
    if isinstance(error, OSError):
        return GenerationError(f"the sources cannot be read: {error}")
    return GenerationError(
        f"mockgen cannot work with mypy {version} on this code "
        f"({type(error).__name__}: {error}).\n"
        "Upgrade mockgen, or install an older mypy, down to 1.18."
    )
