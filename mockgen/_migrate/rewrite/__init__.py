"""Applying edits to the text of a file. Nothing else imports LibCST."""
