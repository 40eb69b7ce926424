"""The panels around the chart."""
