"""From files to rows. Values stay as written, since only a column can say what they mean."""
