"""From what a file says to what a column holds."""
