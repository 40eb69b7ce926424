"""From a book and its tables to a problem, with all that was assumed and all that is unclear."""

import datetime as dt
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import count
from typing import Any, TypeVar

from relay_planner.fileio import limits
from relay_planner.fileio.progress import Progress, no_progress
from relay_planner.importing.sheets import side_tables
from relay_planner.importing.sheets.block import (
    MATRICES,
    TIMETABLES,
    Block,
    Layout,
    Meaning,
    missing,
    repeated,
)
from relay_planner.importing.sheets.book import Book
from relay_planner.importing.sheets.calls import Draft
from relay_planner.importing.sheets.city_names import CityNames, Suggestion
from relay_planner.importing.sheets.days import may_be_march, month_comes_first, shown_order, split_date
from relay_planner.importing.sheets.finding import captions, find_blocks
from relay_planner.importing.sheets.leftovers import report_outside, report_table
from relay_planner.importing.sheets.notes import Note
from relay_planner.importing.sheets.session import Session
from relay_planner.importing.sheets.side_tables import Found
from relay_planner.importing.sheets.table import Table
from relay_planner.importing.sheets.trip_lists import read_trip_list
from relay_planner.importing.sheets.trip_matrix import read_trip_matrix
from relay_planner.language import tr
from relay_planner.model.merging import unique_ids
from relay_planner.model.problem import Problem
from relay_planner.values import faults
from relay_planner.values.dates import format_day, format_weekdays
from relay_planner.values.faults import Fault, InputError
from relay_planner.values.records import City, Driver, TravelTime

_R = TypeVar("_R")


@dataclass(frozen=True, slots=True)
class Reading:
    """What was understood. The problem may have faults of its own, which `locate` traces to their cells."""

    source: str
    problem: Problem
    blocks: tuple[Block, ...]
    #: Each assumption, and everything left out.
    notices: tuple[Note, ...]
    #: What is ambiguous or unreadable. While there are any, the problem is only a preview.
    questions: tuple[Note, ...]
    suggestions: tuple[Suggestion, ...]
    #: The dates that sheets or rows are marked with. Only one is read.
    dates: tuple[dt.date, ...]
    _parts: "_Parts" = field(repr=False, compare=False)

    def settled(self) -> Problem:
        """The problem, or InputError with the questions."""
        if self.questions:
            raise InputError((question.as_fault() for question in self.questions), self.source)
        return self.problem

    def locate(self, fault: Fault, problem: Problem | None = None) -> Note:
        """A fault that validation found, with its cell. Give `problem` if it has only some of the trips."""
        found = fault.place and self._parts.find(fault.place, problem or self.problem)
        if not found:
            return Note(str(fault))
        return Note(str(fault), found.table.block.sheet, (found.table.area(found.row, found.column),))


def read_book(
    book: Book,
    blocks: Sequence[Block] | None = None,
    *,
    date: dt.date | None = None,
    known_cities: Iterable[str] = (),
    same_city: Mapping[str, str] | None = None,
    progress: Progress = no_progress,
) -> Reading:
    """Finds the tables, unless `blocks` gives them. Raises InputError only past a limit.

    `known_cities` are those of the open project, whose spelling wins. `same_city` holds accepted suggestions.
    """
    if blocks is None:
        blocks = find_blocks(book, lambda share: progress(0.3 * share))
    steps, total = count(), 2 * sum(map(len, book.sheets.values())) + 1

    def step() -> None:
        if (done := next(steps)) % 500 == 0:
            progress(0.3 + 0.65 * min(1, done / total))

    session = Session(book, CityNames(known_cities, same_city or {}), date, step)
    if book.notice:
        session.notices.add(book.notice)
    parts = _Parts(book, session)
    tables = [Table(book.sheets[block.sheet], block, session) for block in blocks if block.used]
    titles = {title for table in tables for title in captions(book, table.block)}
    session.month_first = shown_order(titles.union(*(table.date_texts for table in tables)))
    month_first = month_comes_first(titles, session.month_first)
    for table in tables:
        parts.read(table, month_first=month_first)
    report_outside(book, blocks, session)
    if date and session.dates and date not in session.dates:
        session.questions.add(
            tr(
                "it has no trips on {day}, only on {dates}",
                day=format_day(date),
                dates=", ".join(map(format_day, session.dates)),
            )
        )
    names = session.cities.names(session.notices)
    problem = parts.problem(names)
    suggestions = session.cities.suggestions(names, ((s.city for s in d.trip.stops) for d in parts.trips))
    progress(1)
    notices, questions = session.notices.gathered(), session.questions.gathered()
    return Reading(
        book.source,
        problem,
        tuple(blocks),
        notices,
        questions,
        tuple(suggestions),
        tuple(session.dates),
        parts,
    )


class _Parts:
    """The records of every table, each with the cells that it came from."""

    def __init__(self, book: Book, session: Session) -> None:
        self.book, self.session = book, session
        self.trips: list[Draft] = []
        self.by_id: dict[str, Draft] = {}
        self.drivers: list[Found[Driver]] = []
        self.travel: list[Found[TravelTime]] = []
        self.cities: dict[str, Found[City]] = {}

    def read(self, table: Table, *, month_first: bool) -> None:
        """`month_first` is for a date in a title."""
        block = table.block
        titles = captions(self.book, block)
        date = next(
            (date for title in titles if (date := split_date(title, month_first=month_first)[0])), None
        )
        if block.layout in TIMETABLES and date and not self.session.wants(date):
            self.session.notices.add(self.session.other_date(date), block.sheet, block.area)
            return
        if not self.is_usable(table):
            return
        report_table(table)
        if block.layout in TIMETABLES:
            read = read_trip_matrix if block.layout in MATRICES else read_trip_list
            self.extend(self.trips, read(table, self.days(block, titles)), limits.MAX_TRIPS, limits.TRIPS)
        elif block.layout is Layout.DRIVERS:
            self.extend(self.drivers, side_tables.read_drivers(table), limits.MAX_DRIVERS, limits.DRIVERS)
        elif block.layout is Layout.HEAD_COUNT:
            self.extend(self.drivers, side_tables.read_head_count(table), limits.MAX_DRIVERS, limits.DRIVERS)
        elif block.layout is Layout.TRAVEL_LIST:
            self.travel += side_tables.read_travel_list(table, titles)
        elif block.layout is Layout.TRAVEL_MATRIX:
            self.travel += side_tables.read_travel_matrix(table, titles)
        else:
            for found in side_tables.read_cities(table):
                if self.cities.setdefault(found.record.name, found).record != found.record:
                    table.ask(tr("this city is listed twice, with different values"), found.row)

    def find(self, place: faults.Place, problem: Problem) -> Found[Any] | None:
        if place.row is None:
            return None
        if place.table is faults.Table.CITIES:
            return self.cities.get(faults.fold(problem.cities[place.row].name))
        if place.table is not faults.Table.TRIPS:
            rows = self.drivers if place.table is faults.Table.DRIVERS else self.travel
            return rows[place.row] if place.row < len(rows) else None
        drafted = self.by_id.get(problem.trips[place.row].id)
        if drafted and place.stop is not None and place.stop < len(drafted.calls):
            return Found(None, drafted.table, *drafted.calls[place.stop].spot(place.field))
        return Found(None, drafted.table, drafted.row) if drafted else None

    def extend(self, records: list[_R], more: Iterable[_R], most: int, things: str) -> None:
        for record in more:
            records.append(record)
            limits.require_at_most(len(records), most, things, self.book.source)

    def is_usable(self, table: Table) -> bool:
        block, questions = table.block, self.session.questions
        if block.doubt:
            questions.add(block.doubt, block.sheet, block.area)
        if lacking := missing(block.layout, table.meanings):
            questions.add(
                tr(
                    "{layout} needs a column for the {meaning}",
                    layout=block.layout.label,
                    meaning=lacking[0].label,
                ),
                block.sheet,
                block.area,
            )
        twice = repeated(block.layout, table.meanings)
        for at in twice:
            cause = tr(
                "more than one column holds the {meaning}; rename or remove all but one",
                meaning=table.meanings[at].label,
            )
            table.ask(cause, min(table.head, default=block.body), at)
        return not lacking and not twice

    def days(self, block: Block, titles: list[str]) -> tuple[str, ...] | None:
        for title in titles:
            if days := self.session.title_days(title):
                text = tr(
                    "by the title “{title}”, these trips run on {days}",
                    title=title,
                    days=format_weekdays(days, ", "),
                )
                self.session.notices.add(text, block.sheet, block.area)
                return days
            if may_be_march(title):
                text = tr("“Mar” is taken as March; for Tuesdays, write “Martes”")
                self.session.notices.add(text, block.sheet, block.area)
        return None

    def ids(self, given: list[tuple[str, Table, int]], meaning: Meaning, numbered: str) -> list[str]:
        ids = unique_ids([id for id, _, _ in given])
        for new, (old, table, row) in zip(ids, given, strict=True):
            if not old:
                table.notice(numbered, row)
            elif new != old and meaning is Meaning.DRIVER:
                table.ask(tr("the driver “{old}” is listed twice", old=old), row, table.column(meaning))
            elif new != old:
                table.notice(
                    tr("a trip id that comes again gets a number, as in “101 (2)”"),
                    row,
                    table.column(meaning),
                )
        return ids

    def problem(self, names: Mapping[str, str]) -> Problem:
        def name(key: str | None) -> str:
            return names.get(key or "", "")

        trip_ids = self.ids(
            [(d.trip.id, d.table, d.row) for d in self.trips],
            Meaning.TRIP,
            tr("trips with no id are numbered in order"),
        )
        self.by_id = dict(zip(trip_ids, self.trips, strict=True))
        driver_ids = self.ids(
            [(f.record.id, f.table, f.row) for f in self.drivers],
            Meaning.DRIVER,
            tr("drivers with no id are numbered in order"),
        )
        listed = {key: found.record for key, found in self.cities.items()}
        # Over trips that have their own days, a lone date is when the timetable took effect.
        is_dated = len(self.session.dates) > any(d.trip.days for d in self.trips)
        return Problem(
            name=self.book.name,
            only_on=self.session.date if is_dated else None,
            cities=tuple(replace(listed.get(key, City("")), name=text) for key, text in names.items()),
            travel_times=tuple(
                TravelTime(name(f.record.origin), name(f.record.destination), f.record.minutes)
                for f in self.travel
            ),
            drivers=tuple(
                replace(f.record, id=id, home=name(f.record.home), starts_at=name(f.record.starts_at) or None)
                for id, f in zip(driver_ids, self.drivers, strict=True)
            ),
            trips=tuple(
                replace(d.trip, id=id, stops=tuple(replace(s, city=name(s.city)) for s in d.trip.stops))
                for id, d in self.by_id.items()
            ),
        )
