"""The mock under consideration, its target, and the questions that the rules may ask."""
