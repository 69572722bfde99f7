"""What a test says: `when`, `verify`, order, waiting and the controls."""
