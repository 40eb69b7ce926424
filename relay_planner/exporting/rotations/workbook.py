"""Rotations as a workbook to print."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from pathlib import Path

import pandas as pd

from relay_planner.checking.report import Timeline
from relay_planner.checking.rotations import RotationReport
from relay_planner.exporting.roster.grid import centred, day_cell
from relay_planner.exporting.roster.wording import broken_by_driver
from relay_planner.exporting.roster.workbook import duty_rows
from relay_planner.exporting.rotations import wording
from relay_planner.exporting.rotations.wording import Figure, name_of, weekday_name
from relay_planner.exporting.schedule_workbook.duties import step_columns
from relay_planner.exporting.schedule_workbook.listings import add_uncovered, add_violations
from relay_planner.exporting.xlsx_table import GROUP, PLAIN, Column, Row, Shows, add_table, styled
from relay_planner.fileio.xlsx_writing import HEADING, TITLE, Book, Sheet, height_for
from relay_planner.language import marked, tr
from relay_planner.model.rotation import WEEK_DAYS
from relay_planner.planning.rotations.result import RotationResult
from relay_planner.reporting import day_tables
from relay_planner.reporting.frames import frame
from relay_planner.reporting.narrative import Narrator
from relay_planner.reporting.roster_tables import dated
from relay_planner.values.dates import format_weekdays
from relay_planner.values.records import WEEKDAYS

FORMAT = "relay-planner-rotations-workbook/1"
HOW_TO_READ = marked(
    "Each driver starts on another week of his rotation, and moves one down every Monday. "
    "After the last week comes the first."
)
_NAME_WIDTH, _DAY_WIDTH, _SUM_WIDTH = 24, 22, 12


def write_rotations_workbook(result: RotationResult, path: Path) -> None:
    """Raises InputError if the file cannot be written, and leaves the old one whole."""
    book, report = Book(FORMAT, result.problem.name), result.report
    about = f"{wording.rotations_headline(result)}. {wording.rotations_verdict(result)}"
    _add_figures(book, result, tr("Head count"), about, wording.HEAD_COUNT)
    rows = (
        ("" if day is None else weekday_name(day), v.driver, v.trip, v.message)
        for day, v in report.violations
    )
    table = frame("date driver trip message", rows)  # untranslated
    add_violations(book, table, tr("The rotations break the rules."))
    _add_grid(book, report)
    pattern = tr("The pattern asked for is {pattern}.", pattern=wording.pattern_words(result.pattern))
    about = " ".join([pattern, *wording.departures(result)])
    _add_figures(book, result, tr("Working life"), about, wording.WORKING_LIFE)
    columns = (Column(tr("Code"), width=10), *step_columns())
    duties = list(_duty_rows(report))
    add_table(
        book, tr("Duties"), wording.reuse_of(report), columns, duties, if_empty=tr("No driver has a duty.")
    )
    add_uncovered(book, _by_weekday(dated(report.week, day_tables.uncovered_trips)))
    book.save(path)


def _by_weekday(table: pd.DataFrame) -> pd.DataFrame:
    return table.assign(date=table["date"].map(lambda date: weekday_name(date.weekday())))


def _add_figures(
    book: Book, result: RotationResult, title: str, about: str, figures: Sequence[Figure]
) -> None:
    columns = [
        Column(tr("Base"), width=34),
        *(Column(tr(each.heading), Shows.NUMBER, 14) for each in figures),
    ]
    values = wording.figure_rows(result, figures)
    rows = [Row(row, PLAIN if n < len(result.rotations) else GROUP) for n, row in enumerate(values)]
    add_table(book, title, f"{about}\n{wording.meanings(figures)}", columns, rows, if_empty=about)


def _add_grid(book: Book, report: RotationReport) -> None:
    sheet = Sheet(book, tr("Rotations"), [_NAME_WIDTH, *[_DAY_WIDTH] * WEEK_DAYS, _SUM_WIDTH])
    sheet.paragraph(tr("Rotations"), TITLE)
    sheet.paragraph(tr(HOW_TO_READ))
    days = ((weekday_name(day), centred(HEADING)) for day in range(WEEK_DAYS))
    sheet.add(
        [styled(tr("Week"), Shows.TEXT, HEADING), *days, styled(tr("Work"), Shows.DURATION, HEADING)], 22
    )
    sheet.end_header(frozen_columns=1)
    broken, starts = broken_by_driver(report.week), []
    for rotation, weeks in zip(report.rotations, report.weeks, strict=True):
        sheet.add(
            [styled(None if n else name_of(rotation), Shows.TEXT, GROUP) for n in range(len(sheet.widths))],
            height_for(name_of(rotation), _NAME_WIDTH - 3),
        )
        for number, one in enumerate(weeks):
            starts.append(sheet.row + bool(number))
            cells = [day_cell(day, (one.driver.id, index) in broken) for index, day in enumerate(one.days)]
            height = max(height_for(str(text), _DAY_WIDTH - 1) for text, _ in cells)
            sheet.add([styled(one.driver.id, Shows.TEXT), *cells, styled(one.work, Shows.DURATION)], height)
    sheet.keep_together(starts)


def _duty_rows(report: RotationReport) -> Iterator[Row]:
    """Each duty once, as it is on its first weekday."""
    days: dict[str, list[str]] = defaultdict(list)
    first: dict[str, tuple[Narrator, Timeline]] = {}
    for weekday, day in zip(WEEKDAYS, report.week.days, strict=False):
        narrator, codes = Narrator(day.report), {duty.driver: duty.code for duty in day.plan.duties}
        for duty in day.report.timelines:
            days[code := codes[duty.driver.id]].append(weekday)
            first.setdefault(code, (narrator, duty))
    for code in sorted(first, key=lambda code: (code[:1], len(code), code)):
        yield from duty_rows(*first[code], [code], [format_weekdays(dict.fromkeys(days[code]), ", ")])
