"""Building the object under test: `inject`, `Context`, and what tests ask for by annotation."""

from .context import Context
from .inject import inject
from .needs import Injected, Need, Spied, Supplier, need_in

__all__ = ["Context", "Injected", "Need", "Spied", "Supplier", "inject", "need_in"]
