"""`tables`, which gives any report as DataFrames."""

# untranslated file

import pandas as pd

from relay_planner.checking.report import Report
from relay_planner.checking.roster_report import RosterReport
from relay_planner.planning.replanning.replan import Replanned
from relay_planner.planning.rotations.result import RotationResult
from relay_planner.planning.week.result import WeekResult
from relay_planner.reporting.day_tables import DAY_TABLES
from relay_planner.reporting.frames import frame
from relay_planner.reporting.roster_tables import ROSTER_TABLES, dated
from relay_planner.reporting.rotation_tables import head_count, weeks
from relay_planner.solver.result import Result
from relay_planner.values.records import weekday_of


def tables(
    item: Result | Report | WeekResult | RosterReport | RotationResult | Replanned,
) -> dict[str, pd.DataFrame]:
    """The report's tables by name. Times are minutes after midnight, and durations are minutes."""
    if isinstance(item, Replanned):
        rows = ((m.by, m.driver, m.city, " ".join(m.sentences)) for m in item.messages)
        return tables(item.result) | {"messages": frame("by driver city message", rows)}
    if isinstance(item, RotationResult):
        week = {name: _by_weekday(table) for name, table in tables(item.report.week).items()}
        return {"head_count": head_count(item.head_counts), "weeks": weeks(item.report), **week}
    report = item.report if isinstance(item, Result | WeekResult) else item
    if isinstance(report, Report):
        return {table.__name__: table(report) for table in DAY_TABLES}
    if isinstance(report, RosterReport):
        daily = {table.__name__: dated(report, table) for table in DAY_TABLES}
        return daily | {table.__name__: table(report) for table in ROSTER_TABLES}
    raise TypeError(f"tables(item) takes a result or a report, not {type(item).__name__}")


def _by_weekday(table: pd.DataFrame) -> pd.DataFrame:
    if "date" not in table:
        return table
    return table.assign(date=table["date"].map(weekday_of)).rename(columns={"date": "weekday"})
