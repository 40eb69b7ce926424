"""Writes a problem as a workbook to fill in."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from relay_planner.fileio.xlsx_reading import BLANK, Cell
from relay_planner.fileio.xlsx_writing import HEADING, MAX_CELL_LENGTH, MUTED, RULE, TEXT, Book, Sheet, Style
from relay_planner.language import tr
from relay_planner.model import kinds
from relay_planner.model.columns import CityNames, Column
from relay_planner.model.problem import Problem
from relay_planner.rules.catalogue import RULES
from relay_planner.storage.timetable_workbook import guidance, layout
from relay_planner.storage.timetable_workbook.cells import write_cell
from relay_planner.storage.timetable_workbook.kept import NOTHING, Kept
from relay_planner.storage.timetable_workbook.layout import KEPT, Layout, heading_of, stored_columns
from relay_planner.storage.timetable_workbook.quoting import quote
from relay_planner.values.faults import InputError
from relay_planner.values.midnight import past_midnight
from relay_planner.values.records import Record, Trip

#: Cells by field.
_Row = dict[str, Cell]

_TIME = Style(format="[hh]:mm", align="center")
_NUMBER = Style(format="General", align="center")  # untranslated
_ASIDE = Style(colour=MUTED)
_RULE_STYLES = {
    "value": replace(_NUMBER, bold=True, fill=guidance.INPUT_FILL, below=RULE),
    "default": replace(_NUMBER, colour=MUTED),
    **dict.fromkeys(("group", "unit", "key"), _ASIDE),
}


def write_template(path: Path) -> None:
    """An empty timetable workbook, with its instructions and the default rules."""
    write_timetable(Problem(), path)


def write_timetable(problem: Problem, path: Path) -> None:
    """Any problem, with or without faults, reads back equal. Raises InputError if it cannot be written."""
    name, kept = Cell(quote(problem.name)) if problem.name else BLANK, Kept.of(problem, RULES).to_cells()
    cities = CityNames(city.name for city in problem.cities)
    tables = {
        layout.TRIPS: list(_trip_rows(problem.trips, cities)),
        **{sheet: _rows(getattr(problem, sheet.table), cities) for sheet in layout.PLAIN_SHEETS.values()},
        layout.RULE_SHEET: list(_rule_rows(problem, cities)),
    }
    for cell in (name, *kept, *(cell for rows in tables.values() for row in rows for cell in row.values())):
        if len(cell.text) > MAX_CELL_LENGTH:
            cause = tr(
                "“{text}…” is longer than a cell's {most:,} letters; save as .json",
                text=cell.text[:30],
                most=MAX_CELL_LENGTH,
            )
            raise InputError(cause, path)
    book = Book(layout.FORMAT, problem.name)
    guidance.add_start_sheet(book, name.text, [cell.text for cell in kept])
    for table, rows in tables.items():
        _add_sheet(book, table, rows)
    book.save(path)


def _stored(record: Record, cities: CityNames) -> tuple[_Row, Kept]:
    columns = stored_columns(type(record))
    kept = Kept.of(record, columns)
    return {
        name: kept.store(name, column, (getattr(record, name), record.unread.get(name)), cities)
        for name, column in columns.items()
    }, kept


def _rows(records: Iterable[Record], cities: CityNames) -> list[_Row]:
    stored = (_stored(record, cities) for record in records)
    return [row | {KEPT.field: kept.to_cell()} for row, kept in stored]


def _trip_rows(trips: Sequence[Trip], cities: CityNames) -> Iterator[_Row]:
    for index, trip in enumerate(trips):
        head, trip_kept = _stored(trip, cities)
        trip_kept.as_written = tuple(past_midnight(trip.stops)) != trip.stops
        stops = [_stored(stop, cities) for stop in trip.stops] or [({}, Kept())]
        if trip_kept != NOTHING or (index and trips[index - 1].id == trip.id):
            stops[0][1].trip = trip_kept
        for row, kept in stops:
            yield head | row | {KEPT.field: kept.to_cell()}
            head = {"id": head["id"]}


def _rule_rows(problem: Problem, cities: CityNames) -> Iterator[_Row]:
    group = ""
    for name, rule in RULES.items():
        column, kept = layout.rule_column(name), Kept()
        value = kept.store("value", column, (getattr(problem.rules, name), problem.unread.get(name)), cities)
        yield {
            "group": Cell(rule.group) if rule.group_key != group else BLANK,
            "label": Cell(rule.label),
            "value": value,
            "unit": Cell(rule.unit.label),
            "default": write_cell(column, rule.default),
            "meaning": Cell(rule.meaning),
            "key": Cell(name),
            KEPT.field: kept.to_cell(),
        }
        group = rule.group_key


def _style(column: Column) -> Style:
    return _TIME if column.kind is kinds.TIME else TEXT if column.kind.is_text else _NUMBER


def _width(column: Column, rows: Sequence[_Row]) -> float:
    """Wider than in the editors, because a spreadsheet has the whole screen."""
    usual = max(12, round(1.5 * column.width))
    longest = max((len(row.get(column.field, BLANK).text) for row in rows), default=0)
    return max(usual, len(tr(heading_of(column))) + 2, min(max(44, usual + 20), longest + 2))


def _add_sheet(book: Book, table: Layout, rows: Sequence[_Row]) -> None:
    columns = [*table.columns, *([KEPT] if any(row[KEPT.field].text for row in rows) else [])]
    special = (_RULE_STYLES if table is layout.RULE_SHEET else {}) | {KEPT.field: _ASIDE}
    styles = [special.get(column.field) or _style(column) for column in columns]
    widths = [_width(column, rows) for column in columns]
    sheet = Sheet(book, tr(table.title), widths, landscape=table is layout.RULE_SHEET)
    sheet.paragraph(tr(table.instructions))
    headings = (replace(HEADING, align=style.align) for style in styles)
    sheet.add(zip((tr(heading_of(column)) for column in columns), headings, strict=True), height=22)
    sheet.end_header()
    first = sheet.row + 1
    for row in rows:
        sheet.add()
        for number, (column, style) in enumerate(zip(columns, styles, strict=True), 1):
            if (cell := row.get(column.field, BLANK)).text:
                sheet.put(number, cell.text if cell.number is None else cell.number, style)
    if table is layout.RULE_SHEET:
        guidance.guide_rules(sheet, first)
        return
    sheet.worksheet.hide_gridlines(1)  # They show on screen, and do not print.
    for number, (column, style) in enumerate(zip(columns, styles, strict=True), 1):
        # So that rows typed later keep 007 as text and show 25:10 as it is.
        sheet.style_column(number, style)
        guidance.guide_column(sheet, column, number, first)
    if table is layout.TRIPS:
        guidance.mark_trips(sheet, first)
    if table is layout.CITIES:
        guidance.name_cities(book, first)
