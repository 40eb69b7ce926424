"""A roster as lines of text."""

from collections.abc import Iterator, Sequence

from relay_planner.checking.roster_report import RosterReport
from relay_planner.files.roster.wording import period_of, roster_headline, spread_of
from relay_planner.model.clock import format_clock, format_duration
from relay_planner.model.dates import format_date
from relay_planner.summary import count, format_cost

#: The workbook lists them all.
_MOST_LISTED = 20
_HEADINGS = ("Trips", "Uncovered", "Drivers", "Nights away", "Overtime", "Cost")


def week_lines(report: RosterReport) -> Iterator[str]:
    name = report.roster.problem.name
    yield f"{name}: {period_of(report)}" if name else period_of(report)
    yield "A legal roster, not proven the best." if report.legal else "The roster breaks the rules."
    yield roster_headline(report)
    yield spread_of(report)
    yield ""
    yield _row("", _HEADINGS)
    for day in report.days:
        found = day.report
        counts = (len(day.problem.trips), len(found.uncovered), found.totals.drivers, len(found.overnights))
        figures = [*(f"{n:,}" for n in counts), format_duration(found.totals.overtime)]
        yield _row(format_date(day.date), [*figures, format_cost(found.cost)])
    yield from _listed("violation", [f"{format_date(date)}: {broken}" for date, broken in report.violations])
    uncovered = [
        f"{format_date(date)}: Trip {item.leg.trip}, {item.leg.origin} {format_clock(item.leg.departure)} "
        f"to {item.leg.destination} {format_clock(item.leg.arrival)}. {item.reason}"
        for date, item in report.uncovered
    ]
    yield from _listed("uncovered leg", uncovered)


def _row(label: str, cells: Sequence[str]) -> str:
    widths = (*(len(heading) + 2 for heading in _HEADINGS[:-1]), 15)
    return f"  {label:<10}" + "".join(cell.rjust(width) for cell, width in zip(cells, widths, strict=True))


def _listed(noun: str, lines: Sequence[str]) -> Iterator[str]:
    if lines:
        yield f"\n{count(len(lines), noun)}:"
        yield from (f"  {line}" for line in lines[:_MOST_LISTED])
    if len(lines) > _MOST_LISTED:
        yield f"  ... and {len(lines) - _MOST_LISTED:,} more"
