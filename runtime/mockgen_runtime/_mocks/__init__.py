"""Mock classes: what they declare, and how they pose as their targets."""
