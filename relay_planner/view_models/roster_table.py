"""A roster as a table of drivers by days: which rows, in which order, and what each cell says."""

import datetime
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from enum import Enum
from typing import Any

from relay_planner.checking.roster_report import FULL_WEEK, DriverRoster, RosterReport, WeeklyRest
from relay_planner.exporting.roster.wording import broken_by_driver, day_title, night_of, route_of, trips_line
from relay_planner.language import marked, tr, tr_as, tr_count
from relay_planner.reporting.summary import headline
from relay_planner.rules.weekly_rest import weekly_rest_length
from relay_planner.values.clock import DAY, format_clock, format_duration
from relay_planner.values.dates import format_date
from relay_planner.values.faults import fold
from relay_planner.view_models.order import natural_key


class Order(Enum):
    LISTED = marked("As listed")
    DRIVER = marked("Driver")
    HOME = marked("Home city")
    MOST_WORK = marked("Most work")
    LEAST_WORK = marked("Least work")
    OVERTIME = marked("Most overtime")
    NIGHTS = marked("Most nights away")
    VIOLATIONS = marked("Most violations")


@dataclass(frozen=True, slots=True)
class Cell:
    title: str
    #: Where he sleeps, if that is not at home.
    away_in: str
    work: str
    is_off: bool
    is_broken: bool
    #: The parts of the day that a weekly rest takes up, each from and to a fraction of it.
    resting: tuple[tuple[float, float], ...]


class RosterTable:
    def __init__(self, report: RosterReport) -> None:
        self.report = report
        self._broken = broken_by_driver(report)
        self._words: dict[str, str] = {}

    def rows(self, order: Order, search: str) -> list[DriverRoster]:
        """Each word searched for is in the driver's id, name or home, his trips, or where he sleeps."""
        words, days = fold(search).split(), range(len(self.report.days))
        keys: dict[Order, Callable[[DriverRoster], Any]] = {
            Order.LISTED: lambda one: 0,
            Order.DRIVER: lambda one: natural_key(one.driver.label),
            Order.HOME: lambda one: fold(one.driver.home),
            Order.MOST_WORK: lambda one: -one.work,
            Order.LEAST_WORK: lambda one: one.work,
            Order.OVERTIME: lambda one: -one.overtime,
            Order.NIGHTS: lambda one: -one.nights_away,
            Order.VIOLATIONS: lambda one: -sum(len(self._broken.get((one.driver.id, d), ())) for d in days),
        }
        found = (one for one in self.report.drivers if all(word in self._text(one) for word in words))
        return sorted(found, key=keys[order])

    def cell(self, one: DriverRoster, day: int) -> Cell:
        own, midnight = one.days[day], day * DAY
        rests = [(start, end) for start, end, _ in self._rests(one, day)]
        is_resting = not (own.duty or own.off) and any(
            start <= midnight + DAY / 2 < end for start, end in rests
        )
        return Cell(
            tr_as("cell", "Weekly rest") if is_resting else day_title(own) if own.duty or own.off else "",
            own.city if own.away else "",
            format_duration(own.duty.work) if own.duty else "",
            own.off,
            (one.driver.id, day) in self._broken,
            tuple((max(0.0, start / DAY - day), min(1.0, end / DAY - day)) for start, end in rests),
        )

    def about_cell(self, one: DriverRoster, day: int) -> str:
        own = one.days[day]
        who = tr("Driver {driver}", driver=one.driver.label)
        lines = [f"{who}, {format_date(own.date)}", day_title(own)]
        if duty := own.duty:
            lines += [route_of(duty), trips_line(duty)]
            lines.append(_hours(duty.work, duty.driving, duty.overtime))
        lines.append(night_of(own))
        for _, end, rest in self._rests(one, day):
            since, until = self._moment(rest.start), self._moment(end)
            lines.append(
                tr("Weekly rest in {city}, {since} to {until}", city=rest.city, since=since, until=until)
            )
        return "\n".join([*lines, *self._broken.get((one.driver.id, day), ())])

    def about_driver(self, one: DriverRoster) -> str:
        lines = [
            tr("Driver {driver}, of {city}", driver=one.driver.label, city=one.driver.home),
            tr_count("{count:,} duty", "{count:,} duties", one.days_worked),
            _hours(one.work, one.driving, one.overtime),
            tr("Nights away: {count}", count=one.nights_away),
        ]
        if one.past_full_week:
            past = format_duration(one.past_full_week)
            lines.append(tr("{time} past {hours} hours a week", time=past, hours=FULL_WEEK // 60))
        return "\n".join(lines)

    def day_heading(self, day: int) -> list[str]:
        """The date, the drivers on duty, and the nights away or, before all else, what is wrong."""
        report = self.report.days[day].report
        uncovered, broken = len(report.uncovered), len(report.violations)
        wrong = [tr_as("day heading", "{count:,} uncovered", count=uncovered)] if uncovered else []
        wrong += [tr_count("{count:,} violation", "{count:,} violations", broken)] if broken else []
        usual = [
            tr_count("{count:,} driver", "{count:,} drivers", report.totals.drivers),
            tr_as("day heading", "{count:,} away", count=len(report.overnights)),
        ]
        return [format_date(self.report.days[day].date), *usual[: 2 - len(wrong)], *wrong]

    def is_flawed(self, day: int) -> bool:
        report = self.report.days[day].report
        return bool(report.uncovered or report.violations)

    def about_day(self, day: int) -> str:
        found = self.report.days[day]
        return "\n".join(
            [format_date(found.date, year=True), headline(found.report), tr("Click to open this day.")]
        )

    def _rests(self, one: DriverRoster, day: int) -> Iterator[tuple[int, int, WeeklyRest]]:
        """As much of each as the rules ask for. One that he began the roster with rests him from nothing."""
        for rest in one.weekly_rests:
            due = int(weekly_rest_length(self.report.roster.problem.rules))
            if rest.start and rest.start < (day + 1) * DAY and rest.start + due > day * DAY:
                yield rest.start, rest.start + due, rest

    def _moment(self, minute: int) -> str:
        days, clock = divmod(minute, DAY)
        return f"{format_date(self.report.roster.start + datetime.timedelta(days))} {format_clock(clock)}"

    def _text(self, one: DriverRoster) -> str:
        if one.driver.id not in self._words:
            trips = {s.leg.trip for duty in one.duties for s in duty.segments if s.leg}
            names = {one.driver.label, one.driver.home, *(day.city for day in one.days), *trips}
            self._words[one.driver.id] = fold(" ".join(names))
        return self._words[one.driver.id]


def _hours(work: int, driving: int, overtime: int) -> str:
    sums = {tr("Work"): work, tr("Driving"): driving, tr("Overtime"): overtime}
    return " · ".join(f"{name} {format_duration(minutes)}" for name, minutes in sums.items())
