"""Getting at a database, and what is peculiar to each kind."""
