"""Solving in the background, and the controls for it."""
