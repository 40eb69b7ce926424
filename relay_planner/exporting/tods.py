"""Writes a plan's duties in the Transit Operational Data Standard (TODS 2.1), to go beside a GTFS feed."""

import csv
import io
import zipfile
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from datetime import date, timedelta
from pathlib import Path

from relay_planner.checking.report import Activity, Timeline
from relay_planner.fileio.disk import Notify, write_bytes
from relay_planner.importing.feed.remarks import Remarks
from relay_planner.importing.gtfs.ids import TripIds, city_stop_ids, stop_id, trip_ids
from relay_planner.importing.gtfs.times import format_time
from relay_planner.language import tr, tr_count
from relay_planner.model.problem import Problem
from relay_planner.reporting.narrative import DutyStep, Narrator
from relay_planner.solver.result import Result
from relay_planner.values.faults import InputError
from relay_planner.values.records import weekday_of

TODS_SUFFIXES = (".txt", ".zip")

_COLUMNS = (
    *("service_id", "run_id", "event_sequence", "block_id", "job_type", "event_type", "trip_id"),
    *("start_location", "start_time", "start_mid_trip", "end_location", "end_time", "end_mid_trip"),
)
# Other programs match these words, so they are never translated.
_EVENT_TYPES = {  # untranslated
    Activity.SIGN_ON: "Sign-on",
    Activity.DRIVE: "Drive",
    Activity.RIDE: "Ride",
    Activity.WAIT: "Wait",
    Activity.SIGN_OFF: "Sign-off",
    Activity.SECOND: "Second driver",
    Activity.TRANSFER: "Transfer",
}
_MID_TRIP, _AT_END = "1", "2"
_OWN_SERVICE = "relay-planner"


def write_tods(result: Result, path: Path, notify: Notify, day: date | None = None) -> None:
    """Writes run_events.txt, or as .zip adds who works which run on `day`, by default the date imported.

    A run's id is its driver's. Raises InputError if the file cannot be written.
    """
    if path.suffix.lower() not in TODS_SUFFIXES:
        raise InputError(tr("cannot write TODS to this file; end its name in .txt or .zip"), path)
    zipped = path.suffix.lower() == ".zip"
    remarks = Remarks()
    feed = _FeedIds(result.problem, remarks)
    day = day or feed.day()
    stamp = day.isoformat().replace("-", "") if day else ""
    own_service = f"{_OWN_SERVICE}-{stamp}" if day else _OWN_SERVICE
    events: list[Sequence[str]] = []
    services: dict[str, str] = {}
    narrator = Narrator(result.report)
    for timeline in result.report.timelines:
        run, steps = timeline.driver.id, narrator.steps(timeline)
        used = [*dict.fromkeys(feed.trips[s.trip].service_id for s in steps if s.trip in feed.trips)]
        # A run may not be scheduled on a date when one of its trips is not.
        services[run] = own_service if not used or (len(used) > 1 and zipped and day) else used[0]
        if len(used) > 1 and services[run] != own_service:
            what = tr(
                "runs work trips of several services and name the first; as .zip they get one of their own"
            )
            remarks.add(what, tr("run {run}", run=run))
        for sequence, cells in enumerate(_events(timeline, steps, feed, remarks), 1):
            events.append((services[run], run, str(sequence), *cells))
    tables = {"run_events.txt": _table(_COLUMNS, events)}
    if zipped and day:
        roster = ((stamp, service, run, run) for run, service in services.items())
        tables["employee_run_dates.txt"] = _table(("date", "service_id", "run_id", "employee_id"), roster)
        if own_service in services.values():
            columns = ("service_id", "date", "exception_type")
            tables["calendar_dates_supplement.txt"] = _table(columns, [(own_service, stamp, "1")])
    elif own_service in services.values():
        remarks.say(
            tr(
                "the service “{service}” is in no calendar; a .zip for a given date defines it",
                service=own_service,
            )
        )
    if uncovered := len(result.report.uncovered):
        remarks.say(
            tr_count(
                "no run drives {count:,} uncovered leg", "no run drives {count:,} uncovered legs", uncovered
            )
        )
    if violations := len(result.report.violations):
        remarks.say(
            tr_count(
                "the plan has {count:,} violation of the rules",
                "the plan has {count:,} violations of the rules",
                violations,
            )
        )
    write_bytes(path, _zip(tables) if zipped else tables["run_events.txt"])
    remarks.report(path, notify)


class _FeedIds:
    """The feed's ids for a problem that may have been edited since it was imported."""

    def __init__(self, problem: Problem, remarks: Remarks) -> None:
        self._remarks = remarks
        self._own = {trip.id: trip for trip in problem.trips}
        self._stop_ids = {city.name: city_stop_ids(city) for city in problem.cities}
        self._owners = {id: city for city, ids in self._stop_ids.items() for id in ids}
        self._nameless: set[str] = set()
        self.trips: dict[str, TripIds] = {}
        for trip in problem.trips:
            ids = trip_ids(trip)
            # A trip copied in a workbook brings the ids of its original, which still has that name.
            if ids and (ids.trip_id == trip.id or ids.trip_id not in self._own):
                self.trips[trip.id] = ids
        shifts = Counter(ids.shift for ids in self.trips.values())
        #: Minutes that the problem's clock is ahead of the feed's.
        self.shift = max(shifts, key=lambda shift: shifts[shift], default=0)
        if not self.trips:
            remarks.say(tr("the timetable is not from GTFS, so its own trip ids and city names are the ids"))
            return
        for id in self._own:
            if id not in self.trips:
                remarks.add(tr("trips that are not in the feed go by their own ids"), f"“{id}”")
        if self.shift:
            remarks.say(tr("times are on the feed's own clock again, as TODS asks"))

    def day(self) -> date | None:
        """The first date of the imported week on which every trip runs."""
        imported = {ids.date for ids in self.trips.values()}
        if len(imported) != 1:
            return None
        week = (min(imported) + timedelta(later) for later in range(7))
        marked = {trip.days for trip in self._own.values() if trip.days is not None}
        return next((d for d in week if all(weekday_of(d) in days for days in marked)), None)

    def location(self, trip: str, index: int) -> str:
        stop = self._own[trip].stops[index]
        id = stop_id(stop)
        # An id that belongs to another city was left behind when the stop was moved.
        if id and self._owners.get(id, stop.city) == stop.city:
            return id
        return self.place(stop.city)

    def place(self, city: str) -> str:
        if ids := self._stop_ids.get(city):
            return ids[0]
        if self.trips and city not in self._nameless:
            self._nameless.add(city)
            self._remarks.add(tr("cities that are not in the feed go by their names"), city)
        return city


def _events(
    timeline: Timeline, steps: Sequence[DutyStep], feed: _FeedIds, remarks: Remarks
) -> Iterator[tuple[str, ...]]:
    """The cells from block_id on."""
    ends = {
        number: (
            feed.location(step.trip, step.legs[0].index),
            feed.location(step.trip, step.legs[-1].index + 1),
        )
        for number, step in enumerate(steps)
        if step.trip is not None
    }
    if timeline.start < feed.shift:
        what = tr("runs begin before the feed's midnight, which TODS cannot write, so they begin at 00:00:00")
        remarks.add(what, tr("run {run}", run=timeline.driver.id))
    opens_with_transfer = steps[1].activity is Activity.TRANSFER
    here = feed.place(steps[0].origin) if opens_with_transfer else ends[min(ends)][0]
    for number, step in enumerate(steps):
        # Between two coaches the driver may go from one of the city's stops to another.
        reached = here
        if step.activity is Activity.TRANSFER and number + 1 not in ends:
            reached = feed.place(step.destination)
        start, here = ends.get(number) or (here, ends.get(number + 1, (reached,))[0])
        ids = feed.trips.get(step.trip or "")
        kind = _EVENT_TYPES[step.activity]
        if step.activity is Activity.WAIT and (step.is_meal or step.is_break):
            kind = "Meal" if step.is_meal else "Break"  # untranslated
        yield (
            ids.block_id if ids else "",
            "Driver",  # untranslated
            kind,
            ids.trip_id if ids else step.trip or "",
            start,
            format_time(max(0, step.start - feed.shift)),
            (_MID_TRIP if step.legs[0].index else _AT_END) if step.legs else "",
            here,
            format_time(max(0, step.end - feed.shift)),
            (_AT_END if step.legs[-1].is_last else _MID_TRIP) if step.legs else "",
        )


def _table(columns: Sequence[str], rows: Iterable[Sequence[str]]) -> bytes:
    text = io.StringIO()
    csv.writer(text).writerows([columns, *rows])
    return text.getvalue().encode()


def _zip(tables: dict[str, bytes]) -> bytes:
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, table in tables.items():
            archive.writestr(name, table)
    return data.getvalue()
