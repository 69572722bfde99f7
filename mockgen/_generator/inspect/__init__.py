"""From source code to the model. No other package imports mypy."""
