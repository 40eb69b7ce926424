"""How many drivers each rotation needs, beside a floor under that, and how many are still to be hired."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from relay_planner.checking.roster_report import DriverRoster
from relay_planner.checking.rotations import RotationReport
from relay_planner.model.patterns import RestPattern
from relay_planner.model.rotation import WEEK_DAYS, Rotation
from relay_planner.rules.head_count import Worked, head_count_floor
from relay_planner.values.clock import DAY


@dataclass(frozen=True, slots=True, kw_only=True)
class HeadCount:
    home: str
    contract: str
    skills: tuple[str, ...]
    #: One for each week of the rotation.
    drivers: int
    #: No order of the same tours that keeps the pattern needs fewer.
    floor: int
    #: Further drivers for holidays, sickness and standby.
    allowance: int
    #: The timetable's drivers who could work it, up to its `total`.
    employed: int

    @property
    def total(self) -> int:
        return self.drivers + self.allowance

    @property
    def to_hire(self) -> int:
        return self.total - self.employed


def head_counts(report: RotationReport, pattern: RestPattern, allowance: float) -> tuple[HeadCount, ...]:
    """In the order of the rotations. `allowance` is a fraction, and is rounded up for each."""
    free, counts = sorted(report.problem.drivers, key=lambda driver: len(driver.skills)), {}
    # Those who have rare skills go to the rotations that need them.
    for number, rotation in sorted(enumerate(report.rotations), key=lambda each: -len(each[1].skills)):
        extra = math.ceil(rotation.weeks * allowance - 1e-9)
        able = [
            driver
            for driver in free
            if (driver.home, driver.contract) == (rotation.home, rotation.contract)
            and {*rotation.skills} <= {*driver.skills}
        ][: rotation.weeks + extra]
        taken = {driver.id for driver in able}
        free = [driver for driver in free if driver.id not in taken]
        counts[number] = HeadCount(
            home=rotation.home,
            contract=rotation.contract,
            skills=rotation.skills,
            drivers=rotation.weeks,
            floor=_floor(report, rotation, report.weeks[number], pattern),
            allowance=extra,
            employed=len(able),
        )
    return tuple(counts[number] for number in sorted(counts))


def _floor(
    report: RotationReport, rotation: Rotation, weeks: Sequence[DriverRoster], pattern: RestPattern
) -> int:
    days = (day for week in weeks for day in week.days)
    duties = [(date * DAY, duty) for date, day in enumerate(days) for duty in day.duties]
    last = max((index for index, (_, duty) in enumerate(duties) if not duty.overnight), default=None)
    if last is None:
        return 0
    # The tour that runs round the end of the cycle is taken whole.
    length, tours = rotation.weeks * WEEK_DAYS * DAY, [list[Worked]()]
    for midnight, duty in [(at - length, duty) for at, duty in duties[last + 1 :]] + duties[: last + 1]:
        tours[-1].append(Worked(midnight + duty.start, midnight + duty.end, duty.work, duty.driving))
        if not duty.overnight:
            tours.append([])
    rules = report.week.roster.problem.rules_of(rotation.kind)
    # Rotations that were edited or written elsewhere need not keep the pattern.
    return min(rotation.weeks, head_count_floor(rules, tours[:-1], pattern.weekly_duties))
