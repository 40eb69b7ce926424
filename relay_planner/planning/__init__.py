"""Questions that are answered by solving a problem other than the one given."""
