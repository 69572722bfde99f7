"""Building the object under test: `inject`, `Context`, and what tests ask for by annotation."""
