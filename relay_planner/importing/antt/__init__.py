"""Reads the list of interstate departures (“horários”) that ANTT, Brazil's regulator, publishes."""

from relay_planner.importing.antt.reader import list_antt, read_antt
from relay_planner.importing.antt.rows import is_antt

__all__ = ["is_antt", "list_antt", "read_antt"]
