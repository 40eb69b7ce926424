"""Reads a GTFS feed, zipped or in a folder, without holding it whole."""

from relay_planner.importing.gtfs.archive import is_gtfs
from relay_planner.importing.gtfs.reader import list_gtfs, read_gtfs

__all__ = ["is_gtfs", "list_gtfs", "read_gtfs"]
