"""Trips from a matrix, whose headings are the stops."""

from collections.abc import Iterator
from itertools import pairwise

from relay_planner.importing.sheets.block import Meaning
from relay_planner.importing.sheets.calls import Call, Draft, draft, is_wanted, read_call
from relay_planner.importing.sheets.days import title_days
from relay_planner.importing.sheets.table import Table
from relay_planner.importing.sheets.times import is_not_served, is_timelike
from relay_planner.importing.sheets.words import (
    HEADWAY,
    is_stop_mark,
    meaning_of,
    without_stop_mark,
    words_of,
)
from relay_planner.language import tr
from relay_planner.values.clock import DAY
from relay_planner.values.dates import format_weekdays


def read_trip_matrix(table: Table, days: tuple[str, ...] | None) -> Iterator[Draft]:
    names = _stop_names(table)
    for rows in _trip_rows(table, names):
        served = sorted(
            (at, row)
            for row in rows
            for at in table.body[row]
            if at in names and not is_not_served(table.cell(row, at))
        )
        if any(HEADWAY & set(words_of(table.body[row][at].text)) for at, row in served) and not (
            title_days(table.lone_text(rows[0]) or "")
        ):
            table.ask(tr("trips that repeat at an interval cannot be read; list each departure"), rows[0])
        elif not any(table.body[row][at].text[0].isdigit() for at, row in served):
            if named := table.session.title_days(table.lone_text(rows[0]) or ""):
                days = named
                table.notice(
                    tr("the trips after this run on {days}", days=format_weekdays(named, ", ")), rows[0]
                )
            else:
                table.notice(tr("left out: no times"), rows[0])
        elif len({names[at][0] for at, _ in served}) < 2:
            table.notice(tr("left out: a trip needs times at two stops"), rows[0])
        elif is_wanted(table, rows):
            calls = [
                read_call(table, table.city(line, at, name), (line, at), row, arrive=at, depart=at)
                for at, row in served
                for name, line in [names[at]]
            ]
            yield draft(table, rows, _as_travelled(table, rows[0], calls), days)


def _trip_rows(table: Table, names: dict[int, tuple[str, int]]) -> Iterator[list[int]]:
    """A trip may have a row of arrivals and then one of departures."""

    def is_marked(row: int, meaning: Meaning) -> bool:
        cells = table.body.get(row, {})
        return any(meaning_of(cell.text) is meaning for at, cell in cells.items() if at not in names)

    for row in table.rows():
        if is_marked(row, Meaning.ARRIVE) and is_marked(row + 1, Meaning.DEPART):
            yield [row, row + 1]
        elif not (is_marked(row, Meaning.DEPART) and is_marked(row - 1, Meaning.ARRIVE)):
            yield [row]


def _stop_names(table: Table) -> dict[int, tuple[str, int]]:
    """By column, with the row that the name stands in."""
    names: dict[int, tuple[str, int]] = {}
    columns = table.columns(Meaning.TIME)
    for at in columns:
        texts = [(cells[at].text, row) for row, cells in table.head.items() if at in cells]
        named = [(text, row) for text, row in texts if not is_timelike(table.head[row][at])]
        # A lone letter is a mark only beside a name.
        places = [(text, row) for text, row in named if not is_stop_mark(text)]
        places = places or [(text, row) for text, row in named if len(text) == 1 and len(table.head) == 1]
        for text, row in texts:
            if places and text != places[0][0] and not is_stop_mark(text):
                table.notice(tr("left out: more text beside a stop's name"), row, at)
        if places:
            names[at] = (without_stop_mark(places[0][0]), places[0][1])
        elif named and at - 1 in names:
            names[at] = names[at - 1]
        elif first := next((row for row, cells in table.body.items() if at in cells), None):
            table.ask(tr("these times have no stop's name in their heading"), first, at)
    return names


def _as_travelled(table: Table, row: int, calls: list[Call]) -> list[Call]:
    """Printed timetables often list the stops once, and the way back from the far end."""
    times = [call.stop.depart for call in calls if call.stop.depart is not None]
    steps = [after - before for before, after in pairwise(times) if after != before]
    forwards, backwards = (sum(sign * step % DAY for step in steps) for sign in (1, -1))
    if sum(step < 0 for step in steps) > 1 and backwards < min(DAY, forwards / 2):
        table.notice(tr("these times fall from stop to stop, so the trip is read from the far end"), row)
        return calls[::-1]
    return calls
