"""A roster as lines of text."""

from collections.abc import Iterator, Sequence

from relay_planner.checking.roster_report import RosterReport
from relay_planner.cli.printout import describe_uncovered, first_of
from relay_planner.exporting.roster.wording import period_of, roster_headline, spread_of
from relay_planner.language import format_number, tr, tr_count
from relay_planner.reporting.summary import format_cost
from relay_planner.values.clock import format_duration
from relay_planner.values.dates import format_date


def week_lines(report: RosterReport) -> Iterator[str]:
    name = report.roster.problem.name
    yield f"{name}: {period_of(report)}" if name else period_of(report)
    yield tr("A legal roster, not proven the best.") if report.legal else tr("The roster breaks the rules.")
    yield roster_headline(report)
    yield spread_of(report)
    yield ""
    headings = [tr("Trips"), tr("Uncovered"), tr("Drivers"), tr("Nights away"), tr("Overtime"), tr("Cost")]
    rows = [["", *headings]]
    for day in report.days:
        found = day.report
        counts = (len(day.problem.trips), len(found.uncovered), found.totals.drivers, len(found.overnights))
        figures = [*map(format_number, counts), format_duration(found.totals.overtime)]
        rows.append([format_date(day.date), *figures, format_cost(found.cost)])
    yield from _aligned(rows)
    broken = [f"{format_date(date)}: {violation}" for date, violation in report.violations]
    yield from _listed(tr_count("{count:,} violation", "{count:,} violations", len(broken)), broken)
    trips = [
        f"{format_date(day.date)}: {describe_uncovered(stretch.whole, stretch.reason)}"
        for day in report.days
        for stretch in day.report.uncovered_stretches
    ]
    yield from _listed(
        tr_count("{count:,} uncovered leg", "{count:,} uncovered legs", len(report.uncovered)), trips
    )


def _aligned(rows: Sequence[Sequence[str]]) -> Iterator[str]:
    first, *widths = (max(map(len, column)) + 2 for column in zip(*rows, strict=True))
    for label, *cells in rows:
        yield f"  {label:<{first}}" + "".join(map(str.rjust, cells, widths))


def _listed(heading: str, lines: Sequence[str]) -> Iterator[str]:
    if lines:
        yield f"\n{heading}:"
        yield from first_of(lines)
