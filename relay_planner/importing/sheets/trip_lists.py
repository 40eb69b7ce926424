"""Trips from a table with a row for each stop, leg or trip."""

import datetime as dt
import re
from bisect import bisect_right
from collections.abc import Iterator
from dataclasses import dataclass, replace

from relay_planner.importing.sheets.block import Layout, Meaning
from relay_planner.importing.sheets.calls import Call, Draft, draft, is_wanted, read_call
from relay_planner.importing.sheets.city_names import split_route, split_via
from relay_planner.importing.sheets.days import weekdays_of
from relay_planner.importing.sheets.table import Table
from relay_planner.importing.sheets.times import is_not_served, is_timelike, plain_number
from relay_planner.importing.sheets.words import BACK, OUTWARD
from relay_planner.language import tr
from relay_planner.values.dates import format_weekdays
from relay_planner.values.faults import fold

_CLASSES = re.compile(r"(semi[- ]?)?(executivo|ejecutivo|leito|cama|convencional|direto|directo)|express?o?")
_MARKED_ROUTE = re.compile(r"(.+?)\s*(?:\(|\s-\s)(\w{3,})\)?")
_PLACES_AND_TIMES = tuple(
    Meaning[n] for n in ("CITY", "ORIGIN", "DESTINATION", "ROUTE", "DEPART", "ARRIVE", "TIME")
)


@dataclass(frozen=True, slots=True)
class _Group:
    """The rows of one trip."""

    id: str
    rows: list[int]
    days: tuple[str, ...] | None


def read_trip_list(table: Table, days: tuple[str, ...] | None) -> Iterator[Draft]:
    for group in _groups(table, days):
        table.session.step()
        rows = _in_order(table, group.rows)
        if is_wanted(table, rows):
            by_stop = table.block.layout is Layout.STOPS
            if calls := [_stop(table, row) for row in rows] if by_stop else _legs(table, rows):
                if by_stop and not table.columns(Meaning.ARRIVE, Meaning.SEQUENCE):
                    _ask_if_repeated(table, calls)
                drafted = draft(table, rows, calls, group.days)
                yield replace(drafted, trip=replace(drafted.trip, id=group.id))


def _ask_if_repeated(table: Table, calls: list[Call]) -> None:
    """A line's number, used as an id, would join its trips with legs that no coach runs."""
    cities = [call.stop.city for call in calls]
    period = cities.index(cities[0], 2) if cities[0] in cities[2:] else len(cities)
    if len(set(cities[:period])) > 1 and len(cities) >= 2 * period and cities[period:] == cities[:-period]:
        cause = tr("the same stops begin again here; give each trip its own id, or add a column “Order”")
        table.ask(cause, *calls[period].spot("city"))


def _has(table: Table, row: int, meaning: Meaning) -> bool:
    return not is_not_served(table.cell(row, table.column(meaning)))


def _is_remark(table: Table, row: int) -> bool:
    """A title, a total or a footnote. A city alone is a stop, and a route alone a trip with no time."""
    filled = [meaning for meaning in _PLACES_AND_TIMES if _has(table, row, meaning)]
    if (text := table.lone_text(row)) is None or not filled:
        return not filled
    cells = table.body[row]
    if len(cells) > 1 or weekdays_of(text):
        return True
    if filled == [Meaning.ROUTE]:
        return len(split_route(text)) < 2
    return (
        filled != [Meaning.CITY]
        and not is_timelike(cells[min(cells)])
        and not table.session.cities.knows(text)
    )


def _groups(table: Table, days: tuple[str, ...] | None) -> list[_Group]:
    groups: list[_Group] = []
    by_id: dict[str, _Group] = {}
    current: _Group | None = None
    announced = ""
    resumed: set[int] = set()
    for row in table.rows():
        id = table.text(row, Meaning.TRIP)
        if _is_remark(table, row):
            if named := table.session.title_days(table.lone_text(row) or ""):
                days, current = named, None
                table.notice(tr("the trips below run on {days}", days=format_weekdays(named, ", ")), row)
            else:
                table.notice(tr("left out: no stop or time of a trip"), row)
            announced, by_id = id if table.block.layout is Layout.STOPS else "", {}
            continue
        # An id may stand in a row of its own, above its stops.
        id, announced = id or announced, ""
        if current and _continues(table, current, row, id):
            current.rows.append(row)
            if not id and table.column(Meaning.TRIP):
                table.notice(tr("a row with no id continues the trip above"), row, table.column(Meaning.TRIP))
        elif id in by_id and _resumes(table, by_id[id]):
            current = by_id[id]
            current.rows.append(row)
            resumed.add(row)
        else:
            groups.append(current := _Group(id, [row], days))
            if id:
                by_id[id] = current
    groups = [replace(group, rows=rows) for group in groups for rows in _by_date(table, group.rows)]
    for row in sorted(resumed.difference(group.rows[0] for group in groups)):
        table.notice(tr("this row continues a trip whose other rows stand further up"), row)
    return groups


def _by_date(table: Table, rows: list[int]) -> list[list[int]]:
    """One id's rows for each date on which its first Order, or else its first leg, comes again."""
    column = table.column(Meaning.SEQUENCE) or table.column(Meaning.ORIGIN) or table.column(Meaning.ROUTE)
    if len(rows) < 2 or not column or not (date := table.date(rows[0])):
        return [rows]
    dates: dict[int, dt.date] = {}
    steps: dict[tuple[str, str], list[int]] = {}
    for row in rows:
        dates[row] = date = table.date(row) or date
        end = "" if table.column(Meaning.SEQUENCE) else table.text(row, Meaning.DESTINATION)
        steps.setdefault((fold(table.cell(row, column).text), fold(end)), []).append(row)
    first = min(steps.values(), key=lambda same: plain_number(table.cell(same[0], column)) or 0)
    starts = sorted({dates[row] for row in first})
    runs: list[list[int]] = [[] for _ in starts]
    for same in steps.values():
        # Past midnight a row bears the next run's date, so one that every run has goes by its rank.
        own = sorted({dates[row] for row in same})
        for row in same:
            rank = bisect_right(own if len(own) == len(starts) else starts, dates[row])
            runs[max(0, rank - 1)].append(row)
    return sorted(map(sorted, runs))


def _has_ended(table: Table, group: _Group) -> bool:
    last = group.rows[-1]
    return _has(table, last, Meaning.ARRIVE) and not _has(table, last, Meaning.DEPART)


def _same_day(table: Table, group: _Group, row: int) -> bool:
    return all(table.text(row, m) in ("", table.text(group.rows[0], m)) for m in (Meaning.DAYS, Meaning.DATE))


def _continues(table: Table, group: _Group, row: int, id: str) -> bool:
    if table.block.layout is Layout.TRIPS or id not in ("", group.id):
        return False
    if table.block.layout is Layout.LEGS:
        return bool(id) or bool(group.id)
    starts = _has_ended(table, group) and _has(table, row, Meaning.DEPART)
    starts = starts and not _has(table, row, Meaning.ARRIVE)
    if id:
        return not starts or _same_day(table, group, row)
    line = table.text(row, Meaning.LINE)
    if line not in ("", table.text(group.rows[0], Meaning.LINE)) and not group.id:
        return False
    after_gap = row - 1 not in table.body
    if table.column(Meaning.TRIP) and group.id:
        return not (starts and after_gap)
    if table.column(Meaning.SEQUENCE):
        return table.text(row, Meaning.SEQUENCE) != table.text(group.rows[0], Meaning.SEQUENCE)
    if table.column(Meaning.ARRIVE):
        return not starts
    return not after_gap


def _resumes(table: Table, group: _Group) -> bool:
    """Whether an id that comes again is the same trip, in a table sorted by something else."""
    if table.block.layout is Layout.STOPS and not table.column(Meaning.SEQUENCE):
        return not _has_ended(table, group)
    return table.block.layout is not Layout.TRIPS


def _in_order(table: Table, rows: list[int]) -> list[int]:
    column = table.column(Meaning.SEQUENCE)
    numbers = {row: n for row in rows if (n := plain_number(table.cell(row, column))) is not None}
    if len(numbers) < len(rows):
        return rows
    if len(set(numbers.values())) < len(rows):
        table.ask(
            tr("two rows of this trip have the same number; give each trip its own id"), rows[-1], column
        )
    return sorted(rows, key=numbers.__getitem__)


def _stop(table: Table, row: int) -> Call:
    at = table.column(Meaning.CITY)
    depart = table.column(Meaning.DEPART) or table.column(Meaning.TIME)
    arrive = table.column(Meaning.ARRIVE) or depart
    return read_call(table, table.city(row, at), (row, at), row, arrive=arrive, depart=depart)


def places(table: Table, row: int) -> list[tuple[str, int]]:
    """The key and the column of each city that the row names, in travelling order. Empty if unclear."""
    origin, destination, route = map(table.column, (Meaning.ORIGIN, Meaning.DESTINATION, Meaning.ROUTE))
    on_the_way = [
        (name, at)
        for at in table.columns(Meaning.VIA)
        if not is_not_served(cell := table.cell(row, at))
        for name in split_via(cell.text, table.knows_city)
    ]
    if origin and destination:
        first = (table.city(row, origin), origin)
        middle = [(table.city(row, at, name), at) for name, at in on_the_way]
        return _directed(table, row, [first, *middle, (table.city(row, destination), destination)])
    text = table.text(row, Meaning.ROUTE)
    if (marked := _MARKED_ROUTE.fullmatch(text)) and fold(marked[2]) in (*OUTWARD, *BACK):
        text = marked[1]
        if fold(marked[2]) in BACK:
            cause = tr("does this trip run as written, or backwards? Use a column “Direction”, or no mark")
            table.ask(cause, row, route)
    names = split_route(text, table.knows_city)
    if len(names) > 2 and not any(letter.isalpha() for letter in names[0][1:]) and len(names[0]) > 1:
        table.notice(tr("left out: the number before a route"), row, route)
        del names[0]
    if len(names) > 2 and _CLASSES.fullmatch(fold(names[-1])):
        table.notice(tr("left out: the class of service after a route"), row, route)
        del names[-1]
    if len(names) < 2 or (len(names) > 2 and text.count("-") == len(names) - 1 and " -" not in text):
        if text:
            cause = tr(
                "the cities in “{text}” cannot be told apart; write it like Curitiba - Blumenau", text=text
            )
        else:
            cause = tr("the route is missing; write it like Curitiba - Blumenau")
        table.ask(cause, row, route)
        return []
    if text == "-".join(names):
        table.notice(tr("the hyphen is taken to part two cities"), row, route)
    found = [*((name, route) for name in names[:-1]), *on_the_way, (names[-1], route)]
    return [(table.city(row, at, name), at) for name, at in _directed(table, row, found)]


def _directed(table: Table, row: int, found: list[tuple[str, int]]) -> list[tuple[str, int]]:
    direction = table.text(row, Meaning.DIRECTION)
    if fold(direction) in BACK:
        table.notice(tr("a return trip runs its route backwards"), row, table.column(Meaning.DIRECTION))
        return found[::-1]
    if direction and fold(direction) not in OUTWARD:
        table.ask(
            tr("“{direction}” is neither outbound nor return", direction=direction),
            row,
            table.column(Meaning.DIRECTION),
        )
    return found


def _legs(table: Table, rows: list[int]) -> list[Call]:
    calls: list[Call] = []
    for row in rows:
        if not (cities := places(table, row)):
            return []
        (origin, left), *between, (destination, right) = cities
        if calls and calls[-1].stop.city != origin:
            table.ask(tr("this leg does not start where the trip's leg before it ended"), row, left)
        start = read_call(table, origin, (row, left), row, depart=table.column(Meaning.DEPART))
        end = read_call(table, destination, (row, right), row, arrive=table.column(Meaning.ARRIVE))
        length = table.column(Meaning.DURATION)
        if end.stop.arrive is None and start.stop.depart is not None and length:
            minutes = table.duration(row, length, table.heading(length))
            arrive = None if minutes is None else start.stop.depart + minutes
            end = Call(replace(end.stop, arrive=arrive), end.spots | {"arrive": (row, length)})
        if origin and origin == destination and not between:
            table.notice(tr("left out: it starts and ends in one city, with no stop between"), row)
        else:
            calls += [start, *(read_call(table, city, (row, at), row) for city, at in between), end]
    return calls
