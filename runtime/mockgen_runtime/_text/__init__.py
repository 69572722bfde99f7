"""Values, places and names as text."""

from .regeneration import regeneration_command
from .source import did_you_mean, place, snake_case
from .values import WIDEST, clip, show, show_function

__all__ = [
    "WIDEST",
    "clip",
    "did_you_mean",
    "place",
    "regeneration_command",
    "show",
    "show_function",
    "snake_case",
]
