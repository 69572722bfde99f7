"""Building the object under test: `inject`, `Context`, and what tests ask for by annotation."""

from .context import Context
from .inject import inject
from .wishes import Injected, Spied, Supplies, Wish, wish_of

__all__ = ["Context", "Injected", "Spied", "Supplies", "Wish", "inject", "wish_of"]
