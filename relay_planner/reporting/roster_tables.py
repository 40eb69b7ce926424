"""A roster's report as DataFrames, for Python users and the roster workbook."""

# untranslated file

from collections.abc import Callable

import pandas as pd

from relay_planner.checking.report import Report
from relay_planner.checking.roster_report import RosterDay, RosterReport
from relay_planner.reporting import day_tables
from relay_planner.reporting.frames import frame


def dated(report: RosterReport, table: Callable[[Report], pd.DataFrame]) -> pd.DataFrame:
    """One table of every day, one under the other, with the date first."""
    tables = {day.date: table(day.report) for day in report.all_days}
    return pd.concat(tables, names=["date"]).reset_index("date").reset_index(drop=True)


def days(report: RosterReport) -> pd.DataFrame:
    def figures(date: RosterDay) -> tuple[object, ...]:
        day, drivers = date.report, day_tables.drivers(date.report)
        counts = date.trip_count, len(day.uncovered), date.working, len(day.overnights)
        return *counts, len(day.violations), *drivers[["work", "driving", "overtime"]].sum(), day.cost

    columns = "date trip_count uncovered working nights_away violations work driving overtime cost"
    return frame(columns, ((day.date, *figures(day)) for day in report.all_days))


def totals(report: RosterReport) -> pd.DataFrame:
    """A row for each driver."""
    sums = "days_worked work driving overtime past_full_week nights_away"
    rows = (
        (one.driver.id, one.driver.home, *(getattr(one, name) for name in sums.split()),
         *(sum(rest.at_home == at_home for rest in one.weekly_rests) for at_home in (True, False)))
        for one in report.drivers
    )  # fmt: skip
    return frame(f"driver home {sums} rests_at_home rests_away", rows)


def weekly_rests(report: RosterReport) -> pd.DataFrame:
    rows = (
        (one.driver.id, r.start, r.end, r.city, r.at_home) for one in report.drivers for r in one.weekly_rests
    )
    return frame("driver start end city at_home", rows)


def duties(report: RosterReport) -> pd.DataFrame:
    rows = (
        (
            day.date,
            one.driver.id,
            code,
            duty.start,
            duty.end,
            duty.work,
            duty.driver.start_city,
            duty.end_city,
        )
        for one in report.drivers
        for day in one.all_days
        for duty, code in zip(day.duties, day.codes, strict=True)
    )
    return frame("date driver code start end work origin destination", rows)


def standby(report: RosterReport) -> pd.DataFrame:
    rows = (
        (day.date, one.driver.id, day.standby.start, day.standby.end)
        for one in report.drivers
        for day in one.days
        if day.standby
    )
    return frame("date driver start end", rows)


ROSTER_TABLES = (days, totals, weekly_rests, duties, standby)
