"""A roster, or rotations, as the rows of a Gantt chart across days."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

from relay_planner.checking.report import UncoveredStretch
from relay_planner.checking.roster_report import DriverRoster, RosterReport
from relay_planner.checking.rotations import RotationReport
from relay_planner.exporting.roster.wording import (
    broken_by_driver,
    date_title,
    day_title,
    hours_of,
    route_of,
    trips_line,
)
from relay_planner.exporting.rotations.wording import weekday_name
from relay_planner.language import tr, tr_count
from relay_planner.planning.manual_edits.tours import DatedDuty, Lines
from relay_planner.values.clock import DAY, format_duration
from relay_planner.view_models.index import Pick


@dataclass(frozen=True, slots=True)
class Night:
    """Time away from home between duties, in minutes from the first midnight."""

    start: int
    end: int
    city: str


class DaysRows:
    """A `Pick` has the row's driver, and as its `leg` the duty's place among the roster's."""

    def __init__(
        self, report: RosterReport | RotationReport, drivers: list[DriverRoster] | None = None
    ) -> None:
        """`drivers` are the rows to show, by default all."""
        self.report, self.lines = report, Lines(report)
        self.week, self.is_cyclic = self.lines.week, isinstance(report, RotationReport)
        self.rows = list(self.week.drivers) if drivers is None else drivers
        self.row_of = {one.driver.id: number for number, one in enumerate(self.rows)}
        self.broken = broken_by_driver(self.week)
        self.days = len(self.week.all_days)
        ends = (each.end for one in self.rows for each in self.own(one))
        #: The last night's duties are shown to their ends.
        self.minutes = max([self.days * DAY, *ends])
        self.day_names = [
            weekday_name(number) if self.is_cyclic else date_title(day)
            for number, day in enumerate(self.week.all_days)
        ]

    def duties(self, one: DriverRoster) -> list[DatedDuty]:
        """In a rotation, with those of the weeks on either side."""
        return self.lines.duties[one.driver.id]

    def own(self, one: DriverRoster) -> list[DatedDuty]:
        return [each for each in self.duties(one) if not each.weeks]

    def nights(self, one: DriverRoster) -> Iterator[Night]:
        since, city = 0, one.driver.start_city
        for each in self.duties(one):
            if city != one.driver.home and each.start > since:
                yield Night(since, each.start, city)
            since, city = each.end, each.timeline.end_city
        if city != one.driver.home:
            yield Night(since, self.minutes, city)

    @cached_property
    def uncovered(self) -> list[tuple[int, UncoveredStretch]]:
        """Each with its day."""
        return [(n, each) for n, day in enumerate(self.week.days) for each in day.report.uncovered_stretches]

    def picked(self, pick: Pick) -> DatedDuty | None:
        row = self.row_of.get(pick.driver or "")
        return (
            None if row is None else next((e for e in self.own(self.rows[row]) if e.index == pick.leg), None)
        )

    def about_duty(self, one: DriverRoster, duty: DatedDuty) -> str:
        own = duty.timeline
        night = tr("Night in {city}", city=own.end_city) if own.overnight else tr("Night at home")
        lines = [f"{duty.code} · {hours_of(own)}", route_of(own), trips_line(own)]
        lines += [tr("Work {time}", time=format_duration(own.work)), night]
        return "\n".join([*lines, *self.broken.get((one.driver.id, duty.date), ())])

    def about_day(self, one: DriverRoster, day: int) -> str:
        if not 0 <= day < self.days:
            return ""
        lines = [f"{one.driver.label}, {self.day_names[day]}", day_title(one.all_days[day])]
        return "\n".join([*lines, *self.broken.get((one.driver.id, day), ())])

    def about_row(self, one: DriverRoster) -> str:
        sums = (
            tr_count("{count:,} duty", "{count:,} duties", len(one.duties)),
            tr("Work {time}", time=format_duration(one.work)),
            tr("Nights away: {count}", count=one.nights_away),
        )
        return f"{one.driver.label}\n{' · '.join(sums)}"

    def step(self, pick: Pick, down: int, along: int) -> Pick:
        """To the duty that is nearest in time, where the row has any."""
        if not self.rows:
            return Pick()
        here, row = self.picked(pick), self.row_of.get(pick.driver or "")
        one = self.rows[0 if row is None else min(max(0, row + down), len(self.rows) - 1)]
        if not (own := self.own(one)):
            return Pick(driver=one.driver.id)
        near = min(range(len(own)), key=lambda n: abs(own[n].start - (here.start if here else 0)))
        return Pick(driver=one.driver.id, leg=own[min(max(0, near + along), len(own) - 1)].index)
