"""What the names in a project stand for, and who uses them. None of its code is run."""
