"""The ways to change a trip that no crew can be had for: a longer stop, a relay, or a second driver."""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from dataclasses import replace

from relay_planner.checking.insertion import Insertions, breaches_alone
from relay_planner.model.conditions import Conditions
from relay_planner.model.legs import legs_of
from relay_planner.model.problem import Problem
from relay_planner.model.rest_stop_names import is_invented
from relay_planner.planning.advice.changes import (
    AddRelayStop,
    AddSecondDriver,
    Change,
    LengthenStop,
    OpenCity,
)
from relay_planner.planning.advice.relay_stops import RelayStops
from relay_planner.planning.advice.staffing import Remedy, Staffing
from relay_planner.rules.breaks import rest_of_break
from relay_planner.rules.meal import meal_length
from relay_planner.rules.span import span_of
from relay_planner.values.clock import MAX_MINUTES
from relay_planner.values.leg import Leg

#: Rules that allow less driving than this at a time are past helping by relay stops.
_SHORTEST_PART = 15


class TripChanges:
    def __init__(self, problem: Problem, staffing: Staffing) -> None:
        self._problem, self._staffing, self._stops = problem, staffing, RelayStops(problem)
        self._conditions = staffing.insertions.conditions
        self._trips = {trip.id: trip for trip in problem.trips}
        self._invented = {city.name for city in problem.cities if is_invented(city)}

    def remedies(self, run: Sequence[Leg], rest: Sequence[Leg]) -> Iterator[Remedy]:
        """At most one of each kind for `run`. `rest` goes on from it for as long as nobody is aboard."""
        found = [self._with_relays(run)]
        # These two alter the later legs, so no duty may have any of them.
        if rest[-1].is_last:
            tried = (self._tried(rest, [change]) for change in self._longer_stops(run, rest))
            found.append(next(filter(None, tried), None))
            if rest[0].index == 0 and rest[0].crew == 1:
                found.append(self._tried(rest, [AddSecondDriver(rest[0].trip)]))
        return filter(None, found)

    def _changed(self, legs: Sequence[Leg], changes: Sequence[Change]) -> tuple[list[Leg], Insertions]:
        """What these legs become, and the drivers as they then stand."""
        first, insertions = legs[0], self._staffing.insertions
        problem = replace(self._problem, trips=(self._trips[first.trip],))
        for change in changes:
            problem = change.apply(problem)
        until = MAX_MINUTES if legs[-1].is_last else legs[-1].arrival
        new = [leg for leg in legs_of(problem)[first.index :] if leg.departure < until]
        delays = {leg.key: insertions.delays[first.key] for leg in new}
        return new, insertions.under(Conditions(problem), delays)

    def _tried(self, legs: Sequence[Leg], changes: Sequence[Change]) -> Remedy | None:
        new, insertions = self._changed(legs, changes)
        turns = self._staffing.turns(new, insertions)
        return self._staffing.remedy(legs, changes, turns, insertions) if turns else None

    def _longer_stops(self, run: Sequence[Leg], rest: Sequence[Leg]) -> list[LengthenStop]:
        """Each makes one stop a break or a meal. Those that delay the coach least come first."""
        rules, crews = self._problem.rules, self._staffing.insertions.crews
        span = span_of(rules, rest[-1].arrival - rest[0].departure)
        lengths = {rest_of_break(rules), meal_length(rules, span), meal_length(rules)}
        changes = []
        for leg in run:
            if inbound := crews.get((leg.trip, leg.index - 1)):
                arrival = inbound.leg.arrival
                extras = ((minutes, arrival + minutes - leg.departure) for minutes in sorted(lengths))
                changes += [
                    LengthenStop(leg.trip, leg.origin, arrival, *each) for each in extras if each[1] > 0
                ]
        possible = (change for change in changes if rest[-1].arrival + change.extra <= MAX_MINUTES)
        return sorted(possible, key=lambda change: change.extra)

    def _with_relays(self, run: Sequence[Leg]) -> Remedy | None:
        """Every real place is tried at once, and only those where the crew does change are kept."""
        closed = self._conditions.closed - self._invented
        changes: list[AddRelayStop | OpenCity] = [
            OpenCity(leg.origin) for leg in run[1:] if leg.origin in closed
        ]
        roads: list[list[Leg]] = []
        for leg in run:
            if not roads or leg.origin not in self._invented:
                roads.append([])
            roads[-1].append(leg)
        changes += (cut for road in roads for cut in self._cuts(road))
        if not changes or not (turns := self._staffing.turns(*self._changed(run, changes))):
            return None
        relays = [turn.legs[0] for turn in turns[1:]]
        needed = [
            change
            for change in dict.fromkeys(changes)
            if any(
                leg.departure == change.time
                if isinstance(change, AddRelayStop)
                else leg.origin == change.city
                for leg in relays
            )
        ]
        return self._tried(run, needed) or self._tried(run, list(dict.fromkeys(changes)))

    def _cuts(self, road: Sequence[Leg]) -> Iterator[AddRelayStop]:
        """For the legs from one real place to the next, if they are too much for one crew."""
        whole = replace(road[0], destination=road[-1].destination, arrival=road[-1].arrival)
        delay = self._staffing.insertions.delays[road[0].key]

        def is_too_long(minutes: int) -> bool:
            end = whole.departure + minutes
            part = [replace(leg, arrival=min(leg.arrival, end)) for leg in road if leg.departure < end]
            return bool(
                breaches_alone(self._conditions, [*part[:-1], replace(part[-1], is_last=True)], delay)
            )

        if not is_too_long(whole.minutes):
            return
        longest = bisect_left(range(1, whole.minutes + 1), True, key=is_too_long)
        for city, at in self._stops.cuts(whole, longest) if longest >= _SHORTEST_PART else ():
            # Not in a stop that the trip already has.
            leg = next(leg for leg in reversed(road) if leg.departure < whole.departure + at)
            if (time := min(whole.departure + at, leg.arrival - 1)) > leg.departure:
                yield AddRelayStop(whole.trip, city, time)
