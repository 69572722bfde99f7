"""Which modules a few classes depend on, so that mypy can leave the rest of a package unread."""
