"""A sheet for each city's dispatcher: who brings each coach in, who takes it out, and who needs a bed."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

from relay_planner.checking.report import TIGHT_MINUTES, Crew, Overnight, Report
from relay_planner.language import tr, tr_as, tr_count
from relay_planner.model.conditions import Conditions
from relay_planner.rules.connections import spare_minutes
from relay_planner.solver.result import Result
from relay_planner.ui.handouts.sheet import Cell, Row, Sheet, Style, Table, Text
from relay_planner.ui.handouts.wording import breaks_the_rules, coach_labels, kind_of, next_day_key
from relay_planner.values.clock import format_clock
from relay_planner.values.leg import LegKey


@dataclass(frozen=True, slots=True)
class _Call:
    """A coach in a city. It has no leg in where its trip starts, and none out where it ends."""

    city: str
    trip: str
    time: int
    inbound: Crew | None
    outbound: Crew | None
    is_relay: bool = False


def relay_sheets(result: Result) -> list[Sheet]:
    """For each city where there is something to see to, in the order of the problem's cities."""
    dispatcher = _Dispatcher(result)
    calls: dict[str, list[_Call]] = defaultdict(list)
    for call in sorted(_calls(result), key=lambda call: (call.time, call.inbound is None)):
        calls[call.city].append(call)
    sheets = (dispatcher.sheet(city.name, calls[city.name]) for city in result.problem.cities)
    return [sheet for sheet in sheets if sheet.tables]


def _calls(result: Result) -> Iterator[_Call]:
    crews, relays = result.report.crews, {relay.leg.key for relay in result.report.relays}
    for crew in crews.values():
        leg = crew.leg
        if leg.ride_only:
            continue
        if leg.index == 0:
            yield _Call(leg.origin, leg.trip, crew.departure, None, crew)
        onward = leg.trip, leg.index + 1
        yield _Call(leg.destination, leg.trip, crew.arrival, crew, crews.get(onward), onward in relays)


def _tight_changes(result: Result) -> set[tuple[str, LegKey]]:
    """Each driver, and the leg that he boards. The report's relays and rides leave out a trip's start."""
    rules, report = result.problem.rules, result.report
    delays = {key: crew.delay for key, crew in report.crews.items()}
    return {
        (timeline.driver.id, step.leg.key)
        for timeline in report.timelines
        for step in timeline.facts.steps
        if (spare := spare_minutes(rules, step, delays)) is not None and spare < TIGHT_MINUTES
    }


def _journeys(report: Report) -> Iterator[tuple[str, int, Row]]:
    """Transfers, and rides with other operators: where and when each begins, and its row."""
    labels = {timeline.driver.id: timeline.driver.label for timeline in report.timelines}
    ways = [
        (t.driver.id, s.city, s.start, s.destination, s.end, tr("Transfer"))
        for t in report.timelines
        for s in t.segments
        if s.transfer
    ]
    for ride in (ride for ride in report.rides if ride.legs[0].ride_only):
        first, how = ride.legs[0], tr("Ticket for trip {trip}", trip=ride.legs[0].trip)
        ways.append((ride.driver, first.origin, ride.departure, ride.legs[-1].destination, ride.arrival, how))
    for driver, origin, start, destination, end, how in ways:
        cells = [_time(start, 0), _time(end, 0), [Text(labels[driver], Style.STRONG)], [Text(destination)]]
        yield origin, start, Row([*cells, [Text(how)]])


def _counts(calls: list[_Call], nights: int) -> Iterator[str]:
    if relays := sum(call.is_relay for call in calls):
        yield tr_count("{count:,} relay", "{count:,} relays", relays)
    if starts := sum(call.inbound is None for call in calls):
        yield tr_count("{count:,} trip starts", "{count:,} trips start", starts)
    if ends := sum(call.outbound is None for call in calls):
        yield tr_count("{count:,} trip ends", "{count:,} trips end", ends)
    if nights:
        yield tr_count("{count:,} driver stays the night", "{count:,} drivers stay the night", nights)


def _aboard(crew: Crew | None) -> tuple[str, ...]:
    return crew.aboard if crew else ()


class _Dispatcher:
    def __init__(self, result: Result) -> None:
        self.result, self.report = result, result.report
        self.conditions = Conditions(result.problem)
        self.trips = {trip.id: trip for trip in result.problem.trips}
        self.timelines = {timeline.driver.id: timeline for timeline in self.report.timelines}
        self.holds = {hold.leg.key: hold for hold in self.report.holds}
        #: The coach that a driver takes before and after each of his legs.
        self.before: dict[tuple[str, tuple[str, int]], Crew] = {}
        self.after: dict[tuple[str, tuple[str, int]], Crew] = {}
        for driver, timeline in self.timelines.items():
            crews = (self.report.crews[segment.leg.key] for segment in timeline.segments if segment.leg)
            for first, second in pairwise(crews):
                self.after[driver, first.leg.key], self.before[driver, second.leg.key] = second, first
        #: By the city that they leave.
        self.journeys: dict[str, list[Row]] = defaultdict(list)
        for origin, _, row in sorted(_journeys(self.report), key=lambda journey: journey[1]):
            self.journeys[origin].append(row)
        self.tight = _tight_changes(result)
        self.nights: dict[str, list[Overnight]] = defaultdict(list)
        for night in sorted(self.report.overnights, key=lambda night: night.since or 0):
            self.nights[night.city].append(night)

    def sheet(self, city: str, calls: list[_Call]) -> Sheet:
        listed = [call for call in calls if self.needs_attention(call)]
        nights = self.nights[city]
        lead = [Text(" · ".join(_counts(calls, len(nights))), Style.STRONG)]
        if passing := len(calls) - len(listed):
            passes = tr_count(
                "Not listed: {count:,} coach that passes through with no change of crew.",
                "Not listed: {count:,} coaches that pass through with no change of crew.",
                passing,
            )
            lead.append(Text(passes, Style.SMALL))
        times = [call.outbound.departure if call.outbound else call.time for call in listed]
        lead += next_day_key(max([0, *times, *(night.since or 0 for night in nights)]))
        if bare := sum(call.outbound is not None and call.outbound.driver is None for call in calls):
            alert = tr_count(
                "{count:,} coach has no driver out.", "{count:,} coaches have no driver out.", bare
            )
            lead.append(Text(alert, Style.ALERT))
        if not self.report.legal:
            lead.append(breaks_the_rules())
        columns = {
            tr_as("coach", "In"): 12,
            tr_as("coach", "Out"): 12,
            tr("Coach"): 22,
            tr("Driver in"): 23,
            tr("Driver out"): 23,
            tr("Notes"): 22,
        }
        night_columns = {tr_as("since", "From"): 20, tr("Driver"): 43, tr("Home"): 47}
        journey_columns = {
            tr("Leaves"): 12,
            tr("Arrives"): 12,
            tr("Driver"): 30,
            tr_as("city", "To"): 30,
            tr("How"): 26,
        }
        tables = [
            Table(columns, [self.row(call) for call in listed]),
            Table(journey_columns, self.journeys[city], tr("Transfers and tickets to order")),
            Table(night_columns, [_night_row(night) for night in nights], tr("Staying the night")),
        ]
        kind = kind_of(tr("Relay sheet"), self.result.problem)
        return Sheet(city, kind, lead, [t for t in tables if t.rows])

    def needs_attention(self, call: _Call) -> bool:
        a, b = call.inbound, call.outbound
        if a is None or b is None or b.driver is None or b.leg.key in self.holds:
            return True
        return ({a.driver, a.second}, set(a.riders)) != ({b.driver, b.second}, set(b.riders))

    def row(self, call: _Call) -> Row:
        trip, inbound, outbound = self.trips[call.trip], call.inbound, call.outbound
        route = Text(f"{trip.stops[0].city} → {trip.stops[-1].city}", Style.SMALL)
        cells = [
            _time(inbound.arrival, inbound.delay) if inbound else [],
            _time(outbound.departure, outbound.delay) if outbound else [],
            [Text(tr("Trip {trip}", trip=trip.id), Style.STRONG), route, *coach_labels(trip)],
            self.wheel(inbound, call, tr("Starts here")),
            self.wheel(outbound, call, tr("Ends here")),
            list(self.notes(call)),
        ]
        return Row(cells, shaded=call.is_relay)

    def name(self, driver: str) -> str:
        return self.timelines[driver].driver.label

    def wheel(self, crew: Crew | None, call: _Call, otherwise: str) -> Cell:
        if crew is None:
            return [Text(otherwise, Style.SMALL)]
        if crew.driver is None:
            return [Text(tr("No driver"), Style.ALERT)]
        is_inbound = crew is call.inbound
        other = call.outbound if is_inbound else call.inbound
        if other and other.driver == crew.driver:
            detail = tr("drives on") if is_inbound else tr("same driver")
        elif other and crew.driver in other.riders:
            detail = tr("stays aboard to ride") if is_inbound else tr("is aboard, riding")
        elif other and crew.driver == other.second:
            detail = tr("stays in the crew")
        else:
            detail = self.goes(crew.driver, crew) if is_inbound else self.comes(crew.driver, crew)
        second = [Text(tr("Second driver: {driver}", driver=self.name(crew.second)))] if crew.second else []
        return [Text(self.name(crew.driver), Style.STRONG), Text(detail, Style.SMALL), *second]

    def comes(self, driver: str, boarded: Crew) -> str:
        left = self.before.get((driver, boarded.leg.key))
        if (
            city := left.leg.destination if left else self.timelines[driver].driver.start_city
        ) != boarded.leg.origin:
            return tr("by transfer from {city}", city=city)
        if left:
            return tr("off trip {trip}, in {time}", trip=left.leg.trip, time=format_clock(left.arrival))
        return tr("signs on {time}", time=format_clock(self.timelines[driver].start))

    def goes(self, driver: str, left: Crew) -> str:
        boarded = self.after.get((driver, left.leg.key))
        if (
            city := boarded.leg.origin if boarded else self.timelines[driver].end_city
        ) != left.leg.destination:
            return tr("then a transfer to {city}", city=city)
        if boarded:
            return tr(
                "then trip {trip}, out {time}", trip=boarded.leg.trip, time=format_clock(boarded.departure)
            )
        timeline = self.timelines[driver]
        if timeline.overnight:
            return tr("signs off {time}, stays the night", time=format_clock(timeline.end))
        return tr("signs off {time}", time=format_clock(timeline.end))

    def notes(self, call: _Call) -> Iterator[Text]:
        inbound, outbound = call.inbound, call.outbound
        if call.is_relay:
            yield Text(tr("Relay"), Style.STRONG)
        if outbound:
            hold = self.holds.get(outbound.leg.key)
            if hold:
                yield Text(tr("Hold for {driver}.", driver=self.name(hold.driver)), Style.ALERT)
            for driver in (driver for driver in _aboard(outbound) if driver not in _aboard(inbound)):
                name = self.name(driver)
                if driver in outbound.riders:
                    whence = self.comes(driver, outbound)
                    yield Text(tr("{driver} boards to ride ({whence}).", driver=name, whence=whence))
                left = self.before.get((driver, outbound.leg.key))
                if left and not (hold and hold.driver == driver):
                    way = self.conditions.transfer(left.leg.destination, call.city)
                    minutes = outbound.departure - left.arrival - (way.minutes if way else 0)
                    if minutes >= 0 and (driver, outbound.leg.key) in self.tight:
                        tight = tr(
                            "Tight: {driver} has {minutes} min to change.", driver=name, minutes=minutes
                        )
                        yield Text(tight, Style.STRONG)
        if inbound:
            for driver in (driver for driver in inbound.riders if driver not in _aboard(outbound)):
                name, whither = self.name(driver), self.goes(driver, inbound)
                yield Text(tr("{driver} gets off after riding ({whither}).", driver=name, whither=whither))


def _time(minutes: int, delay: int) -> Cell:
    return [
        Text(format_clock(minutes), Style.STRONG),
        *([Text(tr("{minutes} min late", minutes=delay), Style.SMALL)] * (delay > 0)),
    ]


def _night_row(night: Overnight) -> Row:
    since = tr("No duty today") if night.since is None else format_clock(night.since)
    return Row([[Text(since)], [Text(night.driver.label, Style.STRONG)], [Text(night.driver.home)]])
