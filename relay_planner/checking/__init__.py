"""The one place that judges and prices a plan."""
