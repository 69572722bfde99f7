"""Whether the arguments of a call are the wanted ones."""
