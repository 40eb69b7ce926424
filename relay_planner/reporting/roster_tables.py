"""A roster's report as DataFrames, for Python users and the roster workbook."""

# untranslated file

from collections.abc import Callable

import pandas as pd

from relay_planner.checking.report import Report
from relay_planner.checking.roster_report import RosterReport
from relay_planner.reporting import day_tables
from relay_planner.reporting.frames import frame


def dated(report: RosterReport, table: Callable[[Report], pd.DataFrame]) -> pd.DataFrame:
    """One table of every day, one under the other, with the date first."""
    tables = {day.date: table(day.report) for day in report.days}
    return pd.concat(tables, names=["date"]).reset_index("date").reset_index(drop=True)


def days(report: RosterReport) -> pd.DataFrame:
    def figures(day: Report) -> tuple[object, ...]:
        drivers = day_tables.drivers(day)
        counts = len(day.problem.trips), len(day.uncovered), day.totals.drivers, len(day.overnights)
        return *counts, len(day.violations), *drivers[["work", "driving", "overtime"]].sum(), day.cost

    columns = "date trip_count uncovered working nights_away violations work driving overtime cost"
    return frame(columns, ((day.date, *figures(day.report)) for day in report.days))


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


ROSTER_TABLES = (days, totals, weekly_rests)
