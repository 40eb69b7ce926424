"""Sorts the duties of several days by date, and shows each date as the trips and the plan of one day.

A trip of another day is named with its distance in days, such as “101 (-1)”. A driver's second duty of one
date is worked by a copy of him, such as “007 (2)”.
"""

from collections import Counter, defaultdict
from collections.abc import Container, Iterable, Sequence
from dataclasses import replace
from functools import cached_property

from relay_planner.model.conditions import Conditions
from relay_planner.model.legs import legs_of
from relay_planner.model.problem import Problem
from relay_planner.rules.connections import hold_for
from relay_planner.values.clock import DAY
from relay_planner.values.leg import Leg, LegKey
from relay_planner.values.plan import Duty, DutyLeg, Plan, Role
from relay_planner.values.records import SharedLeg, Stop, Trip

_PLACES = {Role.DRIVE: "drivers", Role.SECOND: "seconds", Role.RIDE: "riders"}


def _numbered(name: str, number: str, taken: Container[str]) -> str:
    while (name := f"{name} ({number})") in taken:
        pass
    return name


def moved_leg(leg: Leg, days: int, trip: str) -> Leg:
    """As it is seen from so many days before its own, under that name."""
    if not days:
        return leg
    return replace(leg, trip=trip, departure=leg.departure + days * DAY, arrival=leg.arrival + days * DAY)


def moved_trip(trip: Trip, days: int, id: str) -> Trip:
    """The same, for a trip that is known to run."""

    def moved(stop: Stop) -> Stop:
        arrive, depart = (time if time is None else time + days * DAY for time in (stop.arrive, stop.depart))
        return replace(stop, arrive=arrive, depart=depart)

    stops = tuple(map(moved, trip.stops)) if days else trip.stops
    return replace(trip, id=id, stops=stops, days=None, holidays="", dates=())


class Dating:
    """`running` has each day's trips. If `is_cyclic`, they repeat for ever."""

    def __init__(
        self,
        problem: Problem,
        running: Sequence[Sequence[Trip]],
        duties: Iterable[Duty],
        is_cyclic: bool = False,
    ) -> None:
        self._problem, self._is_cyclic = problem, is_cyclic
        self._running = [{trip.id: trip for trip in trips} for trips in running]
        self._trips, self._drivers = ({each.id for each in kind} for kind in (problem.trips, problem.drivers))
        self.legs: dict[LegKey, Leg] = {leg.key: leg for leg in legs_of(problem)}
        #: By date, in order of driver and then of time. A date after the last has the last night's duties.
        self.duties: dict[int, list[Duty]] = defaultdict(list)
        places = {driver.id: place for place, driver in enumerate(problem.drivers)}
        in_time = sorted((duty for duty in duties if duty.legs), key=self.departure)
        for duty in sorted(in_time, key=lambda duty: places.get(duty.driver, len(places))):
            self.duties[self.departure(duty) // DAY].append(duty)
        self.dates = range(max([len(running), *(date + 1 for date in self.duties)]))

    def departure(self, duty: Duty) -> int:
        """When its first leg is due to leave. A leg that does not run is passed over."""
        for item in duty.legs:
            if self._runs(item.trip, item.day) and (leg := self.legs.get((item.trip, item.leg))):
                return item.day * DAY + leg.departure
        day = duty.legs[0].day
        return (day if self._is_cyclic else min(max(0, day), len(self._running) - 1)) * DAY

    def trip_name(self, trip: str, days_later: int) -> str:
        return _numbered(trip, f"{days_later:+}", self._trips) if days_later else trip

    def driver_name(self, driver: str, turn: int) -> str:
        return _numbered(driver, str(turn), self._drivers) if turn > 1 else driver

    def turns(self, date: int) -> list[tuple[Duty, int]]:
        """Each duty, and whether it is its driver's first of the date, his second, and so on."""
        seen, turns = Counter[str](), []
        for duty in self.duties.get(date, ()):
            seen[duty.driver] += 1
            turns.append((duty, seen[duty.driver]))
        return turns

    def plan(self, date: int) -> Plan:
        def shown(duty: Duty, turn: int) -> Duty:
            legs = tuple(DutyLeg(self.trip_name(i.trip, i.day - date), i.leg, i.role) for i in duty.legs)
            return replace(duty, driver=self.driver_name(duty.driver, turn), legs=legs)

        return Plan(tuple(shown(*each) for each in self.turns(date)))

    def with_plan(self, date: int, plan: Plan) -> tuple[Duty, ...]:
        """All the duties, with those of a date's `plan` in place of its own."""
        turns = self.turns(date)
        drivers = {self.driver_name(duty.driver, turn): duty.driver for duty, turn in turns}
        trips = {self.trip_name(i.trip, i.day - date): (i.trip, i.day) for d, _ in turns for i in d.legs}
        codes = {(duty.legs, duty.ends_at): duty.code for duty, _ in turns}

        def dated(duty: Duty) -> Duty:
            named = ((trips.get(item.trip, (item.trip, date)), item) for item in duty.legs)
            legs = tuple(DutyLeg(trip, item.leg, item.role, day=day) for (trip, day), item in named)
            driver, code = drivers.get(duty.driver, duty.driver), codes.get((legs, duty.ends_at), "")
            return Duty(driver, legs, ends_at=duty.ends_at, code=code)

        by_date = {**self.duties, date: [dated(duty) for duty in plan.duties if duty.legs]}
        return tuple(duty for _, duties in sorted(by_date.items()) for duty in duties)

    def trips(self, date: int) -> tuple[Trip, ...]:
        """The day's own, and those of other days that its duties are on."""
        own = self._running[date] if date < len(self._running) else {}
        used = dict.fromkeys((i.trip, i.day) for duty in self.duties.get(date, ()) for i in duty.legs)
        trips = [self._with_others(trip, date, date) for trip in own.values()]
        for id, day in used:
            if day != date and self._runs(id, day):
                trip = self._running[day % len(self._running)][id]
                trip = moved_trip(trip, day - date, self.trip_name(id, day - date))
                trips.append(self._with_others(replace(trip, other_day=True), date, day, id))
        return tuple(trips)

    def _runs(self, trip: str, day: int) -> bool:
        count = len(self._running)
        return (self._is_cyclic or 0 <= day < count) and trip in self._running[day % count]

    def _key(self, trip: str, day: int) -> tuple[str, int]:
        return trip, day % len(self._running) if self._is_cyclic else day

    @cached_property
    def _aboard(self) -> dict[tuple[str, int], dict[int, list[tuple[Duty, int]]]]:
        """By dated trip, and by how many days after it their date is: the duties, each with a step on it."""
        aboard: dict[tuple[str, int], dict[int, list[tuple[Duty, int]]]] = defaultdict(dict)
        for date, duties in self.duties.items():
            for duty in duties:
                for step, item in enumerate(duty.legs):
                    aboard[self._key(item.trip, item.day)].setdefault(date - item.day, []).append(
                        (duty, step)
                    )
        return aboard

    def _with_others(self, trip: Trip, date: int, day: int, id: str | None = None) -> Trip:
        shared: dict[int, SharedLeg] = {}
        for days_later, steps in self._aboard.get(self._key(id or trip.id, day), {}).items():
            for duty, step in steps if days_later != date - day else ():
                item = duty.legs[step]
                if duty.driver in self._drivers and (item.trip, item.leg) in self.legs:
                    leg, place = shared.get(item.leg, SharedLeg(item.leg)), _PLACES[item.role]
                    leg = replace(leg, hold=max(leg.hold, self._hold(duty, step)))
                    shared[item.leg] = replace(leg, **{place: (*getattr(leg, place), duty.driver)})  # type: ignore[arg-type]
        return replace(trip, shared=tuple(shared[leg] for leg in sorted(shared))) if shared else trip

    @cached_property
    def _conditions(self) -> Conditions:
        return Conditions(self._problem)

    def _hold(self, duty: Duty, step: int) -> int:
        before, item = duty.legs[step - 1], duty.legs[step]
        if not step or (left := self.legs.get((before.trip, before.leg))) is None:
            return 0
        left = moved_leg(left, days := before.day - item.day, self.trip_name(before.trip, days))
        return hold_for(self._problem.rules, self._conditions.step(left, self.legs[item.trip, item.leg]))
