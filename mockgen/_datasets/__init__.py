"""Seeding a database from files, and comparing it with them. Needs the extra `db`."""
