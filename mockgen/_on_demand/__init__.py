"""The mock class for `mock(X)`, when the tests have not imported one."""
