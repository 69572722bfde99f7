"""The handler, and its records of calls and stubs."""
