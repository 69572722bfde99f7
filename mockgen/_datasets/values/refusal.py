"""The error of a value that does not fit."""


class Refusal(ValueError):
    """Says why, in words that go on from the value: "is an ambiguous date"."""
