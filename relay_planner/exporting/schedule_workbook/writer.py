"""Puts the sheets of the schedule workbook in order."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from relay_planner.exporting.schedule_workbook import listings
from relay_planner.exporting.schedule_workbook.duties import add_duties
from relay_planner.exporting.schedule_workbook.overview import add_summary
from relay_planner.exporting.schedule_workbook.timeline import add_timeline
from relay_planner.fileio.xlsx_writing import Book
from relay_planner.language import tr
from relay_planner.reporting import day_tables
from relay_planner.reporting.narrative import Narrator
from relay_planner.solver.result import Result

FORMAT = "relay-planner-schedule/1"


@contextmanager
def _without_collections() -> Iterator[None]:
    """Every cell lives until the end, so the garbage collector would take a fifth of the time for nothing."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


@_without_collections()
def write_schedule(result: Result, path: Path) -> None:
    """Raises InputError if the file cannot be written, and leaves the old one whole."""
    book, report = Book(FORMAT, result.problem.name), result.report
    narrator = Narrator(report)
    steps = {timeline.driver.id: narrator.steps(timeline) for timeline in report.timelines}
    add_summary(book, result)
    about = tr("The plan breaks these rules. Put them right before handing it out.")
    listings.add_violations(book, day_tables.violations(report), about)
    add_timeline(book, report, steps)
    listings.add_drivers(book, report)
    add_duties(book, report, steps)
    if report.problem.rules.has_pauses or any(duty.rules.has_pauses for duty in report.timelines):
        listings.add_breaks(book, report)
    listings.add_crews(book, report)
    listings.add_relays(book, report)
    listings.add_rides(book, report)
    if report.totals.transfers:
        listings.add_transfers(book, report)
    listings.add_holds(book, report)
    listings.add_overnights(book, report)
    listings.add_uncovered(book, day_tables.uncovered_trips(report))
    book.save(path)
