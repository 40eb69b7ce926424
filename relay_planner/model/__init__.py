"""A whole problem, its validation, and its edits as pure functions."""
