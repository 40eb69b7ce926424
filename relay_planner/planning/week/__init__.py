"""Plans several days running, each with an eye on those after it."""
