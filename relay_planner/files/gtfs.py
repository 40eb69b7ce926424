"""Reads a GTFS feed."""

from relay_planner.importing.gtfs import is_gtfs, list_gtfs, read_gtfs

__all__ = ["is_gtfs", "list_gtfs", "read_gtfs"]
