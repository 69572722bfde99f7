"""`when`, stubs and their answers."""
