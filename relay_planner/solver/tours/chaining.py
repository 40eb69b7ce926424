"""Chains one home's tours into a cycle of as few weeks as it can, and then makes that pleasant to work."""

import math
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor

import numpy as np

from relay_planner.model.patterns import RestPattern
from relay_planner.rules.catalogue import Rules
from relay_planner.rules.head_count import Worked, head_count_floor
from relay_planner.rules.weekly_limits import FORTNIGHT_DAYS, WEEK_DAYS
from relay_planner.solver.arrays import Ints
from relay_planner.solver.channel import Channel
from relay_planner.solver.kernels import rests
from relay_planner.solver.kernels.annealing import WEEK, Rows, Tours, Wishes, anneal
from relay_planner.solver.tours.search import Session
from relay_planner.solver.tours.tour import Tour, rest_limits
from relay_planner.values.clock import DAY

#: The steps for each tour, in a try at some number of weeks and in making the cycle pleasant.
_STEPS_TO_FIT, _STEPS_TO_EASE = 1500, 1200
_STEPS_TO_SHORTEN = 5000
#: About how many steps take a second.
STEPS_A_SECOND = 250_000
_NONE = np.zeros(0, np.int64)


def wishes_of(pattern: RestPattern) -> Wishes:
    return Wishes(
        pattern.days_on, pattern.dates_in_a_rest, pattern.weekly_duties, pattern.sunday_in or 0,
        pattern_price=rests.WHOLE_BREACH / 2, is_binding=True, comfort=0.0, driver_price=0.0,
    )  # fmt: skip


def tour_arrays(rows: Sequence[Ints]) -> Tours:
    count = len(rows)
    first = np.cumsum([0, *map(len, rows)])
    return Tours(first, np.concatenate(rows).ravel(), np.zeros(count), np.full(count, -1), 0.0)


class Chain:
    """`tours` each begin on a date from 0 to 6. `week_of` has the week of the cycle that each begins in."""

    def __init__(self, session: Session, tours: Sequence[Tour], rules: Rules, pattern: RestPattern) -> None:
        self.tours = sorted(tours, key=lambda tour: (tour.start_time, tour.end_time))
        self._session, self._limits, self._wishes = session, rest_limits(rules), wishes_of(pattern)
        self._random = session.random.spawn(1)[0]
        self._arrays = tour_arrays([tour.rows for tour in self.tours])
        days = max(
            WEEK_DAYS, rules.weekly_limit_days, FORTNIGHT_DAYS * (rules.max_fortnight_driving is not None)
        )
        rest = max(rules.min_rest, rules.weekly_rest or 0)
        longest = max(tour.end_time for tour in tours) + max(days * DAY, rest, 2 * DAY + rules.sign_on)
        self._reach = max(1, math.ceil(longest / WEEK) - 1)
        worked = [list(map(_worked, tour.rows)) for tour in tours]
        self.weeks = max(1, head_count_floor(rules, worked, pattern.weekly_duties))
        self.work = sum(duty.work for tour in worked for duty in tour)
        self.week_of = _NONE

    def fit(self, least: int, seconds: float) -> None:
        """Tries more and more weeks, from the floor or `least`, until no rule is broken."""
        count, channel = len(self.tours), self._session.channel.part(seconds)
        fewest = self.weeks = max(self.weeks, min(least, count))
        self.week_of = np.arange(count) % self.weeks
        breaches, is_retried = math.inf, False
        while self.weeks < count * (self._reach + 1):
            is_hurried = channel.seconds_left <= 0
            steps = count * _STEPS_TO_FIT * (1 + 2 * is_retried)
            steps = int(min(steps, max(count * 100, channel.seconds_left * STEPS_A_SECOND / 3)))
            if not (breaches := self._anneal(self._wishes, steps, 120.0, 15.0, 1.0)):
                self._shorten(fewest, channel)
                return
            # A near miss is worth a longer try.
            is_retried = not (is_retried or is_hurried) and breaches <= 2 * rests.WHOLE_BREACH
            if not is_retried:
                more = max(
                    1,
                    int(breaches // (3 * WEEK_DAYS * rests.WHOLE_BREACH // 4)),
                    self.weeks // 12 * is_hurried,
                )
                for week in self._random.integers(self.weeks, size=min(more, 1 + self.weeks // 8)).tolist():
                    self.week_of += self.week_of > week
                    self.weeks += 1
        # Each tour is legal by itself, so this is.
        self.weeks, self.week_of = count * (self._reach + 1), np.arange(count) * (self._reach + 1)

    def _shorten(self, fewest: int, channel: Channel) -> None:
        """Takes out the emptiest week and mends the rest, for as long as that works."""
        steps = len(self.tours) * _STEPS_TO_SHORTEN
        while self.weeks > fewest and channel.seconds_left * STEPS_A_SECOND > steps / 4:
            weeks, week_of = self.weeks, self.week_of
            dates = np.bincount(week_of, [len(tour.dates) for tour in self.tours], weeks)
            self.weeks, self.week_of = weeks - 1, (week_of - (week_of > dates.argmin())) % (weeks - 1)
            for hottest in (40.0, 80.0):
                affordable = int(min(steps, channel.seconds_left * STEPS_A_SECOND))
                if not self._anneal(self._wishes, max(1, affordable), hottest, 12.0, 1.0):
                    break
            else:
                self.weeks, self.week_of = weeks, week_of
                return

    def ease(self, seconds: float) -> None:
        """Steadies the starts and evens the weeks, with no breach added."""
        steps = int(min(len(self.tours) * _STEPS_TO_EASE, seconds * STEPS_A_SECOND))
        self._anneal(self._wishes._replace(comfort=1.0), steps, 12.0, 0.5, 1.0)

    def _anneal(self, wishes: Wishes, steps: int, hottest: float, coldest: float, price: float) -> float:
        rows = Rows(int(self.weeks), self._reach, 0, _NONE, _NONE, np.zeros(0, bool))
        seed = int(self._random.integers(1 << 30))
        return self._session.kernels.run(
            anneal,
            rows,
            self._arrays,
            self._limits,
            wishes,
            self.week_of,
            seed,
            steps,
            hottest,
            coldest,
            price,
        )[0]

    @property
    def placed(self) -> list[Tour]:
        """In order of time, each in its week."""
        moved = (
            tour.later(WEEK_DAYS * week) for tour, week in zip(self.tours, self.week_of.tolist(), strict=True)
        )
        return sorted(moved, key=lambda tour: tour.start_time)


def chain_all(session: Session, chains: Sequence[Chain], least: Sequence[int], seconds: float) -> None:
    """The chains share the time by their sizes, and the threads."""
    threads, total = session.options.threads, sum(len(chain.tours) for chain in chains)
    whole = session.channel.part(seconds)

    def share(chain: Chain) -> float:
        return min(whole.seconds_left, seconds * threads * len(chain.tours) / total)

    order = sorted(range(len(chains)), key=lambda number: -len(chains[number].tours))
    with ThreadPoolExecutor(threads) as pool:
        list(pool.map(lambda number: chains[number].fit(least[number], 0.85 * share(chains[number])), order))
        left = whole.seconds_left
        list(
            pool.map(
                lambda n: chains[n].ease(min(left, left * threads * len(chains[n].tours) / total)), order
            )
        )


def _worked(row: Ints) -> Worked:
    driving = row[rests.DRIVING : rests.ENDS_AWAY].sum()
    return Worked(row[rests.START], row[rests.END], row[rests.WORK], driving)
