"""Re-planning a day that has begun: the dialog, and the list of who must be told."""
