"""`verify` and the other checks on the log."""
