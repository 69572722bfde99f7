"""Finding modules as mypy does, in the source roots and among an interpreter's packages."""
