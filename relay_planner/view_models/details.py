"""The selected driver's day step by step; else the selected trip's crews; else what needs attention."""

from collections.abc import Iterable, Iterator, Sequence

from relay_planner.checking.report import Activity, Report, Timeline
from relay_planner.language import (
    marked,
    tr,
    tr_as,
    tr_count,
)
from relay_planner.reporting.narrative import Narrator, nobody_on, pause_note, pin_note
from relay_planner.rules.violations import Violation
from relay_planner.solver.result import Result
from relay_planner.values.clock import format_clock, format_duration
from relay_planner.values.plan import Pin
from relay_planner.view_models.index import Pick
from relay_planner.view_models.lines import city_label
from relay_planner.view_models.listing import Line
from relay_planner.view_models.tips import describe_shares

_ABOARD = {
    Activity.DRIVE: marked("Drive trip {trip}"),
    Activity.RIDE: marked("Ride trip {trip}"),
    Activity.SECOND: marked("Second driver of trip {trip}"),
}


def _times(start: int, end: int) -> str:
    return format_clock(start) + (f" – {format_clock(end)}" if end != start else "")


def _route(origin: str, destination: str) -> str:
    return f"{city_label(origin)} → {city_label(destination)}"


def _violation_lines(report: Report, violations: Iterable[Violation]) -> Iterator[Line]:
    for violation in violations:
        legs = () if violation.leg is None else (violation.leg,)
        crew = report.crews.get((violation.trip, legs[0])) if violation.trip is not None and legs else None
        time, city = (format_clock(crew.departure), city_label(crew.leg.origin)) if crew else ("", "")
        cells = (time, tr("Breaks a rule"), city, violation.message)
        yield Line(cells, violation.trip, violation.driver, legs, flagged=True)


def _attention(report: Report) -> tuple[str, list[Line]]:
    lines = list(_violation_lines(report, report.violations))
    for item in report.uncovered_stretches:
        leg = item.whole
        where = _route(leg.origin, leg.destination)
        cells = (
            _times(leg.departure, leg.arrival),
            tr("Trip {trip} has no driver", trip=leg.trip),
            where,
            item.reason,
        )
        lines.append(Line(cells, leg.trip, legs=tuple(each.index for each in item.legs), flagged=True))
    found = []
    if report.violations:
        found.append(tr_count("{count:,} violation", "{count:,} violations", len(report.violations)))
    if report.uncovered:
        found.append(tr_count("{count:,} uncovered leg", "{count:,} uncovered legs", len(report.uncovered)))
    if len(found) == 2:
        return tr("This plan has {violations} and {legs}.", violations=found[0], legs=found[1]), lines
    return tr("This plan has {faults}.", faults=found[0]) if found else tr(
        "Every leg has a driver, and every rule is kept."
    ), lines


def _duty(report: Report, timeline: Timeline, pins: Sequence[Pin]) -> tuple[str, list[Line]]:
    driver = timeline.driver
    heading = [
        tr("Driver {driver}, home {home}", driver=driver.label, home=driver.home),
        *([tr("contract {contract}", contract=driver.contract)] if driver.contract else []),
        tr("work {time}", time=format_duration(timeline.work)),
        *describe_shares(timeline),
        tr("overnight in {city}", city=timeline.end_city) if timeline.overnight else tr("ends at home"),
        *(
            [tr_as("duty", "pinned") if any(pin.whole for pin in pins) else tr("partly pinned")]
            if pins
            else []
        ),
    ]
    lines = list(_violation_lines(report, (v for v in report.violations if v.driver == driver.id)))
    for step in Narrator(report).steps(timeline):
        what = tr(_ABOARD[step.activity], trip=step.trip) if step.legs else step.title
        where = _route(step.origin, step.destination) if step.moves else city_label(step.origin)
        via = tr("Via {cities}.", cities=", ".join(step.via)) if step.via else ""
        notes = [pin_note(pins, step), pause_note(timeline, step), *step.notes, via]
        cells = (_times(step.start, step.end), what, where, " ".join(filter(None, notes)))
        lines.append(Line(cells, step.trip, driver.id, tuple(leg.index for leg in step.legs)))
    return " · ".join(heading), lines


def _trip(report: Report, trip: str) -> tuple[str, list[Line]]:
    crews = [crew for crew in report.crews.values() if crew.leg.trip == trip]
    if not crews:
        return tr("Trip {trip} is not in this plan.", trip=trip), []
    names = {driver.id: driver.label for driver in report.problem.drivers}
    reasons = {item.leg.key: item.reason for item in report.uncovered}
    lines = list(_violation_lines(report, (v for v in report.violations if v.trip == trip)))
    for crew in crews:
        leg = crew.leg
        notes = [reasons[leg.key]] if crew.is_uncovered else []
        notes += [tr("Driver {driver} is the second.", driver=names[crew.second])] if crew.second else []
        notes += [tr("Driver {driver} rides.", driver=names[rider]) for rider in crew.riders]
        notes += [tr("Runs {minutes} min late.", minutes=crew.delay)] if crew.delay else []
        who = nobody_on(leg) if crew.driver is None else tr("Driver {driver}", driver=names[crew.driver])
        cells = (
            _times(crew.departure, crew.arrival),
            who,
            _route(leg.origin, leg.destination),
            " ".join(notes),
        )
        lines.append(Line(cells, trip, legs=(leg.index,), flagged=crew.is_uncovered))
    return tr(
        "Trip {trip}, {origin} → {destination}",
        trip=trip,
        origin=crews[0].leg.origin,
        destination=crews[-1].leg.destination,
    ), lines


def details_of(result: Result, pick: Pick, pins: Sequence[Pin]) -> tuple[str, list[Line]]:
    """A heading, and the lines under it."""
    report, pins = result.report, [pin for pin in pins if pin.driver == pick.driver]
    if pick.driver is None:
        return _attention(report) if pick.trip is None else _trip(report, pick.trip)
    for timeline in report.timelines:
        if timeline.driver.id == pick.driver:
            return _duty(report, timeline, pins)
    for night in report.overnights:
        if night.driver.id == pick.driver:
            return tr(
                "Driver {driver} has no duty, and stays overnight in {city}.",
                driver=night.driver.label,
                city=night.city,
            ), []
    if any(pin.whole and not pin.legs for pin in pins):
        return tr("Driver {driver} is pinned to have no duty.", driver=pick.driver), []
    return tr("Driver {driver} has no duty in this plan.", driver=pick.driver), []
