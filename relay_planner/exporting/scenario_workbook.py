"""Comparisons of scenarios as a workbook: a sheet for each, with Excel's own charts for a sweep."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from openpyxl.chart import LineChart, Reference, ScatterChart, Series
from openpyxl.chart.data_source import NumFmt
from openpyxl.chart.shapes import GraphicalProperties
from openpyxl.drawing.line import LineProperties
from openpyxl.drawing.text import CharacterProperties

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
from relay_planner.planning.scenarios.comparison import (
    AT_HOME,
    COST,
    DRIVERS,
    MEASURES,
    OVERTIME,
    UNCOVERED,
    Comparison,
    Measure,
    Row,
)
from relay_planner.planning.scenarios.contrast import Standing
from relay_planner.planning.scenarios.differences import differences
from relay_planner.planning.scenarios.sweep import TRADE_OFF_RULE, positions
from relay_planner.values.faults import fold

FORMAT = "relay-planner-scenarios/1"

_COLUMN = {measure: column for column, measure in enumerate(MEASURES, 2)}
_BOUND_COLUMN = len(MEASURES) + 2
_LONGEST_TITLE = 31
_GENERAL = "General"  # untranslated
#: In centimetres, and the rows that this height covers.
_CHART_WIDTH, _CHART_HEIGHT, _CHART_ROWS = 9.5, 8, 15
_CHART_COLUMNS = "ADH"
_COLOURS = (NAVY, "0E9C8C")
_STANDINGS = {
    Standing.EXACT: marked("proven", "difference"),
    Standing.PROVEN: marked("proven in sign", "difference"),
    Standing.UNPROVEN: marked("unproven", "difference"),
}
_NOT_COMPARABLE = marked("not comparable", "difference")
#: Excel keeps this title for itself, in its own language.
_RESERVED_TITLES = ("history", "historico")
_PARAGRAPH = replace(TEXT, wrap=True)


def write_comparisons(comparisons: Sequence[Comparison], name: str, path: Path) -> None:
    """`name` is the timetable's. Raises InputError if the file cannot be written."""
    book = Book(FORMAT, name)
    for comparison in comparisons:
        sheet = Sheet(book, _sheet_title(comparison.title, book.workbook.sheetnames), _widths())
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
        result = row.scenario.result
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
    yield styled(tr(_STANDINGS.get(found.standing, _NOT_COMPARABLE)) if found else None, Shows.NUMBER, look)
    yield styled(row.base.name, Shows.TEXT)


def _add_charts(sheet: Sheet, comparison: Comparison, heading: int) -> None:
    assert comparison.rule
    rows = range(heading, sheet.row + 1)
    numeric = positions(comparison.scenarios, comparison.rule) is not None
    across = comparison.heading
    charts = [
        _chart(sheet, rows, tr("Cost"), across, 1, [_COLUMN[COST], _BOUND_COLUMN], numeric),
        _chart(sheet, rows, tr("Drivers"), across, 1, [_COLUMN[DRIVERS], _COLUMN[AT_HOME]], numeric),
    ]
    if any(row.value(UNCOVERED) for row in comparison.rows):
        charts.append(_chart(sheet, rows, UNCOVERED.title, across, 1, [_COLUMN[UNCOVERED]], numeric))
    elif comparison.rule == TRADE_OFF_RULE:
        title = tr("Drivers against nights at home")
        charts.append(_chart(sheet, rows, title, AT_HOME.title, _COLUMN[AT_HOME], [_COLUMN[DRIVERS]], True))
    most = max(row.value(measure) or 0 for row in comparison.rows for measure in (DRIVERS, UNCOVERED))
    for chart in charts[1:]:
        # Or the axis counts halves of drivers.
        chart.y_axis.majorUnit = max(1, most // 10)
    for chart, column in zip(charts, _CHART_COLUMNS, strict=False):
        sheet.settings.add_chart(chart, f"{column}{sheet.row + 2}")
    for _ in range(_CHART_ROWS):
        sheet.add()


def _chart(sheet: Sheet, rows: range, title: str, across: str, x: int, ys: list[int], numeric: bool) -> Any:
    """It refers to the table's cells, so it follows what the reader does to them."""
    chart: Any = ScatterChart(scatterStyle="lineMarker") if numeric else LineChart()
    places = Reference(sheet.settings, x, rows[1], x, rows[-1])
    for column, colour in zip(ys, _COLOURS, strict=False):
        values = Reference(sheet.settings, column, rows[0], column, rows[-1])
        series: Any = Series(values, places if numeric else None, title_from_data=True)
        series.smooth, series.marker.symbol, series.marker.size = False, "circle", 6
        series.marker.graphicalProperties = GraphicalProperties(solidFill=colour)
        series.graphicalProperties.line = LineProperties(
            solidFill=colour, w=19_050, prstDash="dash" if column == _BOUND_COLUMN else "solid"
        )
        chart.series.append(series)
    if not numeric:
        chart.set_categories(places)
    chart.title, chart.x_axis.title = title, across
    for label, size in ((chart.title, 1100), (chart.x_axis.title, 900)):
        # Excel otherwise draws a title over the plot.
        label.overlay = False
        label.tx.rich.p[0].r[0].rPr = CharacterProperties(sz=size, b=label is chart.title)
    for axis in (chart.x_axis, chart.y_axis):
        # Left unsaid, Excel takes an axis to be deleted.
        axis.delete = False
    chart.x_axis.majorGridlines = None
    chart.y_axis.majorGridlines.spPr = GraphicalProperties(ln=LineProperties(solidFill=RULE))
    chart.y_axis.numFmt = NumFmt("#,##0" if _COLUMN[COST] in ys else _GENERAL, sourceLinked=False)
    chart.legend.position = "b"
    chart.varyColors, chart.roundedCorners = False, False
    chart.width, chart.height = _CHART_WIDTH, _CHART_HEIGHT
    return chart
