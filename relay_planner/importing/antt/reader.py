"""From ANTT's rows and the user's choices to a problem."""

import re
from collections import Counter
from collections.abc import Hashable, Iterator, Mapping
from datetime import date, timedelta
from pathlib import Path

from relay_planner.fileio.disk import Notify
from relay_planner.fileio.progress import Progress, no_progress
from relay_planner.importing.antt.lines import line_ends
from relay_planner.importing.antt.rows import DAYS, Row, read_rows
from relay_planner.importing.feed.choices import FeedChoices
from relay_planner.importing.feed.listing import Agency, FeedListing, Route, named
from relay_planner.importing.feed.remarks import Remarks
from relay_planner.importing.feed.selection import Selection, select
from relay_planner.importing.feed.trips import distinct_trips
from relay_planner.language import tr
from relay_planner.model.problem import Problem
from relay_planner.values.clock import format_clock, parse_clock
from relay_planner.values.faults import InputError, fold
from relay_planner.values.records import City, Stop, Trip


class _Marks:
    """A service is a row's marks. They hold in any year, so the coming year's dates are listed."""

    def runs(self, service: str, day: date) -> bool:
        return service[day.weekday()] == service[len(DAYS) + day.month - 1] == "x"

    def trips_by_date(self, trips: Mapping[str, int]) -> dict[date, int]:
        year = (date.today() + timedelta(later) for later in range(366))
        counts = {day: sum(n for service, n in trips.items() if self.runs(service, day)) for day in year}
        return {day: count for day, count in counts.items() if count}


def list_antt(path: Path, progress: Progress = no_progress) -> FeedListing:
    """What there is to choose from. The agencies are the companies, by tax number (CNPJ)."""
    return _listing(path, read_rows(path, Remarks(), progress))


def read_antt(path: Path, choices: FeedChoices, notify: Notify, progress: Progress = no_progress) -> Problem:
    """The chosen departures. Cities have no coordinates yet, and trips no arrivals. Raises InputError."""
    remarks = Remarks()
    rows = read_rows(path, remarks, progress)
    listing = _listing(path, rows)
    if len(listing.agencies) > 1 and not (choices.agencies or choices.routes):
        sizes = Counter(row.company for row in rows)
        largest = sorted(listing.agencies, key=lambda agency: -sizes[agency.id])
        cause = tr(
            "it lists {count} companies; choose one as the agency, by a part of its name: {names}",
            count=len(largest),
            names=named(largest),
        )
        raise InputError(cause, path)
    selection = select(listing, choices, remarks)
    trips = distinct_trips(
        _trips(rows, selection, remarks),
        tr("with the line, direction and time of another, which may be seat classes of one coach"),
        remarks,
        merge=choices.merge_duplicates,
    )
    if not trips:
        raise remarks.refusal(tr("none of the chosen departures can be read"), path)
    names = sorted({stop.city for trip in trips for stop in trip.stops}, key=fold)
    for name in names:
        if "\ufffd" in name:
            remarks.add(tr("the file has lost letters of city names"), name)
    remarks.say(
        tr(
            "ANTT gives no arrivals and no stops on the way, so each trip is one leg whose arrival is "
            "estimated from the distance; departures are as listed, with no change of time zone"
        )
    )
    progress(1.0)
    remarks.report(path, notify)
    return Problem(
        name=selection.name, cities=tuple(map(City, names)), trips=trips, only_on=selection.only_on
    )


def _route_id(row: Row) -> str:
    """Two companies may share a line."""
    return f"{row.prefix} of {row.company}"  # untranslated


def _listing(path: Path, rows: list[Row]) -> FeedListing:
    agencies = {row.company: Agency(row.company, row.company_name) for row in rows}
    routes = {_route_id(row): Route(_route_id(row), row.prefix, row.company, row.description) for row in rows}
    return FeedListing(
        path,
        tuple(sorted(agencies.values(), key=lambda agency: fold(agency.name))),
        tuple(routes.values()),
        Counter((_route_id(row), row.marks) for row in rows),
        _Marks(),
    )


def _trips(rows: list[Row], selection: Selection, remarks: Remarks) -> Iterator[tuple[Hashable, Trip]]:
    spellings: dict[str, str] = {}
    for row in rows:
        if _route_id(row) not in selection.routes:
            continue
        where = tr("row {row}", row=row.number)
        if "?" in row.marks:
            remarks.add(tr("marks for days or months other than x or a blank were read as blank"), where)
        elif "x" not in row.marks[: len(DAYS)] or "x" not in row.marks[len(DAYS) :]:
            remarks.add(tr("departures with no day or no month marked were left out"), where)
        if row.marks not in selection.days:
            continue
        ends, direction, departure = line_ends(row.description), fold(row.direction), _departure(row.time)
        if ends is None:
            what = tr("departures whose line is not written ORIGIN(UF) - DESTINATION(UF) were left out")
            remarks.add(what, f"{where} (“{row.description}”)")
        elif direction not in ("ida", "volta"):
            what = tr("departures whose direction is neither ida nor volta were left out")
            remarks.add(what, f"{where} (“{row.direction}”)")
        elif departure is None:
            remarks.add(
                tr("departures whose time is not like 14:30 were left out"), f"{where} (“{row.time}”)"
            )
        else:
            cities = [spellings.setdefault(fold(name), name) for name in ends]
            origin, destination = cities if direction == "ida" else reversed(cities)
            trip = Trip(
                f"{row.prefix} {direction} {format_clock(departure)}",
                (Stop(origin, depart=departure), Stop(destination)),
                line=row.prefix,
                days=selection.days[row.marks],
            )
            yield (row.company, fold(row.description), direction, departure), trip


def _departure(text: str) -> int | None:
    """A bare number could be hours, minutes or a spreadsheet's fraction of a day."""
    try:
        return parse_clock(text) if re.match(r"\d\d?\s*[:hH]", text) and "-" not in text else None
    except ValueError:
        return None
