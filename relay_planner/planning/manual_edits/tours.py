"""Moves a tour, or one duty, from one driver of a roster or one week of a rotation to another.

Whatever the taker has at that time goes to the giver, so one move is also a swap.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from relay_planner.checking.report import Timeline
from relay_planner.checking.roster_report import DriverRoster, RosterReport
from relay_planner.checking.rotations import RotationReport, with_duties
from relay_planner.model.roster import later
from relay_planner.model.rotation import WEEK_DAYS, Rotation
from relay_planner.values.clock import DAY
from relay_planner.values.plan import Duty


@dataclass(frozen=True, slots=True)
class DatedDuty:
    """A duty as it is seen from one row. Its date and times count from that row's first midnight."""

    #: Its place among the roster's duties.
    index: int
    date: int
    timeline: Timeline
    code: str
    #: In a rotation, how many weeks after the row's own it is worked.
    weeks: int = 0

    @property
    def start(self) -> int:
        return self.date * DAY + self.timeline.start

    @property
    def end(self) -> int:
        return self.date * DAY + self.timeline.end


@dataclass(frozen=True, slots=True)
class Move:
    """`giver` and `taker` are drivers' ids, and `duty` is its place among the roster's duties."""

    giver: str
    duty: int
    taker: str
    whole_tour: bool = True


class Lines:
    """Each row's duties in order. A week of a rotation also has those of the weeks on either side."""

    def __init__(self, report: RosterReport | RotationReport) -> None:
        self.week = week = report.week if isinstance(report, RotationReport) else report
        self._report, self._own = report, _dated(week)
        self.duties = dict(self._own)
        #: By row, the rows of its rotation and its place among them.
        self._cycles: dict[str, tuple[Sequence[DriverRoster], int]] = {}
        for weeks in report.weeks if isinstance(report, RotationReport) else ():
            for number, one in enumerate(weeks):
                self._cycles[one.driver.id] = weeks, number
                self.duties[one.driver.id] = [
                    replace(each, date=each.date + WEEK_DAYS * step, weeks=step)
                    for step in (-1, 0, 1)
                    for each in self._own[self._row(one.driver.id, step)]
                ]

    def tours(self, row: str) -> Iterator[list[DatedDuty]]:
        tour = []
        for each in self.duties[row]:
            tour.append(each)
            if not each.timeline.overnight:
                yield tour
                tour = []
        if tour:
            yield tour

    def taken(self, move: Move) -> list[DatedDuty]:
        """What the giver lets go of."""
        groups = self._groups(move.giver, move.whole_tour)
        return next((g for g in groups if any(e.index == move.duty and not e.weeks for e in g)), [])

    def moved(self, move: Move) -> tuple[Duty, ...]:
        """The roster's duties after the move."""
        given, duties = self.taken(move), list(self.week.roster.duties)
        back = [e for g in self._groups(move.taker, move.whole_tour) if _overlap(g, given) for e in g]
        for row, own in ((move.giver, back), (move.taker, given)):
            for each in own:
                duties[each.index] = replace(duties[each.index], driver=self._row(row, each.weeks))
        return tuple(duties)

    def rotations(self, move: Move) -> tuple[Rotation, ...]:
        report, duties = self._report, self.moved(move)
        assert isinstance(report, RotationReport)
        pairs = zip(report.rotations, report.weeks, strict=True)
        return tuple(with_duties(rotation, duties, report.dating, weeks) for rotation, weeks in pairs)

    def with_week(self, row: str, is_added: bool) -> tuple[Rotation, ...]:
        """With an empty week after that one, or else without that one. Tours stay whole."""
        report, (weeks, place) = self._report, self._cycles[row]
        assert isinstance(report, RotationReport)
        count, duties = len(weeks) + (1 if is_added else -1), []
        for number, one in enumerate(weeks):
            for each in (e for tour in self.tours(one.driver.id) if not tour[0].weeks for e in tour):
                week = (number + (number > place) * (count - len(weeks)) + each.weeks) % count
                duties.append(
                    replace(later(self.week.roster.duties[each.index], WEEK_DAYS * week), driver="")
                )
        return tuple(
            replace(rotation, weeks=count, duties=tuple(sorted(duties, key=report.dating.departure)))
            if own is weeks
            else rotation
            for rotation, own in zip(report.rotations, report.weeks, strict=True)
        )

    def can_resize(self, row: str, is_added: bool) -> bool:
        """Every duty must belong to one tour that is seen whole, and a week that goes must begin none."""
        weeks, _ = self._cycles[row]
        begun = {one.driver.id: [t for t in self.tours(one.driver.id) if not t[0].weeks] for one in weeks}
        seen = sorted(each.index for tours in begun.values() for tour in tours for each in tour)
        is_whole = seen == sorted(each.index for one in weeks for each in self._own[one.driver.id])
        return is_whole and (is_added or (len(weeks) > 1 and not begun[row]))

    def _row(self, row: str, weeks_later: int) -> str:
        if not weeks_later:
            return row
        weeks, number = self._cycles[row]
        return weeks[(number + weeks_later) % len(weeks)].driver.id

    def _groups(self, row: str, whole_tours: bool) -> list[list[DatedDuty]]:
        return list(self.tours(row)) if whole_tours else [[each] for each in self.duties[row]]


def _overlap(one: Sequence[DatedDuty], other: Sequence[DatedDuty]) -> bool:
    """In time, or by a date."""
    if not other:
        return False
    in_time = one[0].start < other[-1].end and other[0].start < one[-1].end
    return in_time or (one[0].date <= other[-1].date and other[0].date <= one[-1].date)


def _dated(report: RosterReport) -> dict[str, list[DatedDuty]]:
    own: dict[str, list[DatedDuty]] = {one.driver.id: [] for one in report.drivers}
    # A checked roster has its duties in the order of its dates' plans.
    planned = ((date, day, duty) for date, day in enumerate(report.all_days) for duty in day.plan.duties)
    timelines = [{each.driver.id: each for each in day.report.timelines} for day in report.all_days]
    for index, (date, day, duty) in enumerate(planned):
        if timeline := timelines[date].get(duty.driver):
            own[day.drivers[duty.driver]].append(DatedDuty(index, date, timeline, duty.code))
    return own
