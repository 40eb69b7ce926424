"""Rotations as lines of text."""

from collections.abc import Iterator

from relay_planner.cli.printout import aligned, bound_lines, listed
from relay_planner.exporting.rotations import wording
from relay_planner.exporting.rotations.wording import weekday_name
from relay_planner.language import tr, tr_count
from relay_planner.planning.rotations.result import RotationResult
from relay_planner.reporting.summary import describe_uncovered


def rotation_lines(result: RotationResult) -> Iterator[str]:
    report, name = result.report, result.problem.name
    title = tr("Rotations, {pattern}", pattern=wording.pattern_words(result.pattern))
    yield f"{name}: {title}" if name else title
    yield wording.rotations_verdict(result)
    yield from bound_lines(result)
    yield wording.rotations_headline(result)
    life = wording.WORKING_LIFE
    for figures in (wording.HEAD_COUNT, life[:5], life[5:]) if result.rotations else ():
        rows = [list(map(str, row)) for row in wording.figure_rows(result, figures)]
        yield ""
        yield from aligned([["", *(tr(each.heading) for each in figures)], *rows])
    yield ""
    yield wording.reuse_of(report)
    yield from wording.departures(result)
    broken = [f"{v}" if day is None else f"{weekday_name(day)}: {v}" for day, v in report.violations]
    yield from listed(tr_count("{count:,} violation", "{count:,} violations", len(broken)), broken)
    trips = [
        f"{weekday_name(number)}: {describe_uncovered(stretch.whole, stretch.reason)}"
        for number, day in enumerate(report.week.days)
        for stretch in day.report.uncovered_stretches
    ]
    yield from listed(
        tr_count("{count:,} uncovered leg", "{count:,} uncovered legs", len(report.uncovered)), trips
    )
