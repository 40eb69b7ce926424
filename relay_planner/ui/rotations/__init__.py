"""Rotations in the window: planning them, their tab, and hiring for them."""
