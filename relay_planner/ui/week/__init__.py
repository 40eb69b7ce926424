"""Several days in the window: the next day, the next week, and the roster."""
