"""Decides where a coach should stop between two relay cities, and for how long. It knows only minutes."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import accumulate, pairwise
from typing import NamedTuple

from relay_planner.rules.breaks import longest_stint, needs_breaks, rest_of_break, tally_of
from relay_planner.rules.catalogue import Rules
from relay_planner.rules.crew import most_aboard
from relay_planner.rules.daily_driving import most_driving
from relay_planner.rules.meal import lacks_meal, meal_length
from relay_planner.rules.span import span_of

#: Where the limit allows, a rest stop is at least this far from the stops on either side.
_MARGIN = 20


class Road(NamedTuple):
    """A leg, as far as rest stops care."""

    minutes: int
    #: The wait at its end, or 0 where the stretch ends.
    dwell: int
    #: How much later it may arrive before it runs over a given time. Longer stops come out of its minutes.
    room: int
    arrival_given: bool
    departure_given: bool


class CutLeg(NamedTuple):
    """A leg cut up by rest stops: one pause between each two drives."""

    drives: tuple[int, ...]
    pauses: tuple[int, ...]
    dwell: int


class _State(NamedTuple):
    """All that the legs so far mean to the next, but for the driving since the last break."""

    tally: int
    #: Minutes added since the last given time.
    late: int
    needs_meal: bool


class _Choice(NamedTuple):
    #: The least driving since the last break, with each stop as late as it can be.
    driven: int
    #: Stops, their minutes, and how awkwardly they lie.
    cost: tuple[int, int, float]
    legs: tuple[CutLeg, ...]
    #: For each leg, whether the wait at its end completes a break.
    rested: tuple[bool, ...]


def span_over(rules: Rules, legs: Sequence[CutLeg]) -> int:
    """Of a duty that is the stretch and nothing else."""
    return span_of(rules, sum(sum(leg.drives) + sum(leg.pauses) + leg.dwell for leg in legs))


def misses_meal(rules: Rules, legs: Sequence[CutLeg]) -> bool:
    return lacks_meal(rules, span_over(rules, legs), (p for leg in legs for p in (*leg.pauses, leg.dwell)))


def driving_over(legs: Sequence[CutLeg]) -> int:
    return sum(sum(leg.drives) for leg in legs)


@lru_cache(maxsize=4096)
def space_stops(rules: Rules, roads: tuple[Road, ...], crew: int = 1) -> tuple[CutLeg, ...] | None:
    """The fewest stops that give a stretch its breaks, its meal and its changes of driver, if any do."""
    legs = _with_meal(rules, roads, split=True)
    if legs and 0 < most_driving(rules) < driving_over(legs):
        # Whoever takes over the wheel has had none of the earlier parts of a break.
        legs = _with_meal(rules, roads, split=False)
        return legs and _with_swaps(legs, int(most_driving(rules)), most_aboard(rules, crew))
    return legs


def _with_meal(rules: Rules, roads: Sequence[Road], split: bool) -> tuple[CutLeg, ...] | None:
    """The breaks can make the stretch long enough to need a meal, or be long enough to serve as one."""
    legs = _Spacer(rules, roads, split).best(needs_meal=False)
    # The short meal can in turn make it long enough for the full one.
    for _ in range(2):
        if legs and misses_meal(rules, legs):
            meal = meal_length(rules, span_over(rules, legs))
            legs = _Spacer(rules, roads, split, meal).best(needs_meal=True)
    return legs


@dataclass(frozen=True)
class _Spacer:
    rules: Rules
    roads: Sequence[Road]
    #: Whether short waits add up towards a break.
    split: bool
    meal: int = 0

    @property
    def limit(self) -> int:
        return (
            int(longest_stint(self.rules)) if needs_breaks(self.rules) else sum(r.minutes for r in self.roads)
        )

    def best(self, needs_meal: bool) -> tuple[CutLeg, ...] | None:
        """Goes leg by leg, since the leg on which a break falls due may be too short to hold it."""
        fronts = {_State(0, 0, needs_meal): [_Choice(0, (0, 0, 0.0), (), ())]}
        to_middle = sum(road.minutes + road.dwell for road in self.roads) / 2
        for road in self.roads:
            reached: dict[_State, list[_Choice]] = {}
            for state, choices in fronts.items():
                for choice in choices:
                    for meal in {False, state.needs_meal}:
                        for after, longer in self.ways(road, state, choice, to_middle if meal else None):
                            reached.setdefault(after, []).append(longer)
            fronts = {state: _non_dominated(choices) for state, choices in reached.items()}
            to_middle -= road.minutes + road.dwell
        done = [choice for state, choices in fronts.items() if not state.needs_meal for choice in choices]
        return self.spread(min(done, key=lambda choice: choice.cost)) if done else None

    def ways(
        self, road: Road, state: _State, choice: _Choice, meal_at: float | None
    ) -> Iterator[tuple[_State, _Choice]]:
        """The leg with the fewest stops that it can do with, and with one more for the sake of the next."""
        minutes = road.minutes - (state.late if road.arrival_given else 0)
        room = 0 if road.arrival_given else road.room - state.late
        found = 0
        for number in range(meal_at is not None, minutes if choice.driven < self.limit else 0):
            pauses = self.pauses(number, state.tally, None if meal_at is None else meal_at / minutes)
            added = min(sum(pauses), room)
            driving = minutes + added - sum(pauses)
            if driving <= number or found == 2:
                return
            driven = max(1, choice.driven + driving - number * self.limit)
            if driven > self.limit:
                continue
            found += 1
            late = 0 if road.arrival_given else state.late + added
            dwell = max(0, road.dwell - late) if road.departure_given else road.dwell
            tally, rested = self.wait(0 if number else state.tally, dwell)
            # A stop belongs in a long leg, and the meal near the middle of the stretch.
            off_centre = 0 if meal_at is None else max(0, -meal_at, meal_at - minutes)
            awkward = sum(pauses) / minutes + off_centre / self.limit
            stops, paused, so_far = choice.cost
            yield (
                _State(tally, 0 if road.departure_given else late, state.needs_meal and meal_at is None),
                _Choice(
                    0 if rested else driven,
                    (stops + number, paused + sum(pauses), so_far + awkward),
                    (*choice.legs, CutLeg((driving,), pauses, dwell)),
                    (*choice.rested, rested),
                ),
            )

    def pauses(self, number: int, tally: int, meal_share: float | None) -> tuple[int, ...]:
        """Each completes a break. The one nearest to `meal_share` of the leg is the meal too."""
        pauses = [rest_of_break(self.rules, 0 if index else tally) for index in range(number)]
        if meal_share is not None:
            index = min(max(math.ceil(meal_share * (number + 1) - 0.5), 1), number) - 1
            pauses[index] = max(pauses[index], self.meal)
        return tuple(pauses)

    def wait(self, tally: int, dwell: int) -> tuple[int, bool]:
        """The tally after a wait in the timetable, and whether the wait completes a break."""
        if not needs_breaks(self.rules):
            return 0, False
        if dwell >= rest_of_break(self.rules, tally):
            return 0, True
        return tally + (tally_of(self.rules, dwell) if self.split else 0), False

    def spread(self, choice: _Choice) -> tuple[CutLeg, ...]:
        """Evens out the driving between the breaks, with each stop kept in its leg."""
        edges = [0, *accumulate(leg.drives[0] for leg in choice.legs)]
        for most in (_MARGIN, 1):
            bounds, firsts = [(0, 0)], []
            for leg, (start, end), rested in zip(choice.legs, pairwise(edges), choice.rested, strict=True):
                firsts.append(len(bounds))
                number = len(leg.pauses)
                margin = min(most, (end - start) // (number + 1))
                bounds += [(start + margin * (n + 1), end - margin * (number - n)) for n in range(number)]
                bounds += [(end, end)] if rested or end == edges[-1] else []
            points = _evenly_spaced(0, bounds[1:-1], edges[-1])
            if all(b - a <= self.limit for a, b in pairwise(points)):
                break
        return tuple(
            leg._replace(drives=_gaps([start, *points[first : first + len(leg.pauses)], end]))
            for leg, first, (start, end) in zip(choice.legs, firsts, pairwise(edges), strict=True)
        )


def _gaps(points: Sequence[int]) -> tuple[int, ...]:
    return tuple(b - a for a, b in pairwise(points))


def _non_dominated(choices: list[_Choice]) -> list[_Choice]:
    kept: list[_Choice] = []
    for choice in sorted(choices, key=lambda choice: (choice.cost, choice.driven)):
        if not kept or choice.driven < kept[-1].driven:
            kept.append(choice)
    return kept


def _evenly_spaced(start: int, bounds: Sequence[tuple[int, int]], end: int) -> list[int]:
    """Points from `start` to `end`, as even as their bounds allow, like a string pulled tight."""
    even = [start + (end - start) * n / (len(bounds) + 1) for n in range(1, len(bounds) + 1)]
    misses = [max(low - point, point - high) for point, (low, high) in zip(even, bounds, strict=True)]
    if max(misses, default=0) <= 0:
        return [start, *map(math.floor, even), end]
    worst = misses.index(max(misses))
    low, high = bounds[worst]
    held = low if even[worst] < low else high
    return _evenly_spaced(start, bounds[:worst], held) + _evenly_spaced(held, bounds[worst + 1 :], end)[1:]


def _with_swaps(legs: tuple[CutLeg, ...], most: int, seats: int) -> tuple[CutLeg, ...]:
    """Adds halts to swap the wheel, unless the stops that there are share it out among as few drivers."""
    total = driving_over(legs)
    crew = math.ceil(total / most)
    drives = [drive for leg in legs for drive in leg.drives]
    drivers, driven = 1, 0
    for drive in drives:
        drivers, driven = (drivers, driven + drive) if driven + drive <= most else (drivers + 1, drive)
    if crew > seats or (drivers <= crew and max(drives) <= most):
        return legs
    swaps = [total * n // crew for n in range(1, crew)]
    cut, start = [], 0
    for leg in legs:
        points = list(accumulate(leg.drives, initial=start))
        pauses = {swap: 0 for swap in swaps if start < swap < points[-1]}
        pauses.update(zip(points[1:-1], leg.pauses, strict=True))
        order = sorted(pauses)
        cut.append(CutLeg(_gaps([start, *order, points[-1]]), tuple(pauses[at] for at in order), leg.dwell))
        start = points[-1]
    return tuple(cut)
