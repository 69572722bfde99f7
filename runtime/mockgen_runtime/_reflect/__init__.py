"""Members, signatures and annotations, with every quirk of a Python version."""
