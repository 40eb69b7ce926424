"""The tables in which a problem is typed."""
