"""The process around the commands: its encoding, its collector and its exit."""

from __future__ import annotations

import atexit
import gc
import io
import os
import sys
from contextlib import suppress

from .._generator.garbage_collection import rare_collections


def main() -> None:
    if sys.getfilesystemencoding() == "ascii" and not sys.flags.utf8_mode:
        # In an ASCII locale, Python could name no file or class outside ASCII.
        os.execv(sys.executable, [sys.executable, "-X", "utf8", "-m", "mockgen", *sys.argv[1:]])
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    with rare_collections():
        from .commands import cli

        try:
            # On Windows click would match `shop.*` against the names of files.
            cli(prog_name="mockgen", windows_expand_args=False)
        except SystemExit as stop:
            if "mypy.build" in sys.modules and isinstance(stop.code, int):
                _exit_at_once(stop.code)
            gc.freeze()  # collecting at exit would add to a run that had nothing to do
            raise


def _exit_at_once(code: int) -> None:
    """Freeing what mypy has built would take half as long as building it."""
    atexit._run_exitfuncs()
    for stream in (sys.stdout, sys.stderr):
        with suppress(OSError):
            stream.flush()
    os._exit(code)
