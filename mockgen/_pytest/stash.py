"""What the plugin keeps on a test while it runs."""

from typing import TYPE_CHECKING

import pytest

from mockgen_runtime._scope.scope import Scope

if TYPE_CHECKING:
    from mockgen_runtime._inject.wishes import Supplies

SCOPE = pytest.StashKey[Scope]()
SUPPLIES: "pytest.StashKey[Supplies]" = pytest.StashKey()
