"""Which object a snapshot was copied from, for comparisons that go by identity."""

originals: dict[int, object] = {}
"""By the id of the copy. The recorder that made a copy keeps it alive, and removes it from here."""


def original_of(value: object) -> object:
    return originals.get(id(value), value)
