"""Values, places and names as text."""
