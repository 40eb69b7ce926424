"""The roster as a workbook to print."""

from collections.abc import Iterator, Sequence
from pathlib import Path

from relay_planner.checking.roster_report import FULL_WEEK, DriverRoster, RosterReport
from relay_planner.exporting.roster.grid import add_grids
from relay_planner.exporting.roster.wording import day_title, night_of, spread_of
from relay_planner.exporting.schedule_workbook.duties import step_columns, step_row
from relay_planner.exporting.schedule_workbook.listings import stretch_columns
from relay_planner.exporting.xlsx_table import (
    GROUP,
    PLAIN,
    QUIET,
    WRONG,
    Column,
    Row,
    Shows,
    add_table,
)
from relay_planner.fileio.xlsx_writing import Book
from relay_planner.language import tr
from relay_planner.reporting.narrative import Narrator
from relay_planner.values.clock import format_duration
from relay_planner.values.dates import format_date

FORMAT = "relay-planner-roster-workbook/1"


def write_roster_workbook(report: RosterReport, path: Path) -> None:
    """Raises InputError if the file cannot be written, and leaves the old one whole."""
    book = Book(FORMAT, report.roster.problem.name)
    add_grids(book, report)
    if not report.legal:
        _add_violations(book, report)
    _add_drivers(book, report)
    _add_days(book, report)
    _add_duties(book, report)
    _add_uncovered(book, report)
    book.save(path)


def _columns(shows: Shows, *headings: str) -> list[Column]:
    return [Column(heading, shows) for heading in headings]


def _add_drivers(book: Book, report: RosterReport) -> None:
    columns = (
        *(*_columns(Shows.TEXT, tr("Driver"), tr("Home")), Column(tr("Days worked"), Shows.NUMBER)),
        *_columns(
            Shows.DURATION,
            tr("Work"),
            tr("Driving"),
            tr("Overtime"),
            tr("Past {hours} h a week", hours=FULL_WEEK // 60),
        ),
        *_columns(Shows.NUMBER, tr("Nights away"), tr("Weekly rests at home"), tr("Weekly rests away")),
    )
    rows = []
    for one in report.drivers:
        at_home = sum(rest.at_home for rest in one.weekly_rests)
        sums = (one.days_worked, one.work, one.driving, one.overtime, one.past_full_week, one.nights_away)
        numbers = (number or None for number in (*sums, at_home, len(one.weekly_rests) - at_home))
        rows.append(Row((one.driver.label, one.driver.home, *numbers), PLAIN if one.duties else QUIET))
    about = f"{spread_of(report)} " + tr(
        "Overtime is counted duty by duty; "
        "work past {hours} hours is counted from Monday to Sunday, and the two may overlap.",
        hours=FULL_WEEK // 60,
    )
    add_table(book, tr("Drivers"), about, columns, rows, if_empty=tr("The timetable has no drivers."))


def _add_days(book: Book, report: RosterReport) -> None:
    columns = (
        Column(tr("Date")),
        *_columns(
            Shows.NUMBER,
            tr("Trips"),
            tr("Uncovered legs"),
            tr("Drivers on duty"),
            tr("Nights away"),
            tr("Violations"),
        ),
        *_columns(Shows.DURATION, tr("Work"), tr("Driving"), tr("Overtime")),
        Column(tr("Cost"), Shows.COST),
    )
    rows, figures = [], []
    for day in report.days:
        found, totals = day.report, day.report.totals
        counts = (len(day.problem.trips), len(found.uncovered), totals.drivers, len(found.overnights))
        work = sum(duty.work for duty in found.timelines)
        figures.append((*counts, len(found.violations), work, totals.driving, totals.overtime, found.cost))
        look = WRONG if found.violations or found.uncovered else PLAIN
        rows.append(Row((format_date(day.date), *figures[-1]), look))
    if rows:
        rows.append(Row((tr("Total"), *map(sum, zip(*figures, strict=True))), GROUP, starts_group=False))
    about = tr(
        "Each day's totals. A trip and a duty count in the day that they belong to, even after midnight."
    )
    add_table(book, tr("Days"), about, columns, rows, if_empty=tr("The roster has no days."))


def _add_duties(book: Book, report: RosterReport) -> None:
    columns = (Column(tr("Driver"), width=16), Column(tr("Date")), *step_columns())
    narrators = [Narrator(day.report) for day in report.days]
    rows = [row for one in report.drivers for row in _duty_rows(narrators, one)]
    about = tr("Each driver's duties. Times include holds; +1 is the next day. Filter by driver or by date.")
    add_table(book, tr("Duties"), about, columns, rows, if_empty=tr("No driver has a duty."))


def _duty_rows(narrators: Sequence[Narrator], one: DriverRoster) -> Iterator[Row]:
    for narrator, day in zip(narrators, one.days, strict=True):
        if day.duty is None:
            continue
        who = (one.driver.id, format_date(day.date))
        facts = (
            one.driver.name,
            day_title(day),
            tr("Work {time}", time=format_duration(day.duty.work)),
            night_of(day),
        )
        yield Row((*who, "  ·  ".join(filter(None, facts))), GROUP)
        for step in narrator.steps(day.duty):
            # The row above says where the duty ends.
            if step.start != step.end:
                yield step_row(step, *who)


def _add_uncovered(book: Book, report: RosterReport) -> None:
    rows = []
    for date, item in sorted(report.uncovered, key=lambda found: (found[0], found[1].leg.departure)):
        leg = item.leg
        route = (leg.origin, leg.departure, leg.destination, leg.arrival)
        rows.append(Row((format_date(date), leg.trip, *route, item.reason)))
    columns = (Column(tr("Date")), *stretch_columns(), Column(tr("Reason"), width=60))
    about = tr("Legs with no driver, at their scheduled times.")
    add_table(book, tr("Uncovered"), about, columns, rows, if_empty=tr("Every leg has a driver."))


def _add_violations(book: Book, report: RosterReport) -> None:
    rows = [Row((format_date(date), v.driver, v.trip, v.message), WRONG) for date, v in report.violations]
    columns = (
        *_columns(Shows.TEXT, tr("Date"), tr("Driver"), tr("Trip")),
        Column(tr("What is wrong"), width=90),
    )
    about = tr("The roster breaks these rules. Put them right before handing it out.")
    add_table(book, tr("Violations"), about, columns, rows, if_empty=tr("The roster keeps every rule."))
