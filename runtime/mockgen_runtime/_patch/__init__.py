"""How the calls of a real callable reach a handler.

`patch(f)` starts in `api.py`. `targets.py` tells what kind of thing `f` is, and a `Patch`
(`patches.py`) puts a claim on its hook (`hooks.py`), which `function_hooks.py` opens.

`f(1)` then arrives at that hook. `callers.py` lets the test's tools pass, and the newest claim
sends any other call to its handler (`handler.py`). If no stub matches, `unstubbed.py` answers.
"""

from typing import TYPE_CHECKING

from .lookup import intercepted_by

if TYPE_CHECKING:
    from .api import intercept, patch
    from .values import patch_items, patch_value
else:

    def __getattr__(name):
        """A test that patches nothing loads none of the rest."""
        if name not in __all__:
            raise AttributeError(name)
        home = "values" if name.startswith("patch_") else "api"
        return getattr(__import__(f"{__name__}.{home}", fromlist=[name]), name)


__all__ = ["intercept", "intercepted_by", "patch", "patch_items", "patch_value"]
