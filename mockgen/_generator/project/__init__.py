"""What the user asks for: targets, config and options."""
