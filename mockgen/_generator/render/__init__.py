"""From the model to the text of a mock file."""
