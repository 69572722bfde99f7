"""The output folder: which files are ours, and changing them without losing anything."""
