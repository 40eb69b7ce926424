"""A roster as lines of text."""

from collections.abc import Iterator

from relay_planner.cli.printout import aligned, bound_lines, listed
from relay_planner.exporting.roster.wording import (
    date_title,
    period_of,
    roster_headline,
    roster_verdict,
    spread_of,
)
from relay_planner.language import format_number, tr, tr_count
from relay_planner.planning.week.result import WeekResult
from relay_planner.reporting.summary import describe_uncovered, format_cost
from relay_planner.values.clock import format_duration
from relay_planner.values.dates import format_date


def week_lines(result: WeekResult) -> Iterator[str]:
    report = result.report
    name = report.roster.problem.name
    yield f"{name}: {period_of(report)}" if name else period_of(report)
    yield roster_verdict(result)
    yield from bound_lines(result)
    yield roster_headline(report)
    yield spread_of(report)
    yield ""
    headings = [tr("Trips"), tr("Uncovered"), tr("Drivers"), tr("Nights away"), tr("Overtime"), tr("Cost")]
    rows = [["", *headings]]
    for day in report.all_days:
        found = day.report
        counts = (day.trip_count, len(found.uncovered), day.working, len(found.overnights))
        figures = [*map(format_number, counts), format_duration(found.totals.overtime)]
        rows.append([date_title(day), *figures, format_cost(found.cost)])
    yield from aligned(rows)
    broken = [f"{format_date(date)}: {violation}" for date, violation in report.violations]
    yield from listed(tr_count("{count:,} violation", "{count:,} violations", len(broken)), broken)
    trips = [
        f"{format_date(day.date)}: {describe_uncovered(stretch.whole, stretch.reason)}"
        for day in report.days
        for stretch in day.report.uncovered_stretches
    ]
    yield from listed(
        tr_count("{count:,} uncovered leg", "{count:,} uncovered legs", len(report.uncovered)), trips
    )
