"""One run: from settings to a plan, and from the plan to files."""
