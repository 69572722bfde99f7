"""One test, and the mistakes that show only when it has ended."""
