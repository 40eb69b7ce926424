"""Rotations as a PDF: the head count, and then each rotation for its notice board."""

from collections.abc import Sequence
from pathlib import Path

from PySide6.QtGui import QPageLayout

from relay_planner.checking.roster_report import DriverDay
from relay_planner.exporting.roster.wording import broken_by_driver, codes_of, day_title, night_of
from relay_planner.exporting.rotations import wording
from relay_planner.exporting.rotations.wording import Figure, name_of, weekday_name
from relay_planner.exporting.rotations.workbook import HOW_TO_READ
from relay_planner.language import tr
from relay_planner.model.rotation import WEEK_DAYS
from relay_planner.planning.rotations.result import RotationResult
from relay_planner.ui.handouts.pages import default_layout
from relay_planner.ui.handouts.pdf import write_sheets
from relay_planner.ui.handouts.sheet import Cell, Row, Sheet, Style, Table, Text
from relay_planner.ui.handouts.wording import kind_of
from relay_planner.ui.headless import ensure_application
from relay_planner.values.clock import format_duration


def write_rotations_pdf(result: RotationResult, path: Path) -> None:
    """Raises InputError, and leaves any old file whole, if the file cannot be written."""
    ensure_application()
    layout = default_layout()
    layout.setOrientation(QPageLayout.Orientation.Landscape)
    write_sheets(rotation_sheets(result), path, layout)


def rotation_sheets(result: RotationResult) -> list[Sheet]:
    report, kind = result.report, kind_of(tr("Rotations"), result.problem)
    verdict = Text(wording.rotations_verdict(result), Style.PLAIN if report.legal else Style.ALERT)
    pattern = tr("The pattern asked for is {pattern}.", pattern=wording.pattern_words(result.pattern))
    lead = [Text(wording.rotations_headline(result), Style.STRONG), verdict, Text(pattern)]
    lead += map(Text, wording.departures(result))
    tables = [
        _figures(result, wording.HEAD_COUNT, ""),
        _figures(result, wording.WORKING_LIFE, tr("Working life")),
    ]
    sheets, broken = [Sheet(tr("Head count"), kind, lead, tables)], broken_by_driver(report.week)
    columns = {tr("Week"): 7} | {weekday_name(day): 19 for day in range(WEEK_DAYS)} | {tr("Work"): 8}
    for rotation, weeks in zip(report.rotations, report.weeks, strict=True):
        rows = [
            Row(
                [
                    [Text(str(number), Style.STRONG)],
                    *(_cell(day, (one.driver.id, index) in broken) for index, day in enumerate(one.days)),
                    [Text(format_duration(one.work))],
                ],
                shaded=number % 2 == 0,
            )
            for number, one in enumerate(weeks, 1)
        ]
        sheets.append(Sheet(name_of(rotation), kind, [Text(tr(HOW_TO_READ))], [Table(columns, rows)]))
    return sheets


def _figures(result: RotationResult, figures: Sequence[Figure], caption: str) -> Table:
    rows = [Row([[Text(str(value))] for value in row]) for row in wording.figure_rows(result, figures)]
    widths = {tr(each.heading): 17 if each is wording.WORKING_LIFE[1] else 12 for each in figures}
    return Table({tr("Base"): 26} | widths, rows, caption)


def _cell(day: DriverDay, is_broken: bool) -> Cell:
    cell = (
        [Text(codes_of(day), Style.STRONG), Text(day_title(day))]
        if day.duties
        else [Text(day_title(day), Style.SMALL)]
    )
    cell += [Text(night_of(day), Style.SMALL)] * day.away
    return cell + [Text(tr("Breaks a rule"), Style.ALERT)] * is_broken
