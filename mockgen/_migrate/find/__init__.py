"""The tests and fixtures of a suite, the mocks that they make, and all uses of those."""
