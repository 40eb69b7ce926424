"""Reads ANTT's list of departures."""

from relay_planner.importing.antt import is_antt, list_antt, read_antt

__all__ = ["is_antt", "list_antt", "read_antt"]
