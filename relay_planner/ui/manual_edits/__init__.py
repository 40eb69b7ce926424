"""Changing the plan by hand, and pinning it, in the Gantt chart."""
