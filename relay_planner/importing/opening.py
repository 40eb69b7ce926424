"""The first, slow look into a file, which settles what there is to ask about it."""

from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, TypeAlias

from relay_planner.fileio.progress import Progress
from relay_planner.importing.feed import FeedListing
from relay_planner.importing.formats import Source, open_project, source_of
from relay_planner.storage.project import Project

if TYPE_CHECKING:
    from relay_planner.importing.sheets import Book


@dataclass(frozen=True, slots=True)
class OwnFile:
    """A project or a workbook of Relay Planner's, which leaves nothing to interpret."""

    project: Project
    notices: tuple[str, ...]
    is_workbook: bool


@dataclass(frozen=True, slots=True)
class Feed:
    listing: FeedListing
    is_gtfs: bool


Opened: TypeAlias = "OwnFile | Feed | Book"  # untranslated


def open_input(path: Path, progress: Progress) -> Opened:
    """Raises InputError. Each reader is loaded on demand, to keep the window's start quick."""
    match source := source_of(path):
        case Source.JSON | Source.OWN_WORKBOOK:
            notices: list[str] = []
            project = open_project(path, notices.append)
            return OwnFile(project, tuple(notices), source is Source.OWN_WORKBOOK)
        case Source.GTFS:
            from relay_planner.importing.gtfs import list_gtfs

            return Feed(list_gtfs(path, progress), is_gtfs=True)
        case Source.ANTT:
            from relay_planner.importing.antt import list_antt

            return Feed(list_antt(path, progress), is_gtfs=False)
        case Source.SHEETS:
            from relay_planner.importing.sheets import open_book

            return open_book(path, progress)


def open_pasted(text: str, progress: Progress) -> Opened:
    from relay_planner.importing.sheets import pasted_book

    return pasted_book(text, progress)
