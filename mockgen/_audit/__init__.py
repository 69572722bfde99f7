"""The rules of `mockgen audit`, each a function from the facts of one run to its findings."""

from .codes import CODES, Finding
from .findings import Audit, audit

__all__ = ["CODES", "Audit", "Finding", "audit"]
