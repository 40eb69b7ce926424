"""What the search knows of each named driver: where he starts, his earlier duties, and his hours by date."""

import datetime
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from relay_planner.model.rotation import kind_of
from relay_planner.rules.availability import free_from, usual_hours
from relay_planner.rules.catalogue import Rules
from relay_planner.rules.days_off import free_hours
from relay_planner.rules.nights_away import USUAL_NIGHTS, nights_left
from relay_planner.solver.arrays import Flags, Ints
from relay_planner.solver.kernels import rests
from relay_planner.solver.kernels.compiling import Kernels
from relay_planner.solver.kernels.records import UNLIMITED
from relay_planner.solver.tours.columns import nights_of
from relay_planner.solver.tours.network import MOST_NIGHTS, TourNetwork, TourPool
from relay_planner.solver.tours.tour import Tour, duty_rows, on_clock, rest_limits
from relay_planner.values.clock import DAY
from relay_planner.values.records import Driver, weekday_of


def open_pool(net: TourNetwork, kind: int, most: int = USUAL_NIGHTS) -> TourPool:
    """Any number of drivers at home. Where the nights have no limit, a tour gets at most `most`."""
    limit = net.kind_rules[kind].max_nights_away
    most, allowed = (most, UNLIMITED) if limit is None else (limit, limit)
    most = min(most, MOST_NIGHTS, 2 * net.dates)
    return TourPool(kind=kind, start=net.kinds[kind].home, most=most, allowed=allowed, may_stay=True)


@dataclass(frozen=True, eq=False)
class Member:
    """Times count from the roster's first midnight."""

    net: TourNetwork
    driver: Driver
    kind: int
    history: Ints
    #: One or two ways for a duty to fit his hours. Each has the earliest start and the latest end, by date.
    hours: Ints
    days_off: frozenset[int]

    @classmethod
    def of(cls, net: TourNetwork, driver: Driver, start: datetime.date, first_day: int) -> "Member":
        """He gets no duty of a date before `first_day`."""
        kind = net.kinds.index(kind_of(driver))
        dates = (
            start + datetime.timedelta(day) for day in range(-(start > datetime.date.min), net.dates + 2)
        )
        off = {(d - start).days for d in dates if weekday_of(d) in driver.days_off or driver.on_leave(d)}
        hours = []
        for since, until in usual_hours(driver):
            own = []
            for day in range(net.dates):
                earliest, latest = free_hours(net.kind_rules[kind], [n for n in (-1, 1, 2) if day + n in off])
                is_off = day in off or day < first_day or (driver.off and not day)
                earliest = max(earliest, since, free_from(driver) - day * DAY)
                own.append((UNLIMITED, -UNLIMITED) if is_off else (earliest, min(latest, until)))
            hours.append(np.clip(own, -UNLIMITED, UNLIMITED).T)
        history = on_clock(duty_rows(driver.earlier), net.clock)
        return cls(net, driver, kind, history, np.array(hours, np.int64), frozenset(off))

    @property
    def rules(self) -> Rules:
        return self.net.kind_rules[self.kind]

    @property
    def starts_away(self) -> bool:
        return self.driver.start_city != self.driver.home

    @property
    def idle_from(self) -> int:
        """The first date on which he has no duty yet."""
        return min(self.net.days, max([0, *(1 - duty.days_ago for duty in self.driver.earlier)]))

    @property
    def night_price(self) -> float:
        """Where he starts."""
        return (
            float(self.net.kind_overnight[self.kind, self.net.cities[self.driver.start_city]])
            * self.starts_away
        )

    def presence(self, first_day: int) -> float:
        """The part of the dates from then on which he may work."""
        return float(np.mean((self.hours[:, 0, first_day:] < self.hours[:, 1, first_day:]).any(axis=0)))

    def away_pool(self, most: int = USUAL_NIGHTS) -> TourPool:
        """For the tour that he starts away from home. It saves the nights that he would stay there idle."""
        return replace(
            open_pool(self.net, self.kind, most),
            start=self.driver.start_city,
            size=1,
            nights=-1 if self.rules.max_nights_away is None else self.driver.nights_away,
            idle_from=self.idle_from,
            idle_price=self.night_price,
            price=-self.night_price * (self.net.days - self.idle_from),
        )

    def idle_before(self, tour: Tour) -> int:
        """The nights that he waits away for it."""
        return max(0, min(tour.dates[0], self.net.days) - self.idle_from) * (tour.start != self.driver.home)

    def may_take(self, tours: Sequence[Tour]) -> Flags:
        """Each by itself, for his skills and his hours."""
        if not tours:
            return np.zeros(0, bool)
        rows = np.concatenate([tour.rows for tour in tours])
        dates = rows[:, rests.DATE]
        start, end = (rows[:, column] - dates * DAY for column in (rests.START, rests.END))
        fits = ((self.hours[:, 0, dates] <= start) & (end <= self.hours[:, 1, dates])).any(axis=0)
        firsts, skills = np.cumsum([0, *(len(tour.dates) for tour in tours[:-1])]), set(self.driver.skills)
        return np.asarray(np.logical_and.reduceat(fits, firsts) & [tour.needs <= skills for tour in tours])

    def keeps_days_off(self, tours: Sequence[Tour]) -> list[bool]:
        """Whether he is at home, and off duty, for all of each day off."""
        if not self.days_off:
            return [True] * len(tours)
        return [
            self.days_off.isdisjoint(range(t.start_time // DAY, (t.end_time - 1) // DAY + 1)) for t in tours
        ]

    def rows_with(self, tours: Sequence[Tour]) -> Ints:
        return np.concatenate([self.history, *(on_clock(tour.rows, self.net.clock) for tour in tours)])

    def can_work(self, kernels: Kernels, tours: Sequence[Tour]) -> bool:
        """All these tours, which are in order of time and which he `may_take`, one after the other."""
        city, nights = self.driver.start_city, self.driver.nights_away
        for tour in tours:
            own = sum(nights_of(self.net, tour))
            before = (nights + self.idle_before(tour)) * (tour.start != self.driver.home)
            if tour.start != city or (own and nights_left(self.rules, before + own) < 0):
                return False
            city = tour.end if tour.end == self.driver.home else ""
        rows = self.rows_with(tours).ravel()
        return not kernels.run(rests.total_excess, rest_limits(self.rules), rows, len(self.history))
