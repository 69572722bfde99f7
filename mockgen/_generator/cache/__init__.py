"""What earlier runs found out, so that mypy is started only for a new question."""
