"""Coordinates from cities' names, with no network. The table is read on first use."""

from relay_planner.places.locating import fill_coordinates

__all__ = ["fill_coordinates"]
