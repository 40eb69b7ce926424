"""Finds the trips and drivers of a problem again after an edit, so that pins and plans can follow them."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from difflib import SequenceMatcher
from typing import Generic, TypeVar

from relay_planner.model.problem import Problem
from relay_planner.values.plan import Duty, DutyLeg, Pin
from relay_planner.values.records import Driver, Trip

_R = TypeVar("_R", Trip, Driver)


class _Successors(Generic[_R]):
    """A record lives on under its id, or as a new one that differs in nothing else."""

    def __init__(self, before: Sequence[_R], after: Sequence[_R]) -> None:
        # Backwards, so that of two with one id the first is meant.
        self.old: dict[str, _R] = {record.id: record for record in reversed(before)}
        present = {record.id: record for record in reversed(after)}
        self.new: dict[str, _R] = {id: present[id] for id in self.old if id in present}
        gone: dict[_R, list[str]] = {}
        for record in before:
            if record.id not in present:
                gone.setdefault(replace(record, id=""), []).append(record.id)
        for record in after:
            if record.id not in self.old and (ids := gone.get(replace(record, id=""))):
                self.new[ids.pop(0)] = record


def _stop_numbers(old: Trip, new: Trip) -> dict[int, int]:
    """Where the stops that remain now are. One whose city was typed over remains."""
    was, now = ([stop.city for stop in trip.stops] for trip in (old, new))
    return {
        first + step: new_first + step
        for _, first, last, new_first, new_last in SequenceMatcher(None, was, now, False).get_opcodes()
        if last - first == new_last - new_first
        for step in range(last - first)
    }


def _stretches(legs: Sequence[DutyLeg]) -> Iterator[list[DutyLeg]]:
    stretch: list[DutyLeg] = []
    for item in legs:
        if stretch and item != replace(stretch[-1], leg=stretch[-1].leg + 1):
            yield stretch
            stretch = []
        stretch.append(item)
    if stretch:
        yield stretch


class Following:
    """A name that was unknown before the edit is left as it is: the edit may be what puts it right."""

    def __init__(self, before: Problem, after: Problem) -> None:
        self._drivers = _Successors(before.drivers, after.drivers)
        self._trips = _Successors(before.trips, after.trips)
        self._cities = before.cities, after.cities

    def city(self, name: str) -> str | None:
        """One that is gone from its row, where a new name stands, was renamed."""
        was, now = ([city.name for city in cities] for cities in self._cities)
        if name in now or name not in was:
            return name
        return new if len(was) == len(now) and (new := now[was.index(name)]) not in was else None

    def duty(self, duty: Duty) -> Duty | None:
        """None if its driver or all its legs are gone. It keeps its ending if it keeps its last leg."""
        driver, legs = self.driver(duty.driver), self.legs(duty.legs)
        if driver is None or not legs:
            return None
        ending = self.city(duty.ends_at) if duty.ends_at and self.keeps(duty.legs[-1:]) else None
        return Duty(driver, legs, ends_at=ending, code=duty.code)

    def driver(self, id: str) -> str | None:
        if new := self._drivers.new.get(id):
            return new.id
        return None if id in self._drivers.old else id

    def legs(self, legs: Sequence[DutyLeg]) -> tuple[DutyLeg, ...]:
        """The legs that now lie between the same stops, of those that remain."""
        found: list[DutyLeg] = []
        for stretch in _stretches(legs):
            first, last = stretch[0], stretch[-1]
            old, new = self._trips.old.get(first.trip), self._trips.new.get(first.trip)
            if old is None or old is new:
                found += stretch
                continue
            if new is None:
                continue
            stops = [now for was, now in _stop_numbers(old, new).items() if first.leg <= was <= last.leg + 1]
            if stops:
                found += (replace(first, trip=new.id, leg=leg) for leg in range(stops[0], stops[-1]))
        return tuple(found)

    def keeps(self, legs: Sequence[DutyLeg]) -> bool:
        """Whether none of their stretches is lost."""
        return all(self.legs(stretch) for stretch in _stretches(legs))


def carry_pins(before: Problem, after: Problem) -> tuple[Problem, list[str]]:
    """`after` with its pins brought along, and the drivers who lost some. Pins that the edit set stand.

    A pinned duty that loses a trip keeps its other legs, but is open again: it may have a hole to fill.
    """
    if not after.pins or after.pins != before.pins:
        return after, []
    following, pins, losers = Following(before, after), [], []
    for pin in after.pins:
        driver, legs, intact = (
            following.driver(pin.driver),
            following.legs(pin.legs),
            following.keeps(pin.legs),
        )
        if driver is not None and (legs or intact):
            pins.append(Pin(driver, legs, pin.whole and intact))
        if driver is None or not intact:
            losers.append(pin.driver)
    return replace(after, pins=tuple(pins)), list(dict.fromkeys(losers))


def split_legs(pin: Pin, parts: Mapping[str, Sequence[int]]) -> Pin:
    """The pin once stops are added. `parts` says by trip how many legs each of its first legs has become."""

    def numbers(trip: str, leg: int) -> Sequence[int]:
        counts = parts.get(trip, ())
        if not 0 <= leg < len(counts):
            return [leg if leg < 0 else leg + sum(counts) - len(counts)]
        return range(sum(counts[:leg]), sum(counts[: leg + 1]))

    return replace(pin, legs=tuple(replace(on, leg=n) for on in pin.legs for n in numbers(on.trip, on.leg)))


def followed(
    following: Following, duties: Iterable[Duty], runs: Callable[[DutyLeg], bool]
) -> tuple[Duty, ...]:
    """Dated duties in the edited timetable, less the legs that have gone or no longer run on their day."""
    kept = (replace(d, legs=tuple(filter(runs, d.legs))) for d in filter(None, map(following.duty, duties)))
    return tuple(duty for duty in kept if duty.legs)
