"""Applying edits to the text of a file, and leaving all the rest of it as it is."""
