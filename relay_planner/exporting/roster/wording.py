"""A roster in the words and file names that its workbook, calendars and PDFs share."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable
from itertools import groupby
from pathlib import Path
from statistics import fmean

from relay_planner.checking.report import Timeline
from relay_planner.checking.roster_report import DriverDay, DriverRoster, RosterDay, RosterReport
from relay_planner.language import marked, tr, tr_count
from relay_planner.model.holidays import holiday_on
from relay_planner.model.problem import Problem
from relay_planner.model.roster import Roster, Standby
from relay_planner.planning.week.result import WeekResult
from relay_planner.reporting.summary import format_cost, has_bound, quality
from relay_planner.solver.result import Status
from relay_planner.values.clock import format_clock, format_duration
from relay_planner.values.dates import format_date
from relay_planner.values.records import Driver

_LONGEST_STEM = 50


def period_of(report: RosterReport) -> str:
    return dates_of(report.roster)


def dates_of(roster: Roster) -> str:
    """`Mon 4 Jan to Sun 10 Jan 2027`."""
    first, last = roster.start, max(roster.dates, default=roster.start)
    if first == last:
        return format_date(first, year=True)
    since = format_date(first, year=first.year != last.year)
    return tr("{first} to {last}", first=since, last=format_date(last, year=True))


def title_of(report: RosterReport) -> str:
    return tr("Roster, {period}", period=period_of(report))


def roster_headline(report: RosterReport, *, in_workbook: bool = False) -> str:
    broken = tr_count("{count:,} violation", "{count:,} violations", len(report.violations))
    uncovered = tr_count("{count:,} leg uncovered", "{count:,} legs uncovered", len(report.uncovered))
    if in_workbook:
        see = marked("{finding}: see the {sheet} sheet")
        broken = tr(see, finding=broken, sheet=tr("Violations"))
        uncovered = tr(see, finding=uncovered, sheet=tr("Uncovered"))
    parts = (
        broken if report.violations else tr("No violations"),
        uncovered if report.uncovered else tr("every leg covered"),
        tr_count("{count:,} night away", "{count:,} nights away", report.nights_away),
        tr("cost {cost}", cost=format_cost(report.cost)),
    )
    return " · ".join(parts)


def roster_verdict(result: WeekResult) -> str:
    if not result.report.legal:
        return tr("The roster breaks the rules.")
    if result.status is Status.OPTIMAL:
        return tr("Proven the best possible roster.")
    return f"{quality(result)}." if has_bound(result) else tr("A legal roster, not proven the best.")


def spread_of(report: RosterReport) -> str:
    """Spare drivers would only drag the figures down."""
    work = [one.work for one in report.drivers if one.work] or [0]
    least, most, mean = (format_duration(round(m)) for m in (min(work), max(work), fmean(work)))
    spread = tr("Work runs from {least} to {most}, and averages {mean}.", least=least, most=most, mean=mean)
    spare = sum(not one.work and not all(day.off for day in one.days) for one in report.drivers)
    return (
        f"{spread} " + tr_count("{count:,} driver is spare.", "{count:,} drivers are spare.", spare)
        if spare
        else spread
    )


def hours_of(duty: Timeline | Standby) -> str:
    return f"{format_clock(duty.start)}–{format_clock(duty.end)}"


def day_title(day: DriverDay) -> str:
    """The hours of his duties, or why he has none."""
    if day.duties:
        return ", ".join(map(hours_of, day.duties))
    if day.standby:
        return tr("Standby {hours}", hours=hours_of(day.standby))
    return (
        tr("Leave")
        if day.on_leave
        else tr("Day off")
        if day.off
        else tr("No duty")
        if day.away
        else tr("Rest day")
    )


def codes_of(day: DriverDay) -> str:
    return " + ".join(day.codes)


def date_title(day: RosterDay) -> str:
    """With the name of the holiday, if it is one."""
    holiday = holiday_on(day.timetable.holidays, day.date)
    return f"{format_date(day.date)} · {holiday}" if holiday else format_date(day.date)


def days_of(one: DriverRoster) -> list[tuple[int, DriverDay]]:
    """By number from 0. A date after the last counts only if he works it."""
    return [(n, day) for n, day in enumerate(one.all_days) if n < len(one.days) or day.duties]


def night_of(day: DriverDay) -> str:
    return tr("Night in {city}", city=day.city) if day.away else tr("Night at home")


def trips_line(duty: Timeline) -> str:
    trips = (trip for trip, _ in groupby(s.leg.trip for s in duty.segments if s.leg))
    return tr("Trips: {trips}", trips=", ".join(trips))


def route_of(duty: Timeline) -> str:
    """Where he starts, changes coach and ends."""
    ways = groupby((s for s in duty.segments if s.leg or s.transfer), lambda s: s.leg and s.leg.trip)
    return " → ".join([duty.segments[0].city, *([*way][-1].destination for _, way in ways)])


def broken_by_driver(report: RosterReport) -> dict[tuple[str | None, int], list[str]]:
    """The violations' messages, by driver id and day from 0."""
    broken: dict[tuple[str | None, int], list[str]] = {}
    for index, day in enumerate(report.all_days):
        for violation in day.report.violations:
            driver = violation.driver and day.drivers.get(violation.driver, violation.driver)
            broken.setdefault((driver, index), []).append(violation.message)
    return broken


def driver_paths(problem: Problem, folder: Path, suffix: str) -> list[Path]:
    return [folder / f"{stem}{suffix}" for stem in file_stems(problem.drivers)]


def file_stems(drivers: Iterable[Driver]) -> list[str]:
    """A name for each driver's file that any system takes, and that differs even where case does not."""
    stems, seen = [], Counter[str]()
    for driver in drivers:
        words = re.findall(r"\w+", unicodedata.normalize("NFKC", driver.label))
        # The prefix keeps clear of Windows' device names, such as CON.
        stem = "-".join(["driver", *words])[:_LONGEST_STEM].rstrip("-")
        folded = stem.upper().casefold()
        seen[folded] += 1
        stems.append(stem if seen[folded] == 1 else f"{stem} ({seen[folded]})")
    return stems
