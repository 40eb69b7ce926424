"""Rotations and rosters: chooses whole tours from home to home, and then who works them."""
