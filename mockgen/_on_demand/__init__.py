"""The mock class for `mock(X)`, when the tests have not imported one."""

project_folders: list[str] = []
"""The last is where the project is. pytest adds its root, as tests change the working directory."""
