"""The text of failures. Nothing here runs until something has gone wrong."""
