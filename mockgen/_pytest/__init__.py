"""The pytest plugin, which installing the package makes active."""
