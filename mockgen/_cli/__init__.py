"""The `mockgen` command."""
