"""A roster as a table of drivers by days: which rows, in which order, and what each cell says."""

import datetime
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from enum import Enum
from typing import Any

from relay_planner.checking.roster_report import DriverRoster, RosterReport, WeeklyRest
from relay_planner.exporting.roster.wording import (
    broken_by_driver,
    codes_of,
    day_title,
    night_of,
    route_of,
    trips_line,
)
from relay_planner.language import format_number, marked, tr, tr_as, tr_count
from relay_planner.model.holidays import holiday_on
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
        """Each word is in the driver's id, name or home, his trips or codes, or where he sleeps."""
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
        is_resting = not (own.duty or own.off or own.standby) and any(
            start <= midnight + DAY / 2 < end for start, end in rests
        )
        title = tr("Standby") if own.standby else day_title(own) if own.duty or own.off else ""
        return Cell(
            tr_as("cell", "Weekly rest") if is_resting else title,
            own.city if own.away else "",
            f"{codes_of(own)} · {format_duration(own.work)}" if own.duty else "",
            own.off,
            (one.driver.id, day) in self._broken,
            tuple((max(0.0, start / DAY - day), min(1.0, end / DAY - day)) for start, end in rests),
        )

    def about_cell(self, one: DriverRoster, day: int) -> str:
        own = one.days[day]
        who = tr("Driver {driver}", driver=one.driver.label)
        lines = [f"{who}, {format_date(own.date)}", day_title(own)]
        for duty, code in zip(own.duties, own.codes, strict=True):
            lines += [f"{code} · {route_of(duty)}", trips_line(duty)]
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
            tr_count("{count:,} duty", "{count:,} duties", len(one.duties)),
            _hours(one.work, one.driving, one.overtime),
            tr("Nights away: {count}", count=one.nights_away),
        ]
        if one.past_full_week:
            past = format_duration(one.past_full_week)
            hours = format_number(
                self.report.roster.problem.rules_of(one.driver).regular_weekly_minutes / 60, "g"
            )
            lines.append(tr("{time} past {hours} hours a week", time=past, hours=hours))
        return "\n".join(lines)

    def day_heading(self, day: int) -> list[str]:
        """The date, the drivers on duty, and the nights away or, before all else, what is wrong."""
        report = self.report.days[day].report
        uncovered, broken = len(report.uncovered), len(report.violations)
        wrong = [tr_as("day heading", "{count:,} uncovered", count=uncovered)] if uncovered else []
        wrong += [tr_count("{count:,} violation", "{count:,} violations", broken)] if broken else []
        usual = [
            tr_count("{count:,} driver", "{count:,} drivers", self.report.days[day].working),
            tr_as("day heading", "{count:,} away", count=len(report.overnights)),
        ]
        date = self.report.days[day].date
        if holiday_on(self.report.roster.problem.holidays, date):
            usual.insert(0, tr("Holiday"))
        return [format_date(date), *usual[: 2 - len(wrong)], *wrong]

    def is_flawed(self, day: int) -> bool:
        report = self.report.days[day].report
        return bool(report.uncovered or report.violations)

    def about_day(self, day: int) -> str:
        found = self.report.days[day]
        lines = [format_date(found.date, year=True), holiday_on(found.timetable.holidays, found.date)]
        return "\n".join(filter(None, [*lines, headline(found.report), tr("Click to open this day.")]))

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
            names.update(code for day in one.days for code in day.codes)
            self._words[one.driver.id] = fold(" ".join(names))
        return self._words[one.driver.id]


def _hours(work: int, driving: int, overtime: int) -> str:
    sums = {tr("Work"): work, tr("Driving"): driving, tr("Overtime"): overtime}
    return " · ".join(f"{name} {format_duration(minutes)}" for name, minutes in sums.items())
