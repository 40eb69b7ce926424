"""Charts of a plan, on screen and as pictures."""
