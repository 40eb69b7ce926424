"""Finds the tables of a book: under titles, one above another, or side by side."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import islice, pairwise

from relay_planner.fileio.progress import Progress, no_progress
from relay_planner.fileio.xlsx_reading import Cell, Grid
from relay_planner.importing.sheets.block import (
    MATRICES,
    TIMETABLES,
    Area,
    Block,
    Layout,
    Meaning,
    cut,
    extent,
)
from relay_planner.importing.sheets.book import Book
from relay_planner.importing.sheets.list_finding import list_block
from relay_planner.importing.sheets.matrix_finding import (
    is_travel_matrix,
    is_word,
    matrix_block,
    travel_block,
)
from relay_planner.importing.sheets.times import is_clock, is_timelike
from relay_planner.importing.sheets.words import is_stop_mark, meaning_of, words_of
from relay_planner.language import in_every_language, tr
from relay_planner.storage.timetable_workbook.layout import START_TITLE
from relay_planner.values.faults import fold

_LOOK_AHEAD = 8
_MOST_STRIPS = 50
_TIME_WORDS = {
    "min",
    "mins",
    "minutes",
    "minutos",
    "time",
    "times",
    "tempo",
    "tempos",
    "tiempo",
    "tiempos",
    "horas",
}
_OTHER_UNITS = {
    "km",
    "kms",
    "quilometros",
    "kilometros",
    "miles",
    "tarifa",
    "tarifas",
    "fares",
    "precos",
    "precios",
    "prices",
}
_DISTANCE_WORDS = {"distance", "distances", "distancia", "distancias"}


def find_blocks(book: Book, progress: Progress = no_progress) -> tuple[Block, ...]:
    """Every table that was recognised. Hidden ones, and mere numbers beside a clear timetable, are unused."""
    blocks: list[Block] = []
    for index, (sheet, grid) in enumerate(book.sheets.items()):
        progress(index / len(book.sheets))
        found = _beside(sheet, grid, split_again=True) if grid else []
        # Our own workbook, saved in another format, opens with an example that is no trip of the user's.
        used = sheet not in book.hidden and sheet not in in_every_language(START_TITLE)
        blocks += (_with_unit(book, replace(block, used=used)) for block in found)
    unsure = [b for b in blocks if b.layout in MATRICES and (b.doubt or not _has_clocks(book, b))]
    if any(b.layout in TIMETABLES and b.used and b not in unsure for b in blocks):
        blocks = [replace(b, used=False) if b in unsure and not _has_clocks(book, b) else b for b in blocks]
    progress(1)
    return tuple(blocks)


def block_as(book: Book, sheet: str, layout: Layout, area: Area | None = None) -> Block:
    """The area, or the whole sheet, in a layout that the user chose, with its columns guessed afresh."""
    grid = cut(book.sheets[sheet], area) if area else book.sheets[sheet]
    block = None
    if grid and layout is Layout.TRAVEL_MATRIX:
        block = travel_block(sheet, grid)
    elif grid:
        block = (matrix_block if layout in MATRICES else list_block)(sheet, grid, layout)
    return replace(block, doubt="") if block else Block(sheet, area or Area(1, 1, 1, 1), layout, 1, {})


def captions(book: Book, block: Block) -> list[str]:
    """What a table is called: the titles just above it, nearest first, and then its sheet."""
    area = block.area
    above = cut(book.sheets[block.sheet], Area(max(1, area.top - 3), area.left, area.top - 1, area.right))
    texts = []
    for cells in reversed(above.values()):
        if not _is_title(cells):
            break
        texts.append(cells[min(cells)].text)
    return [*texts, block.sheet]


def _has_clocks(book: Book, block: Block) -> bool:
    return any(
        is_clock(c) for cells in cut(book.sheets[block.sheet], block.area).values() for c in cells.values()
    )


def _with_unit(book: Book, block: Block) -> Block:
    """Fares and kilometres come in the same matrix as minutes."""
    if block.layout is not Layout.TRAVEL_MATRIX or _has_clocks(book, block):
        return block
    corner = book.sheets[block.sheet][block.area.top].get(block.area.left)
    for caption in (corner.text if corner else "", *captions(book, block), book.name):
        words = set(words_of(caption))
        if words & _TIME_WORDS:
            break
        if words & _OTHER_UNITS:
            return replace(block, used=False)
        if words & _DISTANCE_WORDS:
            return replace(
                block, doubt=tr("are these distances in minutes? Add “(min)” or “(km)” to their title")
            )
    return block


def _is_title(cells: dict[int, Cell]) -> bool:
    return len({cell.text for cell in cells.values()}) == 1 and is_word(cells[min(cells)])


def _beside(sheet: str, grid: Grid, *, split_again: bool) -> list[Block]:
    """Empty columns part two tables only if each side is a table by itself."""
    whole = extent(grid)
    filled = sorted({at for cells in grid.values() if not _is_title(cells) for at in cells})
    starts = [whole.left, *(right for left, right in pairwise(filled) if right > left + 1)]

    def between(edges: list[int]) -> Iterator[list[Block]]:
        for left, after in pairwise([*edges, whole.right + 1]):
            part = cut(grid, whole._replace(left=left, right=after - 1)) if len(edges) > 1 else grid
            yield _stacked(sheet, part, split_again and len(edges) == 1)

    edges = starts[:1]
    if 1 < len(starts) <= _MOST_STRIPS:
        edges += [left for left, found in zip(starts, between(starts), strict=True) if found][1:]
    return [block for found in between(edges) for block in found]


def _stacked(sheet: str, grid: Grid, split_again: bool) -> list[Block]:
    rows = list(grid)
    starts = list(_starts(sheet, grid))
    blocks: list[Block] = []
    for first, after in pairwise([*starts, len(rows)]):
        # The next table's title is not this one's last row.
        while first + 1 < after < len(rows) and _is_title(grid[rows[after - 1]]):
            after -= 1
        band = {row: grid[row] for row in rows[first:after]}
        if split_again and len(starts) > 1:
            blocks += _beside(sheet, band, split_again=False)
        elif is_travel_matrix(band):
            blocks.append(travel_block(sheet, band))
        elif block := list_block(sheet, band) or matrix_block(sheet, band):
            blocks += _parted(sheet, band, block) if block.layout is Layout.STOPS_DOWN else [block]
    return blocks


def _starts(sheet: str, grid: Grid) -> Iterator[int]:
    """The index of each row that begins a table."""
    rows = list(grid)
    heading: list[str] | None = None
    has_body, listed, begun = True, False, 0
    for index, row in enumerate(rows):
        cells = grid[row]
        texts = [cell.text for cell in cells.values()]
        if len(set(texts)) < 2:
            continue
        labelled = meaning_of(texts[0]) in (Meaning.TRIP, Meaning.LINE, Meaning.CITY) and len(texts[0]) > 1
        timed = any(map(is_timelike, cells.values())) and (not labelled or any(map(is_clock, cells.values())))
        if timed and heading is not None:
            has_body = True
            continue
        ahead = {r: grid[r] for r in rows[index : index + _LOOK_AHEAD]}
        # The rows ahead may already belong to the next table, so the nearest is also tried alone.
        near = dict(islice(ahead.items(), 2))
        if not timed and (is_travel_matrix(ahead) or list_block(sheet, near) or list_block(sheet, ahead)):
            # A list's headings are repeated on each page, and a trip may run on below them.
            if texts != heading and (not listed or index > begun + 1):
                yield index
                heading, has_body, begun, listed = texts, False, index, True
        elif has_body and (not listed or _is_set_apart(grid, row)) and _heads_times(ahead, timed):
            yield index
            heading, has_body, begun, listed = [], timed, index, False


def _is_set_apart(grid: Grid, row: int) -> bool:
    """Otherwise a row of a list that has no times yet would pass for the stops of a matrix."""
    return row - 1 not in grid or _is_title(grid[row - 1])


def _heads_times(ahead: Grid, timed: bool) -> bool:
    """Whether the first row stands over columns of times or, if it is timed itself, is the first of them."""
    first, *rest = ahead.values()
    below = [{at for at, cell in cells.items() if is_timelike(cell)} for cells in rest]
    if timed:
        own = {at for at, cell in first.items() if is_timelike(cell)}
        return any(own & columns for columns in below[:2])
    worded = [cells for cells, columns in zip(rest, below, strict=True) if not columns]
    nearest = next((index for index, columns in enumerate(below) if columns), None)
    if nearest is None:
        return False
    # Rows between must belong to the headings, or else this row is a title in several cells.
    if any(
        len(cells) > len(first) and not all(is_stop_mark(c.text) for c in cells.values())
        for cells in worded[:nearest]
    ):
        return False
    columns = set[int]().union(*below)
    over = {at for at, cell in first.items() if at in columns and cell.text.strip("-–—|")}
    return len(over) >= min(2, len(columns)) and len(over) >= len(columns) / 3


def _parted(sheet: str, grid: Grid, block: Block) -> list[Block]:
    """With stops down, a table with no headings of its own may follow a gap or a title."""
    stops = [row for row, meaning in block.meanings.items() if meaning is Meaning.TIME]
    gaps = [after for before, after in pairwise(stops) if after > before + 1]
    names = {row: next((fold(c.text) for c in grid[row].values() if is_word(c)), "") for row in stops}
    # Double spacing parts nothing.
    for gap in gaps if len(gaps) < len(stops) / 2 else ():
        before, after = ({names[row] for row in stops if (row < gap) is side} for side in (True, False))
        last = max(row for row in stops if row < gap)
        titled = any(last + 1 < row < gap for row in grid)
        if len(before) > 1 and len(after) > 1 and (titled or before & after):
            parts = (
                {r: c for r, c in grid.items() if r <= last},
                {r: c for r, c in grid.items() if r >= gap},
            )
            found = [(part, matrix_block(sheet, part, Layout.STOPS_DOWN)) for part in parts]
            return [
                piece
                for part, b in found
                if b
                for piece in _parted(sheet, part, replace(b, doubt=block.doubt))
            ]
    return [block]
