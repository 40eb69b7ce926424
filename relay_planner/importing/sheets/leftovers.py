"""Accounts for every filled cell: each table that was read, and whatever stands outside them."""

from collections.abc import Sequence

from relay_planner.fileio.xlsx_reading import Grid
from relay_planner.importing.sheets.block import MATRICES, TIMETABLES, Area, Block, Layout, Meaning, extent
from relay_planner.importing.sheets.book import Book
from relay_planner.importing.sheets.session import Session
from relay_planner.importing.sheets.table import Table
from relay_planner.importing.sheets.times import is_clock
from relay_planner.language import marked, tr

_NO_TABLE = marked(
    "no table was recognised; it needs headings such as Trip, City, Arrival and Departure, "
    "or Origin, Destination and Departure, or the stops' names over their times"
)


def report_table(table: Table) -> None:
    """Says how the table was understood, and which of its columns were left out."""
    block, notices = table.block, table.session.notices
    is_matrix = block.layout in (*MATRICES, Layout.TRAVEL_MATRIX)
    parts = [
        tr("{heading} as {meaning}", heading=_title(table, at), meaning=meaning.label)
        for at, meaning in table.meanings.items()
        if not (is_matrix and meaning in (Meaning.TIME, Meaning.DURATION, Meaning.ORIGIN))
    ]
    if block.layout in MATRICES and (stops := table.columns(Meaning.TIME)):
        parts.append(
            tr("stops from {first} to {last}", first=_title(table, stops[0]), last=_title(table, stops[-1]))
        )
    layout = tr("read as {layout}", layout=block.layout.label)
    notices.add(f"{layout}: {', '.join(parts)}" if parts else layout, block.sheet, block.area)
    for at in sorted({at for cells in table.body.values() for at in cells} - table.meanings.keys()):
        area = (
            block.area._replace(top=at, bottom=at) if table.turned else block.area._replace(left=at, right=at)
        )
        notices.add(tr("left out: {heading}", heading=_title(table, at)), block.sheet, area)


def _title(table: Table, at: int) -> str:
    if heading := table.heading(at):
        return f"“{heading}”"
    return (
        tr("row {row}", row=at)
        if table.turned
        else tr("column {column}", column=str(Area(1, at, 1, at))[:-1])
    )


def _holds_clocks(grid: Grid) -> bool:
    return sum(is_clock(cell) for cells in grid.values() for cell in cells.values()) > 2


def report_outside(book: Book, blocks: Sequence[Block], session: Session) -> None:
    notices = session.notices
    if not any(block.used for block in blocks):
        session.questions.add(tr(_NO_TABLE))
    has_trips = any(block.used and block.layout in TIMETABLES for block in blocks)
    for sheet, grid in book.sheets.items():
        here = [block for block in blocks if block.sheet == sheet]
        hidden = sheet in book.hidden
        aside = tr(", on a hidden sheet") if hidden else ""
        for block in here:
            if not block.used:
                notices.add(
                    tr("left out: it looks like {layout}{aside}", layout=block.layout.label, aside=aside),
                    sheet,
                    block.area,
                )
        if blocks and not has_trips and not here and not hidden and _holds_clocks(grid):
            # Otherwise the drivers alone would pass for a whole import.
            session.questions.add(tr(_NO_TABLE), sheet, extent(grid))
        if grid and not here:
            notices.add(tr("left out: no table was recognised{aside}", aside=aside), sheet, extent(grid))
            continue
        areas = [block.area for block in here]
        for row, cells in grid.items():
            spans = [(area.left, area.right) for area in areas if area.top <= row <= area.bottom]
            if outside := [at for at in cells if not any(left <= at <= right for left, right in spans)]:
                notices.add(
                    tr("left out: not part of a table"), sheet, Area(row, outside[0], row, outside[-1])
                )
