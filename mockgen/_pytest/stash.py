"""What the plugin keeps on a test while it runs."""

from typing import TYPE_CHECKING

import pytest

from mockgen_runtime._core.lifetime import Lifetime
from mockgen_runtime._scope.scope import Scope

if TYPE_CHECKING:
    from mockgen_runtime._inject.wishes import Supplies

SCOPE = pytest.StashKey[Scope]()
LIFETIME = pytest.StashKey[Lifetime]()  # until its end has been arranged
SUPPLIES: "pytest.StashKey[Supplies]" = pytest.StashKey()
