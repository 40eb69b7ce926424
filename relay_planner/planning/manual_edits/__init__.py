"""Changing a plan by hand: the edits, who could take a leg, pins, and what stays proven."""
