"""Opens any input, faults and all."""

from relay_planner.importing.formats import open_project

__all__ = ["open_project"]
