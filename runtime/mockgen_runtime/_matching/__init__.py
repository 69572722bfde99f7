"""Whether the arguments of a call are the wanted ones."""

from .captor import Captor, Slot, capture, release
from .compare import Memo, match
from .hopeless import cannot_match, formatted_matcher_in
from .index import FEW, Index
from .matcher import REST, Found, Matcher, formatted, is_by_likeness, is_matcher
from .originals import originals
from .overlap import covers, equal, overlaps
from .parts import SCALARS, holds_matcher, is_plain_data, pair_up
from .pattern import Pattern, any_arguments, pattern_for, pattern_of
from .spelling import qualified, show_call

__all__ = [
    "FEW",
    "REST",
    "SCALARS",
    "Captor",
    "Found",
    "Index",
    "Matcher",
    "Memo",
    "Pattern",
    "Slot",
    "any_arguments",
    "cannot_match",
    "capture",
    "covers",
    "equal",
    "formatted",
    "formatted_matcher_in",
    "holds_matcher",
    "is_by_likeness",
    "is_matcher",
    "is_plain_data",
    "match",
    "originals",
    "overlaps",
    "pair_up",
    "pattern_for",
    "pattern_of",
    "qualified",
    "release",
    "show_call",
]
