"""The open project as a value, which can go to another window or to the disk."""

from dataclasses import dataclass
from pathlib import Path

from relay_planner.storage.project import Project


@dataclass(frozen=True, slots=True)
class OpenProject:
    project: Project
    title: str
    path: Path | None
    #: Of the file as it was last read or saved here.
    fingerprint: str | None
    #: The weekday whose trips are planned.
    day: str | None
    unsaved: bool
