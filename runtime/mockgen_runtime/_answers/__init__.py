"""What a call can do: give a value, raise, run real code, or follow the unstubbed policy."""
