"""From the calls that a table lists to a trip that the rules can judge."""

from dataclasses import dataclass, replace
from itertools import pairwise

from relay_planner.importing.sheets.block import Layout, Meaning
from relay_planner.importing.sheets.days import weekdays_of
from relay_planner.importing.sheets.table import Table
from relay_planner.language import tr
from relay_planner.values.clock import DAY, format_clock
from relay_planner.values.faults import fold
from relay_planner.values.midnight import past_midnight
from relay_planner.values.records import WEEKDAYS, Stop, Trip

_RUNS = ("x", "1", "s", "sim", "si", "y", "yes", "true", "verdadeiro", "✓", "•")
_RESTS = ("", "-", "0", "n", "nao", "no", "false", "falso")
_SHORT_LEG = 4 * 60

#: A row and a column of a table.
Spot = tuple[int, int]


@dataclass(frozen=True, slots=True)
class Call:
    """A stop, whose city is still a key, with the cell of each of its fields."""

    stop: Stop
    spots: dict[str, Spot]

    def spot(self, field: str | None) -> Spot:
        return self.spots.get(field or "", self.spots["city"])


@dataclass(frozen=True, slots=True)
class Draft:
    """A trip, whose id may be blank or taken."""

    trip: Trip
    table: Table
    row: int
    calls: list[Call]


def read_call(table: Table, city: str, at: Spot, row: int, *, arrive: int = 0, depart: int = 0) -> Call:
    """`arrive` and `depart` are columns of the row."""
    columns = {name: column for name, column in (("arrive", arrive), ("depart", depart)) if column}
    read = {name: table.time(row, column) for name, column in columns.items()}
    known = {name: value for name, value in read.items() if isinstance(value, int)}
    unread = {name: value for name, value in read.items() if isinstance(value, str)}
    stop = Stop(city, known.get("arrive"), known.get("depart"), unread=unread)
    return Call(stop, {"city": at} | {name: (row, column) for name, column in columns.items()})


def is_wanted(table: Table, rows: list[int]) -> bool:
    """Whether the trip in these rows runs on the date being read."""
    if table.is_cancelled(rows[0]):
        return False
    date = table.date(rows[0])
    if date is None or table.session.wants(date):
        return True
    for row in rows:
        table.notice(table.session.other_date(date), row)
    return False


def draft(table: Table, rows: list[int], calls: list[Call], days: tuple[str, ...] | None) -> Draft:
    """`days` come from a title, and hold unless the trip has its own."""
    calls = _joined(table, _dated(table, rows[0], calls))
    calls[0] = _trimmed(table, calls[0], "arrive", tr("left out: an arrival at a trip's first stop"))
    if len(calls) > 1:
        calls[-1] = _trimmed(
            table, _arriving(table, calls[-1]), "depart", tr("left out: a departure at a trip's end")
        )
    calls = _thinned(table, _over_midnight(table, calls))
    id, line, vehicle, given = (
        _label(table, rows, meaning)
        for meaning in (Meaning.TRIP, Meaning.LINE, Meaning.VEHICLE, Meaning.DAYS)
    )
    if given and (days := weekdays_of(given)) is None:
        cause = tr(
            "“{given}” is not a list of weekdays; write it like mon-fri, or leave the column out", given=given
        )
        table.ask(cause, rows[0], table.column(Meaning.DAYS))
    if not given and table.columns(Meaning.WEEKDAY):
        days = _marked_days(table, rows[0])
    stops = tuple(call.stop for call in calls)
    return Draft(Trip(id, stops, line, vehicle, None if days == WEEKDAYS else days), table, rows[0], calls)


def _marked_days(table: Table, row: int) -> tuple[str, ...]:
    days: set[str] = set()
    for at in table.columns(Meaning.WEEKDAY):
        mark, named = fold(table.cell(row, at).text), table.weekdays.get(at)
        if named and mark in _RUNS:
            days.update(named)
        elif mark not in _RESTS:
            table.ask(tr("under the name of a weekday, write x where the trip runs, or nothing"), row, at)
    if not days:
        table.notice(tr("no day is marked, so this trip runs on none"), row)
    return tuple(day for day in WEEKDAYS if day in days)


def _label(table: Table, rows: list[int], meaning: Meaning) -> str:
    texts = {row: text for row in rows if (text := table.text(row, meaning))}
    first = next(iter(texts.values()), "")
    for row, text in texts.items():
        if meaning is Meaning.DAYS and text != first and weekdays_of(text) != weekdays_of(first):
            table.ask(
                tr("one trip has two lists of days; give each trip its own id"), row, table.column(meaning)
            )
        elif text != first:
            table.notice(
                tr("left out: a trip keeps the {meaning} of its first row", meaning=meaning.label),
                row,
                table.column(meaning),
            )
    return first


def _dated(table: Table, first_row: int, calls: list[Call]) -> list[Call]:
    """The clock alone cannot tell a leg of 3 hours from one of 27, but a date beside it can."""
    start = table.date(first_row) if table.column(Meaning.DATE) else None
    if start is None:
        return calls
    dated = []
    for call in calls:
        stop = call.stop
        if stop.arrive is None:
            field, meaning = "depart", Meaning.DATE
        else:
            field, meaning = (
                "arrive",
                Meaning.DATE if table.block.layout is Layout.STOPS else Meaning.ARRIVAL_DATE,
            )
        time, date = getattr(stop, field), table.date(call.spot(field)[0], meaning)
        # The date of a stop that spans midnight may be that of either time.
        spans_midnight = stop.arrive is not None and stop.depart is not None and stop.depart < stop.arrive
        if date and date > start and time is not None and time < DAY and not spans_midnight:
            stop = replace(stop, **{field: time + (date - start).days * DAY})
        dated.append(Call(stop, call.spots))
    return dated


def _joined(table: Table, calls: list[Call]) -> list[Call]:
    """An arrival and a departure that are listed apart make one stop."""
    joined = calls[:1]
    for call in calls[1:]:
        before, stop = joined[-1].stop, call.stop
        if stop.city != before.city or not stop.city:
            joined.append(call)
            continue
        if len(joined) == 1 and before.depart is not None and stop.depart not in (None, before.depart):
            table.notice(
                tr("the trip starts with two times at one city; the later is kept"), *call.spot("depart")
            )
        arrive = stop.arrive if before.arrive is None else before.arrive
        depart = before.depart if stop.depart is None else stop.depart
        spots = joined[-1].spots | {name: at for name, at in call.spots.items() if name == "depart"}
        joined[-1] = Call(Stop(stop.city, arrive, depart, unread={**before.unread, **stop.unread}), spots)
    return joined


def _arriving(table: Table, last: Call) -> Call:
    if last.stop.arrive is not None or last.stop.depart is None:
        return last
    table.notice(tr("the only time at a trip's last stop is taken as its arrival"), *last.spot("depart"))
    return Call(replace(last.stop, arrive=last.stop.depart), last.spots | {"arrive": last.spot("depart")})


def _trimmed(table: Table, call: Call, field: str, notice: str) -> Call:
    stop = call.stop
    if stop.arrive is None or stop.depart is None:
        return call
    if stop.arrive != stop.depart:
        table.notice(notice, *call.spot(field))
    return Call(replace(stop, arrive=None) if field == "arrive" else replace(stop, depart=None), call.spots)


def _over_midnight(table: Table, calls: list[Call]) -> list[Call]:
    moved = past_midnight([call.stop for call in calls])
    changed = (
        call.spot(field)
        for call, stop in zip(calls, moved, strict=True)
        for field in ("arrive", "depart")
        if getattr(stop, field) != getattr(call.stop, field)
    )
    if first := next(changed, None):
        if table.may_be_twelve_hour:
            _ask_if_afternoon(table, calls, first)
        table.notice(tr("the clock steps back here, so the trip goes on into the next day"), *first)
    return [Call(stop, call.spots) for call, stop in zip(calls, moved, strict=True)]


def _ask_if_afternoon(table: Table, calls: list[Call], spot: Spot) -> None:
    """12:30 and then 1:45 is more likely a 12-hour clock than a leg of 13 hours."""
    times = [
        (time, call.spot(field))
        for call in calls
        for field in ("arrive", "depart")
        if (time := getattr(call.stop, field)) is not None
    ]
    for (before, _), (time, at) in pairwise(times):
        unmarked = at == spot and table.cell(*at).text[-1].isdecimal()
        if unmarked and time < before and 0 < time + DAY // 2 - before <= _SHORT_LEG:
            today, tomorrow = format_clock(time + DAY // 2), format_clock(time + DAY)
            table.ask(
                tr(
                    "is this the afternoon, or the next day? Write {today} or {tomorrow}",
                    today=today,
                    tomorrow=tomorrow,
                ),
                *at,
            )


def _thinned(table: Table, calls: list[Call]) -> list[Call]:
    """A leg lasts at least a minute, so a stop on the way in the same minute as its neighbour goes."""
    kept = calls[:1]
    for call in calls[1:]:
        before, is_last = kept[-1].stop, call is calls[-1]
        left = before.arrive if before.depart is None else before.depart
        waits = call.stop.depart not in (None, call.stop.arrive)
        if left is None or left != call.stop.arrive or ((is_last or waits) and len(kept) == 1):
            kept.append(call)
            continue
        dropped = call
        if is_last or waits:
            dropped, kept[-1] = kept[-1], call
        table.notice(tr("left out: a stop in the same minute as its neighbour"), *dropped.spot("arrive"))
    return kept
