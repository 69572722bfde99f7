"""Values, places and names as text."""

from .._cpython import Location, is_ours, line_of, users_place, warn
from .regeneration import regeneration_command
from .source import did_you_mean, place, snake_case
from .values import WIDEST, clip, show, show_function

__all__ = [
    "WIDEST",
    "Location",
    "clip",
    "did_you_mean",
    "is_ours",
    "line_of",
    "place",
    "regeneration_command",
    "show",
    "show_function",
    "snake_case",
    "users_place",
    "warn",
]
