"""Writes a plan as TODS."""

from relay_planner.exporting.tods import write_tods

__all__ = ["write_tods"]
