"""Comparisons of scenarios as a workbook: a sheet for each, with Excel's own charts for a sweep."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from relay_planner.exporting.xlsx_table import PLAIN, QUIET, WARNED, WRONG, Shows, styled
from relay_planner.fileio.xlsx_writing import (
    HEADING,
    NAVY,
    RULE,
    SECTION,
    TEXT,
    TITLE,
    Book,
    Sheet,
    Style,
    Value,
    height_for,
)
from relay_planner.language import marked, tr
from relay_planner.planning.scenarios.comparison import Comparison, Row
from relay_planner.planning.scenarios.contrast import Certainty
from relay_planner.planning.scenarios.differences import differences
from relay_planner.planning.scenarios.measures import (
    AT_HOME,
    COST,
    DRIVERS,
    MEASURES,
    OVERTIME,
    UNCOVERED,
    Measure,
)
from relay_planner.planning.scenarios.sweep import TRADE_OFF_RULE, positions
from relay_planner.values.faults import fold

FORMAT = "relay-planner-scenarios/1"

_COLUMN = {measure: column for column, measure in enumerate(MEASURES, 2)}
_BOUND_COLUMN = len(MEASURES) + 2
_LONGEST_TITLE = 31
_GENERAL = "General"  # untranslated
#: In pixels, and the rows that this height covers.
_CHART_WIDTH, _CHART_HEIGHT, _CHART_ROWS = 360, 302, 15
_CHART_COLUMNS = "ADH"
_AXIS_FONT = {"size": 9, "bold": False}
_COLOURS = (NAVY, "0E9C8C")
_CERTAINTIES = {
    Certainty.EXACT: marked("proven", "difference"),
    Certainty.PROVEN: marked("proven in sign", "difference"),
    Certainty.UNPROVEN: marked("unproven", "difference"),
}
_NOT_COMPARABLE = marked("not comparable", "difference")
#: Excel keeps this title for itself, in its own language.
_RESERVED_TITLES = ("history", "historico")
_PARAGRAPH = replace(TEXT, wrap=True)


def write_comparisons(comparisons: Sequence[Comparison], name: str, path: Path) -> None:
    """`name` is the timetable's. Raises InputError if the file cannot be written."""
    book = Book(FORMAT, name)
    for comparison in comparisons:
        sheet = Sheet(
            book,
            _sheet_title(comparison.title, [each.get_name() for each in book.workbook.worksheets()]),
            _widths(),
        )
        sheet.paragraph(comparison.title, TITLE)
        for conclusion in comparison.conclusions:
            sheet.paragraph(conclusion, _PARAGRAPH)
        heading = _add_figures(sheet, comparison)
        if comparison.rule:
            _add_charts(sheet, comparison, heading)
        _add_changes(sheet, comparison)
    book.save(path)


def _widths() -> list[float]:
    """A heading may wrap, but not within a word."""
    figures = (max(14 if m is COST else 12, 4 + max(map(len, m.title.split()))) for m in MEASURES)
    return [26, *figures, 17, 24]


def _sheet_title(wanted: str, taken: Sequence[str]) -> str:
    """Excel takes few letters, and not these."""
    words = "".join(c for c in re.sub(r"[\\/?*\[\]:']|\(.*\)", " ", wanted) if c.isprintable()).split()
    title = " ".join(words)[:_LONGEST_TITLE].strip() or tr("Study")
    if fold(title) in (*map(fold, taken), *_RESERVED_TITLES):
        return f"{title[: _LONGEST_TITLE - 5]} ({len(taken) + 1})"
    return title


def _add_headings(sheet: Sheet, comparison: Comparison, figure: str, words: str) -> None:
    left, right = replace(HEADING, indent=1), replace(HEADING, align="right", indent=1)
    figures = [(title, right) for title in (*(measure.title for measure in MEASURES), figure)]
    sheet.add([(comparison.heading, left), *figures, (words, left)], height=32)


def _cell(measure: Measure, value: float | None, look: Style) -> tuple[Value, Style]:
    shows = {COST: Shows.COST, OVERTIME: Shows.DURATION}.get(measure, Shows.NUMBER)
    return styled(value, shows, look)


def _add_figures(sheet: Sheet, comparison: Comparison) -> int:
    """Returns the row of the headings."""
    sheet.paragraph(
        tr(
            "No plan that covers as many legs costs less than the lower bound. "
            "A cost leaves out the uncovered legs, so costs at different coverage are not comparable."
        )
    )
    _add_headings(sheet, comparison, tr("Lower bound"), tr("Plan"))
    heading = sheet.row
    places = positions(comparison.scenarios, comparison.rule) if comparison.rule else None
    for index, row in enumerate(comparison.rows):
        result = row.scenario.outcome
        look = QUIET if not result else WRONG if not result.report.legal else PLAIN
        name = styled(row.scenario.name, Shows.TEXT, look)
        sheet.add(
            [
                (places[index], replace(name[1], format=_GENERAL)) if places else name,
                *(
                    _cell(m, row.value(m), WARNED if m is UNCOVERED and row.value(m) else look)
                    for m in MEASURES
                ),
                styled(result.lower_bound if result else None, Shows.COST, look),
                styled(row.proof, Shows.TEXT, look),
            ],
            height_for(row.scenario.name, sheet.widths[0] - 3),
        )
    return heading


def _add_changes(sheet: Sheet, comparison: Comparison) -> None:
    rows = [row for row in comparison.rows if row.scenario is not row.base]
    if not rows:
        return
    sheet.add()
    sheet.paragraph(tr("Differences"), SECTION)
    sections = [1, sheet.row]
    _add_headings(sheet, comparison, tr("Cost difference is"), tr("Against"))
    for row in rows:
        height = max(
            height_for(row.scenario.name, sheet.widths[0] - 3),
            height_for(row.base.name, sheet.widths[-1] - 3),
        )
        sheet.add(_changes(row), height)
    for row in rows:
        sheet.add(height=6)
        sections.append(sheet.row)
        sheet.paragraph(row.scenario.name, replace(_PARAGRAPH, bold=True))
        changed = () if comparison.rule else differences(row.base, row.scenario)
        for line in filter(None, (row.finding, *changed)):
            sheet.paragraph(line, _PARAGRAPH)
    sheet.keep_together(sections)


def _changes(row: Row) -> Iterator[tuple[Value, Style]]:
    yield styled(row.scenario.name, Shows.TEXT)
    for measure in MEASURES:
        value, style = _cell(measure, row.change(measure), PLAIN)
        yield value, replace(style, format=f"+{style.format};-{style.format};{style.format}")
    found = row.contrast
    look = WARNED if found and not found.certain else PLAIN
    yield styled(
        tr(_CERTAINTIES.get(found.certainty, _NOT_COMPARABLE)) if found else None, Shows.NUMBER, look
    )
    yield styled(row.base.name, Shows.TEXT)


def _add_charts(sheet: Sheet, comparison: Comparison, heading: int) -> None:
    """They refer to the table's cells, so they follow what the reader does to them."""
    assert comparison.rule
    is_numeric = positions(comparison.scenarios, comparison.rule) is not None
    most = max(row.value(measure) or 0 for row in comparison.rows for measure in (DRIVERS, UNCOVERED))
    # Each with its title, the measure across if that is not the rule, and its columns.
    charts: list[tuple[str, Measure | None, list[int]]] = [
        (tr("Cost"), None, [_COLUMN[COST], _BOUND_COLUMN]),
        (tr("Drivers"), None, [_COLUMN[DRIVERS], _COLUMN[AT_HOME]]),
    ]
    if any(row.value(UNCOVERED) for row in comparison.rows):
        charts.append((UNCOVERED.title, None, [_COLUMN[UNCOVERED]]))
    elif comparison.rule == TRADE_OFF_RULE:
        charts.append((tr("Drivers against nights at home"), AT_HOME, [_COLUMN[DRIVERS]]))
    for (title, across, columns), letter in zip(charts, _CHART_COLUMNS, strict=False):
        scatter = {"type": "scatter", "subtype": "straight_with_markers"}
        chart = sheet.book.workbook.add_chart(scatter if is_numeric or across else {"type": "line"})
        for column, colour in zip(columns, _COLOURS, strict=False):
            chart.add_series(_series(sheet, heading, _COLUMN[across] if across else 1, column, f"#{colour}"))
        # Left to itself, the axis counts halves of drivers.
        steps = {"num_format": "#,##0"} if _COLUMN[COST] in columns else {"major_unit": max(1, most // 10)}
        chart.set_title({"name": title, "name_font": {"size": 11}})
        chart.set_x_axis({"name": across.title if across else comparison.heading, "name_font": _AXIS_FONT})
        chart.set_y_axis({"major_gridlines": {"visible": True, "line": {"color": f"#{RULE}"}}, **steps})
        chart.set_legend({"position": "bottom"})
        chart.set_size({"width": _CHART_WIDTH, "height": _CHART_HEIGHT})
        sheet.worksheet.insert_chart(f"{letter}{sheet.row + 2}", chart)
    for _ in range(_CHART_ROWS):
        sheet.add()


def _series(sheet: Sheet, heading: int, x: int, y: int, colour: str) -> dict[str, Any]:
    """Column `y` against column `x`, from the row under `heading` to the last."""
    return {
        "name": [sheet.title, heading - 1, y - 1],
        "categories": [sheet.title, heading, x - 1, sheet.row - 1, x - 1],
        "values": [sheet.title, heading, y - 1, sheet.row - 1, y - 1],
        "line": {"color": colour, "width": 1.5, "dash_type": "dash" if y == _BOUND_COLUMN else "solid"},
        "marker": {"type": "circle", "size": 6, "fill": {"color": colour}, "border": {"color": colour}},
    }
