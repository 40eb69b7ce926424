"""Rotations in the words that the window, the printout, the workbook and the PDF share."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from statistics import fmean

from relay_planner.checking.head_counts import HeadCount
from relay_planner.checking.rotation_figures import RotationFigures
from relay_planner.checking.rotations import RotationReport
from relay_planner.language import format_number, marked, tr, tr_count
from relay_planner.model.patterns import RestPattern
from relay_planner.model.rotation import Rotation
from relay_planner.planning.rotations.result import RotationResult
from relay_planner.reporting.summary import format_cost, has_bound, quality
from relay_planner.solver.result import Status
from relay_planner.values.clock import format_duration
from relay_planner.values.dates import DAY_NAMES, SHORT_DAY_NAMES

_WORKING_DAYS = 5


def weekday_name(day: int, *, short: bool = False) -> str:
    return tr((SHORT_DAY_NAMES if short else DAY_NAMES)[day % len(DAY_NAMES)])


def name_of(rotation: Rotation | HeadCount) -> str:
    """`Curitiba`, or `Curitiba (part-time, double-decker)`."""
    terms = ", ".join(filter(None, (rotation.contract, *rotation.skills)))
    return f"{rotation.home} ({terms})" if terms else rotation.home


def pattern_words(pattern: RestPattern) -> str:
    parts = [pattern.name, tr("days off together") if pattern.together else ""]
    if pattern.sunday_in:
        parts.append(tr("one Sunday in {weeks} free", weeks=pattern.sunday_in))
    return ", ".join(filter(None, parts))


def rotations_verdict(result: RotationResult) -> str:
    if not result.report.legal:
        return tr("The rotations break the rules.")
    if result.status is Status.OPTIMAL:
        return tr("Proven the best possible cost.")
    return f"{quality(result)}." if has_bound(result) else tr("Legal rotations, not proven the best.")


def rotations_headline(result: RotationResult) -> str:
    report, counts = result.report, result.head_counts
    broken, uncovered = len(report.violations), len(report.uncovered)
    parts = (
        tr_count("{count:,} driver", "{count:,} drivers", report.head_count),
        tr("floor {count:,}", count=sum(count.floor for count in counts)),
        tr("{count:,} with the allowance", count=sum(count.total for count in counts)),
        tr_count("{count:,} violation", "{count:,} violations", broken) if broken else "",
        tr_count("{count:,} leg uncovered", "{count:,} legs uncovered", uncovered)
        if uncovered
        else tr("every leg covered"),
        tr("cost {cost} a week", cost=format_cost(report.cost)),
    )
    return " · ".join(filter(None, parts))


def reuse_of(report: RotationReport) -> str:
    days = [{duty.code for duty in day.plan.duties} for day in report.week.days[:_WORKING_DAYS]]
    codes = Counter(code for day in days for code in day)
    return tr(
        "From Monday to Friday there are {duties:,} duties under {codes:,} codes, "
        "and {daily:,} of the codes are worked on all five days.",
        duties=codes.total(),
        codes=len(codes),
        daily=sum(count == _WORKING_DAYS for count in codes.values()),
    )


def departures(result: RotationResult) -> Iterator[str]:
    """From the pattern, which is a preference: a tour that is too long for it is let stand."""
    pattern = result.pattern
    for rotation, figures in zip(result.rotations, result.figures, strict=True):
        name = name_of(rotation)
        if runs := sum(run > pattern.days_on for run in figures.runs):
            yield tr_count(
                "{name}: {count:,} run is longer than {days} dates.",
                "{name}: {count:,} runs are longer than {days} dates.",
                runs,
                name=name,
                days=pattern.days_on,
            )
        if pattern.sunday_in and not 0 < (figures.sunday_in or 0) <= pattern.sunday_in:
            yield tr(
                "{name}: a Sunday is not free in every {weeks} weeks.", name=name, weeks=pattern.sunday_in
            )


@dataclass(frozen=True, slots=True)
class Figure:
    """One column of the table of rotations."""

    heading: str
    meaning: str
    of: Callable[[HeadCount, RotationFigures], int | str]
    is_summed: bool = False


def _range(values: Sequence[int], show: Callable[[int], str] = str) -> str:
    return "–".join(dict.fromkeys(map(show, (min(values), max(values)))))


def _sundays(count: HeadCount, figures: RotationFigures) -> str:
    return tr("{some} of {all}", some=figures.free_sundays, all=count.drivers)


def _long_rests(_: HeadCount, figures: RotationFigures) -> str:
    return tr("{some} of {all}", some=sum(rest > 1 for rest in figures.rests), all=len(figures.rests))


def _backward(_: HeadCount, figures: RotationFigures) -> str:
    return tr("{some} of {all}", some=figures.backward_starts, all=len(figures.start_shifts))


HEAD_COUNT = (
    Figure(
        marked("Drivers"),
        marked("The rotation has one driver for each of its weeks."),
        lambda c, _: c.drivers,
        True,
    ),
    Figure(
        marked("Floor"),
        marked("No order of these tours that keeps the pattern needs fewer drivers."),
        lambda c, _: c.floor,
        True,
    ),
    Figure(
        marked("Allowance"),
        marked("Further drivers for holidays, sickness and standby."),
        lambda c, _: c.allowance,
        True,
    ),
    Figure(marked("Needed"), marked("The drivers and the allowance together."), lambda c, _: c.total, True),
    Figure(
        marked("Employed"),
        marked("Those of them that the timetable already lists."),
        lambda c, _: c.employed,
        True,
    ),
    Figure(marked("To hire"), marked("Those of them that are still missing."), lambda c, _: c.to_hire, True),
)
WORKING_LIFE = (
    Figure(
        marked("Work a week"),
        marked("The average over the rotation's weeks."),
        lambda _, f: format_duration(round(fmean(f.work))),
    ),
    Figure(
        marked("Least to most"),
        marked("The work of its lightest week and of its heaviest."),
        lambda _, f: _range(f.work, format_duration),
    ),
    Figure(
        marked("Nights a week"),
        marked("The average number of nights away from home."),
        lambda _, f: format_number(fmean(f.nights), ".1f"),
    ),
    Figure(marked("Most nights"), marked("The most nights away in one week."), lambda _, f: max(f.nights)),
    Figure(marked("Free Sundays"), marked("The weeks whose Sunday is at home with no duty."), _sundays),
    Figure(
        marked("Sunday in"),
        marked("A free Sunday comes at least once in so many weeks."),
        lambda _, f: f.sunday_in or "–",
    ),
    Figure(
        marked("Longest run"),
        marked("The most dates in a row on duty or away."),
        lambda _, f: max(f.runs, default=0),
    ),
    Figure(
        marked("Two days off"),
        marked("The rests at home that have two or more free dates in a row."),
        _long_rests,
    ),
    Figure(
        marked("Start moves"),
        marked("How far a duty's start is from that of the day before, on average."),
        lambda _, f: format_duration(f.mean_shift),
    ),
    Figure(
        marked("Earlier starts"),
        marked("The duties that start over an hour earlier than that of the day before."),
        _backward,
    ),
)


def figure_rows(result: RotationResult, figures: Sequence[Figure]) -> list[list[int | str]]:
    """Each rotation's name and figures, and then the sums of those that have any."""
    pairs = list(zip(result.head_counts, result.figures, strict=True))
    rows: list[list[int | str]] = [
        [name_of(pair[0]), *(each.of(*pair) for each in figures)] for pair in pairs
    ]
    if len(rows) > 1 and any(each.is_summed for each in figures):
        sums = (sum(int(each.of(*pair)) for pair in pairs) if each.is_summed else "" for each in figures)
        rows.append([tr("Total"), *sums])
    return rows


def meanings(figures: Sequence[Figure]) -> str:
    return " ".join(f"{tr(each.heading)}: {tr(each.meaning)}" for each in figures)
