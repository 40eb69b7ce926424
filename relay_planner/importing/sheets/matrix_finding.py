"""Recognises a matrix: times with the stops across or down, or travel times between cities."""

from collections.abc import Iterable
from itertools import islice, pairwise

from relay_planner.fileio.xlsx_reading import BLANK, Cell, Grid
from relay_planner.importing.sheets.block import MEANINGS, Block, Layout, Meaning, extent, transposed
from relay_planner.importing.sheets.times import is_clock, is_not_served, is_timelike, plain_number
from relay_planner.importing.sheets.words import is_stop_mark, meaning_of
from relay_planner.language import tr
from relay_planner.values.faults import fold

_LABELS = set(MEANINGS[Layout.STOPS_ACROSS]) - {Meaning.TIME}
_NEVER_A_STOP = {Meaning.IGNORED, Meaning.DURATION, Meaning.SEQUENCE, Meaning.DRIVER, Meaning.COUNT}


def is_word(cell: Cell) -> bool:
    return not is_not_served(cell) and not is_timelike(cell) and plain_number(cell) is None


def _is_name(cell: Cell) -> bool:
    """Trips are mostly called by numbers, and places mostly not."""
    return is_word(cell) and not any(map(str.isdigit, cell.text))


def _share(found: Iterable[bool]) -> float:
    answers = list(found)
    return sum(answers) / len(answers) if answers else 0


def is_travel_matrix(grid: Grid) -> bool:
    """Whether the cities of the first row come again down the side."""
    first, *rest = islice(grid.values(), 6)
    across = {fold(cell.text): at for at, cell in first.items() if is_word(cell)}
    side = min(map(min, rest), default=0)
    across = {name: at for name, at in across.items() if at > side}
    down = [fold(cells.get(side, BLANK).text) in across for cells in rest[: len(across)]]
    values = [cell for cells in rest[: len(across)] for at, cell in cells.items() if at > side]
    return len(across) > 1 and _share(down) >= 0.5 and any(map(is_timelike, values))


def travel_block(sheet: str, grid: Grid) -> Block:
    area = extent(grid)
    meanings = {area.left: Meaning.ORIGIN} | {at: Meaning.DURATION for at in grid[area.top] if at > area.left}
    return Block(sheet, area, Layout.TRAVEL_MATRIX, area.top + 1, meanings)


def matrix_block(sheet: str, grid: Grid, wanted: Layout | None = None) -> Block | None:
    """The grid as a matrix of times. With `wanted`, the best try at that layout."""
    tries = {
        layout: _with_stops_across(sheet, grid, layout)
        for layout in ([wanted] if wanted else [Layout.STOPS_ACROSS, Layout.STOPS_DOWN])
    }
    if wanted:
        return tries[wanted][0]
    (best, score), (_, other) = sorted(tries.values(), key=lambda found: -found[1])
    if score <= 0:
        return None
    doubt = best.doubt
    if other > 0 and score - other < 0.3:
        doubt = tr(
            "do the stops run across or down? Write “Trip” over the trips' ids, or “Stop” over the stops"
        )
    return Block(sheet, best.area, best.layout, best.body, best.meanings, doubt=doubt)


def _with_stops_across(sheet: str, upright: Grid, layout: Layout) -> tuple[Block, float]:
    """The block, and how much its headings look like stops. With stops down, the grid is turned first."""
    grid = transposed(upright) if layout is Layout.STOPS_DOWN else upright
    body = _body(grid)
    head = [cells for row, cells in grid.items() if row < body]
    names = next((cells for cells in head if sum(map(is_word, cells.values())) > 1), {})
    columns = transposed({row: cells for row, cells in grid.items() if row >= body})
    unknown = (cells for at, cells in columns.items() if not meaning_of(names.get(at, BLANK).text))
    clocked = (
        _share(plain_number(c) is None for cells in unknown for c in cells.values() if is_timelike(c)) > 0.5
    )
    numbers = (plain_number(cell) for cells in columns.values() for cell in cells.values())
    dotted = _share(number % 1 > 0 for number in numbers if number is not None) > 0.3
    meanings: dict[int, Meaning] = {}
    unnamed, corner, doubt = [], 0.0, ""
    for at, cells in columns.items():
        values = [cell for cell in cells.values() if not is_not_served(cell)]
        heading = names.get(at, BLANK).text
        said = meaning_of(heading) if len(heading) > 1 or heading == "#" else None
        fits = (is_timelike(cell) and not (clocked and plain_number(cell) is not None) for cell in values)
        timed = _share(fits) >= 0.5 or not values
        # Among times like 10.43, a row of 101 and 102 holds ids.
        timed = timed and not (
            dotted and values and all(c.text.isdecimal() and len(c.text) > 2 for c in values)
        )
        headed = any(at in cells for cells in head)
        meanings[at] = Meaning.IGNORED
        if said is not None and said in _LABELS:
            meanings[at] = Meaning.IGNORED if said in meanings.values() else said
            corner += 0.5 if at == min(columns) and not timed else 0
        elif said in (Meaning.CITY, Meaning.VIA) and at == min(columns) and not heading[-1].isdigit():
            # The corner heads the names below it, so the cells beside it are the trips' ids.
            unnamed.append(at)
            corner += 1 if layout is Layout.STOPS_DOWN else -1
        elif timed and said not in _NEVER_A_STOP and (headed or clocked or Meaning.TIME in meanings.values()):
            meanings[at] = Meaning.TIME
        elif said is None and Meaning.TIME not in meanings.values():
            unnamed.append(at)
    for at in unnamed:
        if all(len(cell.text) > 1 and is_stop_mark(cell.text) for cell in columns[at].values()):
            continue
        texts = [cell.text for cell in columns[at].values()]
        guess = Meaning.TRIP if len(set(texts)) == len(texts) else Meaning.LINE
        meanings[at] = Meaning.IGNORED if guess in meanings.values() else guess
        if layout is Layout.STOPS_ACROSS and _share(map(_is_name, columns[at].values())) > 0.5:
            doubt = tr(
                "a column of names stands beside the times, and its heading is not known; is this a matrix?"
            )
    stops = [names[at] for at, meaning in meanings.items() if meaning is Meaning.TIME and at in names]
    places = [cell for cell in stops if is_word(cell) and (len(cell.text) == 1 or not meaning_of(cell.text))]
    of_places = {
        meaning_of(names.get(at, BLANK).text)
        for at, meaning in meanings.items()
        if meaning is Meaning.IGNORED and _share(map(_is_name, columns[at].values())) > 0.5
    }
    if Meaning.CITY in of_places or {Meaning.ORIGIN, Meaning.DESTINATION} <= of_places:
        doubt = tr("places stand beside several columns of times; give each trip a row, with one departure")
    elif layout is Layout.STOPS_DOWN and _lacks_one_end(upright):
        doubt = tr("is this a row for each trip? Then it needs both an origin and a destination")
    elif (
        sum(_share(_is_name(c) and not is_stop_mark(c.text) for c in cells.values()) > 0.5 for cells in head)
        > 1
    ):
        doubt = tr("the times have two sets of names, and no known heading; which are the stops?")
    elif (
        layout is Layout.STOPS_DOWN and len(grid) - len(head) < 3 and set(meanings.values()) == {Meaning.TIME}
    ):
        doubt = tr("are these trips, or one trip's arrivals and departures? Add a row of headings")
    elif layout is Layout.STOPS_ACROSS and _has_two_halves(names, meanings):
        doubt = tr("is this one table, or two side by side? Give each direction a sheet of its own")
    block = Block(sheet, extent(upright), layout, body, meanings, doubt=doubt)
    if len({cell.text for cell in places}) < 2 or len(places) < len(stops) / 2:
        return block, 0
    if not clocked and not _rises(grid, body, meanings):
        return block, 0
    # A letter or two may as well be a trip's id.
    named = _share(map(_is_name, places)) + _share(_is_name(cell) and len(cell.text) > 2 for cell in places)
    return block, 0.1 + named / 2 + corner


def _lacks_one_end(grid: Grid) -> bool:
    said = [meaning_of(cell.text) for cell in grid[min(grid)].values()]
    return said.count(Meaning.DEPART) == 1 and (Meaning.ORIGIN in said) != (Meaning.DESTINATION in said)


def _has_two_halves(names: dict[int, Cell], meanings: dict[int, Meaning]) -> bool:
    """Whether the same stops stand on both sides of an empty column."""
    stops = {at: fold(cell.text) for at, cell in names.items() if meanings.get(at) is Meaning.TIME}
    gaps = (a for a, b in pairwise(stops) if b > a + 1 and a + 1 not in names and a + 1 not in meanings)
    return any(
        {name for at, name in stops.items() if at <= gap} & {name for at, name in stops.items() if at > gap}
        for gap in gaps
    )


def _body(grid: Grid) -> int:
    """The first row of times. Numbers before the names or beside them, such as kilometres, are headings."""
    named = False
    for row, cells in grid.items():
        times = [cell for cell in cells.values() if is_timelike(cell)]
        first = meaning_of(cells[min(cells)].text)
        if any(map(is_clock, times)) or (named and len(times) > 1 and first not in _NEVER_A_STOP):
            return row
        named = named or sum(map(is_word, cells.values())) > 1
    return min(grid) + 1


def _rises(grid: Grid, body: int, meanings: dict[int, Meaning]) -> bool:
    """Plain numbers pass for times only if they mostly grow along each trip, as prices and counts do not."""
    rows = (
        [n for at, c in cells.items() if meanings[at] is Meaning.TIME and (n := plain_number(c)) is not None]
        for row, cells in grid.items()
        if row >= body
    )
    steps = ((a, b) for numbers in rows for a, b in pairwise(numbers))
    # A fall to a small part of the time before is midnight, which tells nothing.
    return _share(a <= b for a, b in steps if b >= a / 4) > 0.7
