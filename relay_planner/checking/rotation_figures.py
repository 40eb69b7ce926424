"""What a rotation is like to work. Each of its drivers works all its weeks, so these figures are his own."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from statistics import fmean

from relay_planner.checking.roster_report import DriverDay, DriverRoster
from relay_planner.model.rotation import WEEK_DAYS
from relay_planner.values.clock import DAY

#: A start up to so many minutes earlier than the day before's still counts as steady.
STEADY_MINUTES = 60


@dataclass(frozen=True, slots=True, kw_only=True)
class RotationFigures:
    """Times are in minutes. A free date is one at home with no duty."""

    #: Of each week, in order.
    work: tuple[int, ...]
    nights: tuple[int, ...]
    free_dates: tuple[int, ...]
    free_sundays: int
    #: The most weeks from one free Sunday to the next. None if there is none.
    sunday_in: int | None
    #: The lengths of the runs of dates that are not free, and of the rests between them.
    runs: tuple[int, ...]
    rests: tuple[int, ...]
    #: How much later each duty starts than that of the date before, where there is one.
    start_shifts: tuple[int, ...]

    @property
    def mean_shift(self) -> int:
        return round(fmean(map(abs, self.start_shifts))) if self.start_shifts else 0

    @property
    def backward_starts(self) -> int:
        return sum(shift < -STEADY_MINUTES for shift in self.start_shifts)


def figures_of(weeks: Sequence[DriverRoster]) -> RotationFigures:
    days = [day for week in weeks for day in week.days]
    is_free = [_is_free(day, days[index - 1]) for index, day in enumerate(days)]
    sundays = [week for week in range(len(weeks)) if is_free[(week + 1) * WEEK_DAYS - 1]]
    shifts = (
        day.duties[0].start - before.duties[-1].start
        for before, day in pairwise([days[-1], *days])
        if before.duties and day.duties
    )
    return RotationFigures(
        work=tuple(week.work for week in weeks),
        nights=tuple(week.nights_away for week in weeks),
        free_dates=tuple(sum(is_free[n : n + WEEK_DAYS]) for n in range(0, len(days), WEEK_DAYS)),
        free_sundays=len(sundays),
        sunday_in=max(b - a for a, b in pairwise([sundays[-1] - len(weeks), *sundays])) if sundays else None,
        runs=_runs(is_free, False),
        rests=_runs(is_free, True),
        start_shifts=tuple(shifts),
    )


def _is_free(day: DriverDay, before: DriverDay) -> bool:
    """A duty that lasts past noon spoils the date."""
    return not (day.duties or day.away or any(duty.end > 1.5 * DAY for duty in before.duties))


def _runs(flags: Sequence[bool], value: bool) -> tuple[int, ...]:
    """Round the cycle."""
    others = [index for index, flag in enumerate(flags) if flag != value]
    if not others:
        return (len(flags),)
    return tuple(b - a - 1 for a, b in pairwise([others[-1] - len(flags), *others]) if b - a > 1)
