"""The standard library's functions that return None, where their code does not show it."""

from __future__ import annotations

_NAMES = {
    "builtins": "print",
    "os": """chdir chmod chown chroot close fchmod fchown fsync ftruncate kill killpg lchown link
    mkdir mkfifo putenv remove rename replace rmdir setgid setuid symlink sync truncate unlink
    unsetenv utime""",
    "shutil": "rmtree",
    "time": "sleep tzset",
    "warnings": "warn",
}
_PUBLIC_NAMES = {"posix": "os", "nt": "os", "_warnings": "warnings"}


def is_procedure(function: object) -> bool:
    home = f"{getattr(function, '__module__', '')}"
    names = _NAMES.get(_PUBLIC_NAMES.get(home, home), "").split()
    return getattr(function, "__name__", None) in names
