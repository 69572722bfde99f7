"""Routing real functions, classes and objects through a handler for a while."""
