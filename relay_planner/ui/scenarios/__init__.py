"""The “What if” window."""
