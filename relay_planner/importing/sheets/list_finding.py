"""Recognises a table with a row for each record, by its headings and then by its values."""

import re
from collections.abc import Mapping
from itertools import islice, pairwise

from relay_planner.fileio.xlsx_reading import BLANK, Cell, Grid
from relay_planner.importing.sheets.block import (
    MEANINGS,
    TIMETABLES,
    Block,
    Layout,
    Meaning,
    extent,
    missing,
    repeated,
    transposed,
)
from relay_planner.importing.sheets.city_names import split_route
from relay_planner.importing.sheets.days import split_date, weekday_columns
from relay_planner.importing.sheets.times import (
    fits_twelve_hours,
    is_clock,
    is_not_served,
    is_timelike,
    plain_number,
)
from relay_planner.importing.sheets.words import BACK, HEADWAY, OUTWARD, absence_of, meaning_of, words_of
from relay_planner.language import tr
from relay_planner.values.faults import fold

M = Meaning

# Tried in this order. Legs are told from trips by their values.
_LISTS = (Layout.TRIPS, Layout.STOPS, Layout.TRAVEL_LIST, Layout.HEAD_COUNT, Layout.DRIVERS, Layout.CITIES)
_OF_DRIVERS = {M.TRIP: M.DRIVER, M.DEPART: M.AVAILABLE_FROM, M.ARRIVE: M.AVAILABLE_UNTIL, M.COUNT: M.DRIVER}
_DRIVER_WORDS = {M.DRIVER, M.COUNT}
_SAMPLE = 50


def headings(grid: Grid) -> tuple[dict[int, str], int]:
    """The headings in the grid's first row, or first two, and the row after them."""
    (top, first), *rest = islice(grid.items(), 2)
    texts = {at: cell.text for at, cell in first.items()}
    if not rest or not all(meaning_of(c.text) and len(c.text) > 1 for c in rest[0][1].values()):
        return texts, top + 1
    below, second = rest[0]
    upper = ""
    for at in sorted(first.keys() | second.keys()):
        # A heading over several columns may be written only in the first.
        upper = texts.get(at, upper)
        texts[at] = " ".join(dict.fromkeys(filter(None, (upper, second.get(at, BLANK).text))))
    return dict(sorted(texts.items())), below + 1


def list_block(sheet: str, grid: Grid, wanted: Layout | None = None) -> Block | None:
    """The table whose headings are the grid's first row. With `wanted`, the best try at that layout."""
    texts, body = headings(grid)
    said = {at: meaning for at, text in texts.items() if (meaning := meaning_of(text))}
    if not said and wanted:
        return Block(sheet, extent(grid), wanted, min(grid), {})
    if not wanted and (len(said) < 2 or len(set(texts.values())) < 2):
        return None
    rows = [cells for row, cells in grid.items() if row >= body]
    absences = _absences(texts, said, rows[:_SAMPLE])
    said = {at: meaning for at, meaning in said.items() if at not in absences}
    values = {at: [c[at] for c in rows[:_SAMPLE] if not is_not_served(c.get(at, BLANK))] for at in said}
    said = {at: _by_values(meaning, texts[at], values[at]) for at, meaning in said.items()}
    layout = wanted or _layout(sheet, said, values)
    if layout is None:
        return None
    meanings = _fitted(layout, said, values)
    if not wanted and layout is Layout.TRIPS and _are_legs(meanings, rows):
        layout, meanings = Layout.LEGS, _fitted(Layout.LEGS, said, values)
    if layout is Layout.DRIVERS:
        meanings |= absences
    if layout is Layout.TRIPS:
        meanings |= _direction(said, meanings, rows)
    doubt, weekdays = "", weekday_columns(texts)
    for at, cells in transposed(dict(enumerate(rows[:_SAMPLE]))).items() if layout in TIMETABLES else ():
        spare = set(words_of(texts.get(at, ""))) if at not in meanings and not wanted else set()
        if spare & HEADWAY and layout is Layout.TRIPS and M.TRIP not in meanings.values():
            doubt = tr(
                "do these trips repeat, by the column “{heading}”? List each departure, and remove it",
                heading=texts[at],
            )
        elif at not in meanings and not wanted and _completes_times(cells, rows[:_SAMPLE]):
            doubt = tr(
                "does the column “{heading}” belong to the times? Then "
                "write it beside each, as in 6:00 PM or 09:00+2",
                heading=texts.get(at, ""),
            )
        elif not _mostly([is_clock(cell) for cell in cells.values()]):
            if at not in meanings and at in weekdays:
                meanings[at] = M.WEEKDAY
        elif spare & set(BACK) - {"in"} or (spare and at in weekdays):
            doubt = tr(
                "are the times under “{heading}” more trips? Give each trip a row of its own",
                heading=texts[at],
            )
        elif at not in texts and not wanted:
            doubt = tr(
                "a column of times has no heading; give each trip a row of its own, and each column a heading"
            )
    if layout is Layout.TRIPS and not wanted and _may_be_travel_times(said, texts):
        doubt = tr("are these departures or travel times? Head the column “Departure” or “Travel time”")
    homes = [fold(cell.text) for at, meaning in meanings.items() if meaning is M.HOME for cell in values[at]]
    if layout is Layout.HEAD_COUNT and len(set(homes)) < len(homes):
        doubt = tr("a city stands twice; are these head counts, or ids? Head a column of ids “Driver”")
    return Block(sheet, extent(grid), layout, body, dict.fromkeys(texts, M.IGNORED) | meanings, doubt=doubt)


def _mostly(found: list[bool]) -> bool:
    return 2 * sum(found) > len(found)


def _absences(
    texts: Mapping[int, str], said: Mapping[int, Meaning], rows: list[dict[int, Cell]]
) -> dict[int, Meaning]:
    """The columns of days off and leave, if the table may be one of drivers."""
    given = set(said.values())
    if given.isdisjoint({M.HOME, M.DRIVER, M.NAME, M.TRIP}) or given & {M.ROUTE, M.LINE, M.ARRIVE}:
        return {}
    found = {}
    for at, text in texts.items():
        cells = [row[at] for row in rows if not is_not_served(row.get(at, BLANK))]
        departs = said.get(at) is M.DEPART and _mostly([not split_date(cell.text)[0] for cell in cells])
        if (meaning := absence_of(text)) and not departs:
            found[at] = meaning
    return found


def _by_values(meaning: Meaning, heading: str, values: list[Cell]) -> Meaning:
    """“Partida” may head times or cities, and “Trecho” numbers or routes."""
    worded = _mostly([not any(map(str.isdigit, cell.text)) and not cell.fault for cell in values])
    if worded and meaning in (M.DEPART, M.ARRIVE):
        return M.ORIGIN if meaning is M.DEPART else M.DESTINATION
    if meaning in (M.ORIGIN, M.DESTINATION) and _mostly([is_clock(cell) for cell in values]):
        return M.DEPART if meaning is M.ORIGIN else M.ARRIVE
    if meaning in (M.VIA, M.CITY) and _mostly([is_timelike(cell) for cell in values]):
        return M.SEQUENCE if meaning is M.CITY else M.IGNORED
    if meaning is M.SEQUENCE and _mostly([plain_number(cell) is None for cell in values]):
        return M.ROUTE if {"leg", "trecho", "tramo"} & set(words_of(heading)) else M.IGNORED
    return M.DRIVER if meaning is M.COUNT and values and plain_number(values[0]) is None else meaning


def _layout(sheet: str, said: Mapping[int, Meaning], values: Mapping[int, list[Cell]]) -> Layout | None:
    given = set(said.values())
    of_drivers = bool(given & {M.HOME, M.AVAILABLE_FROM}) or meaning_of(sheet) in _DRIVER_WORDS
    if M.TIME in given and M.DEPART not in given and meaning_of(sheet) is M.DURATION:
        order: tuple[Layout, ...] = (Layout.TRAVEL_LIST,)
    elif of_drivers and not given & {M.DESTINATION, M.ROUTE, M.LINE}:
        order = (Layout.HEAD_COUNT, Layout.DRIVERS)
    else:
        order = _LISTS
    for layout in order:
        meanings = _fitted(layout, said, values)
        if missing(layout, meanings):
            continue
        if layout is Layout.HEAD_COUNT and given & {M.NAME, M.DRIVER}:
            continue
        if layout is Layout.DRIVERS and not (of_drivers or given & _DRIVER_WORDS):
            continue
        if layout is not Layout.CITIES or given & {M.LATITUDE, M.RELAY}:
            return layout
    return None


def _fitted(
    layout: Layout, said: Mapping[int, Meaning], values: Mapping[int, list[Cell]]
) -> dict[int, Meaning]:
    """The same heading means different things in different layouts."""
    meanings = dict(said)

    def lend(spare: Meaning, *needed: Meaning) -> None:
        for meaning in needed:
            if meaning not in meanings.values() and spare in meanings.values():
                meanings[next(at for at, m in meanings.items() if m is spare)] = meaning

    if layout in (Layout.TRIPS, Layout.LEGS, Layout.TRAVEL_LIST):
        lend(M.TIME, *((M.DURATION,) if layout is Layout.TRAVEL_LIST else (M.DEPART, M.ARRIVE)))
        if list(meanings.values()).count(M.CITY) == 2 or M.DESTINATION in meanings.values():
            lend(M.CITY, M.ORIGIN, M.DESTINATION)
        has_ends = {M.ORIGIN, M.DESTINATION} <= set(meanings.values())
        if has_ends or M.CITY in meanings.values():
            lend(M.ROUTE, M.LINE)
            meanings = {at: m for at, m in meanings.items() if m not in (M.ROUTE, M.DIRECTION)}
        elif M.ROUTE not in meanings.values():
            for at, meaning in meanings.items():
                routes = _mostly([len(split_route(cell.text)) > 1 for cell in values[at]])
                if meaning in (M.LINE, M.TRIP, M.VIA, M.DIRECTION, M.NAME) and routes:
                    meanings[at] = M.ROUTE
                    break
    elif layout is Layout.STOPS:
        lend(M.ROUTE, M.LINE)
        lend(M.VIA, M.CITY)
        if {M.ARRIVE, M.DEPART} & set(meanings.values()):
            lend(M.TIME, M.DEPART, M.ARRIVE)
    elif layout is Layout.CITIES:
        lend(M.NAME, M.CITY)
    else:
        lend(M.CITY, M.HOME)
        lend(M.ORIGIN, M.HOME, M.STARTS_AT)
        if layout is Layout.DRIVERS:
            if M.TRIP in meanings.values() or list(meanings.values()).count(M.DRIVER) == 2:
                # Beside a column of ids, “Driver” heads the names.
                named = [at for at, m in meanings.items() if m is M.DRIVER and M.NAME not in said.values()]
                meanings |= dict.fromkeys(sorted(named, key=lambda at: _letters(values[at]))[-1:], M.NAME)
            for spare, needed in _OF_DRIVERS.items():
                lend(spare, needed)
    meanings = {at: meaning for at, meaning in meanings.items() if meaning in MEANINGS[layout]}
    # Of two columns of labels the first will do, but two of times or cities are for the user to settle.
    labels = (M.LINE, M.VEHICLE, M.NAME, M.DATE, M.DRIVER)
    seconds = {at for at in repeated(layout, meanings) if meanings[at] in labels}
    return {at: meaning for at, meaning in meanings.items() if at not in seconds}


def _completes_times(column: Mapping[int, Cell], rows: list[dict[int, Cell]]) -> bool:
    """Whether it holds the days to add, or the half of the day."""
    marks = {cell.text.lower().replace(".", "") for cell in column.values() if not is_not_served(cell)}
    if "pm" in marks and marks <= {"am", "pm"}:
        return all(fits_twelve_hours(cell) for cells in rows for cell in cells.values() if is_clock(cell))
    return bool(marks - {"0"}) and all(re.fullmatch(r"0|d? ?\+ ?\d", mark) for mark in marks)


def _direction(
    said: Mapping[int, Meaning], meanings: Mapping[int, Meaning], rows: list[dict[int, Cell]]
) -> dict[int, Meaning]:
    """Where one origin and destination are listed both ways, they are the line's and not the trip's."""
    ends = [at for at, meaning in meanings.items() if meaning in (M.ORIGIN, M.DESTINATION)]
    for column in (at for at, meaning in said.items() if meaning is M.DIRECTION and len(ends) == 2):
        listed = {tuple(fold(cells.get(at, BLANK).text) for at in (column, *ends)) for cells in rows}
        outward, back = ({row[1:] for row in listed if row[0] in words} for words in (OUTWARD, BACK))
        if outward & back:
            return {column: M.DIRECTION}
    return {}


def _letters(cells: list[Cell]) -> int:
    return sum(letter.isalpha() for cell in cells for letter in cell.text)


def _are_legs(meanings: Mapping[int, Meaning], rows: list[dict[int, Cell]]) -> bool:
    """Whether rows that share an id mostly start where the one before ended."""
    column = {meaning: at for at, meaning in meanings.items()}
    if M.TRIP not in column:
        return False
    trips: dict[str, list[list[str]]] = {}
    last: dict[str, tuple[list[str], str]] = {}
    id = ""
    for cells in rows:
        route, *ends = (cells.get(column.get(m, 0), BLANK).text for m in (M.ROUTE, M.ORIGIN, M.DESTINATION))
        id = cells.get(column[M.TRIP], BLANK).text or id
        if id and len(ends := split_route(route) if route else ends) > 1 and all(ends):
            leg = (ends, cells.get(column.get(M.DEPART, 0), BLANK).text)
            # The same leg on another date tells nothing.
            if M.DATE not in column or leg != last.get(id):
                trips.setdefault(id, []).append([fold(ends[0]), fold(ends[-1])])
            last[id] = leg
    # Rows may be out of order, so a leg may follow any other of its trip.
    return _mostly([a[1] == b[0] or a[0] == b[1] for legs in trips.values() for a, b in pairwise(legs)])


def _may_be_travel_times(said: Mapping[int, Meaning], texts: Mapping[int, str]) -> bool:
    times = [words_of(texts[at])[:1] for at, meaning in said.items() if meaning is M.TIME]
    bare = set(said.values()) <= {M.ORIGIN, M.DESTINATION, M.TIME, M.IGNORED}
    return bare and times in ([["time"]], [["hours"]], [["horas"]])
