"""The roster as a workbook to print."""

from collections.abc import Iterator, Sequence
from pathlib import Path

import pandas as pd

from relay_planner.checking.report import Timeline
from relay_planner.checking.roster_report import DriverRoster, RosterReport
from relay_planner.exporting.roster.grid import add_grids
from relay_planner.exporting.roster.wording import hours_of, spread_of
from relay_planner.exporting.schedule_workbook.duties import step_columns, step_row
from relay_planner.exporting.schedule_workbook.listings import (
    add_uncovered,
    add_violations,
    usual,
    with_labels,
    without_zeros,
)
from relay_planner.exporting.xlsx_table import (
    GROUP,
    PLAIN,
    QUIET,
    WRONG,
    Column,
    Row,
    Shows,
    add_listing,
    add_table,
)
from relay_planner.fileio.xlsx_writing import Book
from relay_planner.language import format_number, tr
from relay_planner.reporting import day_tables, roster_tables
from relay_planner.reporting.frames import records
from relay_planner.reporting.narrative import Narrator
from relay_planner.reporting.roster_tables import dated
from relay_planner.values.clock import format_duration
from relay_planner.values.dates import format_date

FORMAT = "relay-planner-roster-workbook/1"


def write_roster_workbook(report: RosterReport, path: Path) -> None:
    """Raises InputError if the file cannot be written, and leaves the old one whole."""
    book = Book(FORMAT, report.roster.problem.name)
    add_grids(book, report)
    about = tr("The roster breaks these rules. Put them right before handing it out.")
    add_violations(book, _with_dates(dated(report, day_tables.violations)), about)
    _add_drivers(book, report)
    _add_days(book, report)
    _add_duties(book, report)
    add_uncovered(book, _with_dates(dated(report, day_tables.uncovered_trips)))
    book.save(path)


def _with_dates(table: pd.DataFrame) -> pd.DataFrame:
    return table.assign(date=table["date"].map(format_date))


def _add_drivers(book: Book, report: RosterReport) -> None:
    hours = format_number(report.roster.problem.rules.regular_weekly_minutes / 60, "g")
    columns = {
        **usual("driver", "home"),
        "days_worked": Column(tr("Days worked"), Shows.NUMBER),
        **usual("work", "driving", "overtime"),
        "past_full_week": Column(tr("Past {hours} h a week", hours=hours), Shows.DURATION),
        **usual("nights_away"),
        "rests_at_home": Column(tr("Weekly rests at home"), Shows.NUMBER),
        "rests_away": Column(tr("Weekly rests away"), Shows.NUMBER),
    }
    table = with_labels(roster_tables.totals(report), report.roster.problem)
    about = f"{spread_of(report)} " + tr(
        "Overtime is counted duty by duty; "
        "work past {hours} hours is counted from Monday to Sunday, and the two may overlap.",
        hours=hours,
    )
    add_listing(
        book,
        tr("Drivers"),
        about,
        without_zeros(table, *list(columns)[2:]),
        columns,
        if_empty=tr("The timetable has no drivers."),
        look=lambda driver: PLAIN if driver["days_worked"] else QUIET,
    )


def _add_days(book: Book, report: RosterReport) -> None:
    columns = {
        **usual("date"),
        "trip_count": Column(tr("Trips"), Shows.NUMBER),
        "uncovered": Column(tr("Uncovered legs"), Shows.NUMBER),
        "working": Column(tr("Drivers on duty"), Shows.NUMBER),
        **usual("nights_away"),
        "violations": Column(tr("Violations"), Shows.NUMBER),
        **usual("work", "driving", "overtime", "cost"),
    }
    table = _with_dates(roster_tables.days(report))[list(columns)]
    rows = [Row([*d.values()], WRONG if d["violations"] or d["uncovered"] else PLAIN) for d in records(table)]
    rows.append(Row((tr("Total"), *table.drop(columns="date").sum()), GROUP, starts_group=False))
    about = tr(
        "Each day's totals. A trip counts in the day that it starts, and a duty in the date of its first leg."
    )
    add_table(book, tr("Days"), about, list(columns.values()), rows, if_empty="")


def _add_duties(book: Book, report: RosterReport) -> None:
    columns = (Column(tr("Driver"), width=16), Column(tr("Date")), *step_columns())
    narrators = [Narrator(day.report) for day in report.all_days]
    rows = [row for one in report.drivers for row in _duty_rows(narrators, one)]
    about = tr("Each driver's duties. Times include holds; +1 is the next day. Filter by driver or by date.")
    add_table(book, tr("Duties"), about, columns, rows, if_empty=tr("No driver has a duty."))


def _duty_rows(narrators: Sequence[Narrator], one: DriverRoster) -> Iterator[Row]:
    for narrator, day in zip(narrators, one.all_days, strict=True):
        for duty, code in zip(day.duties, day.codes, strict=True):
            yield from duty_rows(
                narrator, duty, (one.driver.id, format_date(day.date)), (one.driver.name, code)
            )


def duty_rows(narrator: Narrator, duty: Timeline, keys: Sequence[str], names: Sequence[str]) -> Iterator[Row]:
    """A row that sums it up, and one for each step. Each begins with the `keys`."""
    night = tr("Night in {city}", city=duty.end_city) if duty.overnight else tr("Night at home")
    facts = (*names, hours_of(duty), tr("Work {time}", time=format_duration(duty.work)), night)
    yield Row((*keys, "  ·  ".join(filter(None, facts))), GROUP)
    for step in narrator.steps(duty):
        # The row above says where the duty ends.
        if step.start != step.end:
            yield step_row(step, *keys)
