"""The first step: which classes get a mock, under which names, and in which files."""
