"""A report arranged in the rows of a Gantt chart. Nothing here knows about pixels."""

import heapq
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby

from relay_planner.checking.report import Activity, Relay, Segment, Timeline, Uncovered, UncoveredStretch
from relay_planner.language import (
    tr,
)
from relay_planner.reporting.breaks import Rest, rests_of
from relay_planner.rules.violations import Violation
from relay_planner.solver.result import Result
from relay_planner.values.faults import fold
from relay_planner.values.leg import Leg
from relay_planner.values.records import Driver
from relay_planner.view_models.index import PlanIndex

#: Beyond this many, trips with uncovered legs share rows, so as not to push the drivers out of sight.
_MOST_TRIP_ROWS = 4


@dataclass(frozen=True, slots=True)
class Row:
    """A driver's day. With no driver, its segments are uncovered legs."""

    group: str
    name: str
    segments: tuple[Segment, ...] = ()
    driver: Driver | None = None
    timeline: Timeline | None = None
    #: The city of an overnight.
    sleeps_in: str | None = None
    #: Why the legs are uncovered, where the row has a single trip.
    reason: str = ""

    @property
    def driver_id(self) -> str | None:
        return self.driver.id if self.driver else None


class GanttRows:
    """The rows, and the look-ups that let a chart paint the visible ones without reading the rest.

    Only `drivers` get rows, and only the uncovered legs of `trips`. None is all.
    """

    def __init__(
        self, result: Result, drivers: frozenset[str] | None = None, trips: frozenset[str] | None = None
    ) -> None:
        report = self.report = result.report
        self.index = PlanIndex(result)
        uncovered = [item for item in report.uncovered if trips is None or item.leg.trip in trips]
        self.rows = _uncovered_rows(uncovered)
        self.rows += [row for row in _driver_rows(result) if drivers is None or row.driver_id in drivers]
        self.row_of = {row.driver.id: index for index, row in enumerate(self.rows) if row.driver}
        self.trip_number = {trip.id: number for number, trip in enumerate(result.problem.trips)}
        self.holds = self.index.holds
        pins = result.problem.pins
        self.has_pins = bool(pins)
        self.pinned_duties = {pin.driver for pin in pins if pin.whole}
        self._pinned = {(pin.driver, item.trip, item.leg) for pin in pins for item in pin.legs}
        self.split_breaks = _split_breaks(result)

        #: For each row, the number of its group and the index of that group's first row.
        self.groups: list[tuple[int, int]] = []
        for number, (_, rows) in enumerate(groupby(self.rows, lambda row: (row.driver is None, row.group))):
            self.groups += [(number, len(self.groups))] * len(list(rows))

        self.relays: dict[str | None, list[Relay]] = defaultdict(list)
        self.trip_relays: dict[str | None, list[Relay]] = defaultdict(list)
        for relay in report.relays:
            self.trip_relays[relay.leg.trip].append(relay)
            self.relays[relay.giver].append(relay)
            self.relays[relay.taker].append(relay)
        self.violations: dict[str | None, list[Violation]] = defaultdict(list)
        self.broken_legs: dict[tuple[str, int], list[Violation]] = defaultdict(list)
        for violation in report.violations:
            if violation.driver is not None:
                self.violations[violation.driver].append(violation)
            if violation.trip is not None and violation.leg is not None:
                self.broken_legs[violation.trip, violation.leg].append(violation)

        busy = [row.segments for row in self.rows if row.segments]
        self.start = min((segment.start for segments in busy for segment in segments), default=0)
        self.end = max((segment.end for segments in busy for segment in segments), default=60)

    def broken(self, row: Row, leg: Leg) -> list[Violation]:
        """The leg's violations, except those of another driver who is also aboard."""
        crew = self.report.crews[leg.key]
        others = set(crew.aboard) - {row.driver_id}
        return [found for found in self.broken_legs.get(leg.key, ()) if found.driver not in others]

    def is_pinned(self, row: Row, leg: Leg) -> bool:
        return (row.driver_id, leg.trip, leg.index) in self._pinned

    def break_part(self, row: Row, segment: Segment) -> tuple[int, int]:
        """Which of how many parts of a split break the segment is in, or zeros."""
        for rest in self.split_breaks.get(row.driver_id, ()):
            if rest.part and rest.start <= segment.start < segment.end <= rest.end:
                return rest.part
        return 0, 0

    def find(self, trip: str | None, driver: str | None, leg: int | None) -> tuple[int, list[Segment]] | None:
        """The row that best shows a selection, and its segments to bring into view."""
        if driver is None and trip is not None:
            if (crew := self.report.crews.get((trip, leg or 0))) is None:
                return None
            driver = crew.driver
            if driver is None:
                places = (
                    (index, [segment])
                    for index, row in enumerate(self.rows)
                    for segment in row.segments
                    if segment.leg == crew.leg
                )
                return next(places, None)
        if driver is None or driver not in self.row_of:
            return None
        segments = self.rows[self.row_of[driver]].segments
        aboard = [s for s in segments if s.leg and s.leg.trip == trip and leg in (None, s.leg.index)]
        return self.row_of[driver], aboard or list(segments)


def _split_breaks(result: Result) -> dict[str | None, list[Rest]]:
    """The parts, for each driver who has any."""
    found: dict[str | None, list[Rest]] = {}
    for timeline in result.report.timelines:
        if any(segment.is_break for segment in timeline.segments):
            rests = rests_of(timeline)
            if parts := [rest for rest in rests if rest.part and rest.part[1] > 1]:
                found[timeline.driver.id] = parts
    return found


def _driver_rows(result: Result) -> list[Row]:
    """By home and then by start. A driver with no duty has a row only if he sleeps away."""
    sleeps_in = {night.driver.id: night.city for night in result.report.overnights}
    rows = [
        Row(t.driver.home, t.driver.label, t.segments, t.driver, t, sleeps_in.get(t.driver.id))
        for t in sorted(result.report.timelines, key=lambda timeline: timeline.start)
    ] + [
        Row(night.driver.home, night.driver.label, driver=night.driver, sleeps_in=night.city)
        for night in result.report.overnights
        if night.since is None
    ]
    order = {home: (fold(home), home) for home in {row.group for row in rows}}
    return sorted(rows, key=lambda row: order[row.group])


def _uncovered_rows(uncovered: Sequence[Uncovered]) -> list[Row]:
    trips = [list(items) for _, items in groupby(uncovered, lambda item: item.leg.trip)]
    trips.sort(key=lambda items: items[0].leg.departure)
    group = tr("Uncovered")
    if len(trips) <= _MOST_TRIP_ROWS:
        return [
            Row(
                group,
                tr("Trip {trip}", trip=items[0].leg.trip),
                _segments(items),
                reason=UncoveredStretch.of(items).reason,
            )
            for items in trips
        ]
    lanes: list[list[Uncovered]] = []
    free_at: list[tuple[int, int]] = []
    for items in trips:
        if free_at and free_at[0][0] < items[0].leg.departure:
            _, lane = heapq.heappop(free_at)
        else:
            lane = len(lanes)
            lanes.append([])
        lanes[lane] += items
        heapq.heappush(free_at, (items[-1].leg.arrival, lane))
    name = tr("No driver")
    return [Row(group, name, _segments(lane)) for lane in lanes]


def _segments(items: Sequence[Uncovered]) -> tuple[Segment, ...]:
    return tuple(Segment(Activity.DRIVE, i.leg.departure, i.leg.arrival, i.leg.origin, i.leg) for i in items)
