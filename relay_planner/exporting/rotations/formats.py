"""Writes rotations as a file of either kind that needs no drawing."""

from pathlib import Path

from relay_planner.fileio.json_text import write_json
from relay_planner.planning.rotations.result import RotationResult
from relay_planner.storage.dated_json import rotations_to_json


def write_rotations(result: RotationResult, path: Path) -> None:
    """As .json, or else as a workbook."""
    if path.suffix.lower() == ".json":
        write_json(path, rotations_to_json(result))
    else:
        from relay_planner.exporting.rotations.workbook import write_rotations_workbook

        write_rotations_workbook(result, path)
