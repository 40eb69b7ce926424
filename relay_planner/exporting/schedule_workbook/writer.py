"""Puts the sheets of the schedule workbook in order."""

from pathlib import Path

from relay_planner.exporting.schedule_workbook import listings
from relay_planner.exporting.schedule_workbook.breaks import add_breaks
from relay_planner.exporting.schedule_workbook.duties import add_duties
from relay_planner.exporting.schedule_workbook.overview import add_summary
from relay_planner.exporting.schedule_workbook.timeline import add_timeline
from relay_planner.fileio.xlsx_writing import Book
from relay_planner.reporting.narrative import Narrator
from relay_planner.solver.result import Result

FORMAT = "relay-planner-schedule/1"


def write_schedule(result: Result, path: Path) -> None:
    """Raises InputError if the file cannot be written, and leaves the old one whole."""
    book, report = Book(FORMAT, result.problem.name), result.report
    narrator = Narrator(report)
    steps = {timeline.driver.id: narrator.steps(timeline) for timeline in report.timelines}
    add_summary(book, result)
    if report.violations:
        listings.add_violations(book, result)
    add_timeline(book, report, steps)
    listings.add_drivers(book, result)
    add_duties(book, report, steps)
    add_breaks(book, result)
    listings.add_crews(book, result)
    listings.add_relays(book, result)
    listings.add_rides(book, result)
    listings.add_holds(book, result)
    listings.add_overnights(book, result)
    listings.add_uncovered(book, result)
    book.save(path)
