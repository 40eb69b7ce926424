"""A card for each driver: the day in order, and where it ends."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise

from relay_planner.checking.report import Activity, Overnight, Report, Timeline
from relay_planner.language import marked, tr, tr_as
from relay_planner.reporting.breaks import Rest, rests_of
from relay_planner.reporting.narrative import DutyStep, Narrator
from relay_planner.rules.catalogue import counts_night
from relay_planner.rules.violations import Violation
from relay_planner.solver.result import Result
from relay_planner.ui.handouts.sheet import Cell, Row, Sheet, Style, Table, Text
from relay_planner.ui.handouts.wording import breaks_the_rules, coach_labels, kind_of, next_day_key
from relay_planner.values.clock import format_clock, format_duration
from relay_planner.values.records import Trip


def duty_cards(result: Result) -> list[Sheet]:
    """For those who work, and for those who have no duty but spend the night away."""
    report, kind = result.report, kind_of(tr("Duty card"), result.problem)
    trips = {trip.id: trip for trip in result.problem.trips}
    narrator, faults = Narrator(report), defaultdict(list)
    for violation in report.violations:
        faults[violation.driver].append(violation)
    cards = {
        t.driver.id: _card(result, t, narrator.steps(t), faults[t.driver.id], trips, kind)
        for t in report.timelines
    }
    cards |= {night.driver.id: _idle_card(night, kind) for night in report.overnights if night.since is None}
    return [cards[driver.id] for driver in result.problem.drivers if driver.id in cards]


def _idle_card(night: Overnight, kind: str) -> Sheet:
    lead = [
        Text(tr("No duty. Night in {city}, away from home.", city=night.city), Style.HEADING),
        Text(tr("Home: {city}", city=night.driver.home)),
    ]
    return Sheet(tr("Driver {driver}", driver=night.driver.label), kind, lead, [])


def _card(
    result: Result,
    timeline: Timeline,
    steps: Sequence[DutyStep],
    faults: Sequence[Violation],
    trips: Mapping[str, Trip],
    kind: str,
) -> Sheet:
    report, facts, driver = result.report, timeline.facts, timeline.driver
    night = marked("Night in {city}, away from home") if timeline.overnight else marked("Night at home")
    sums = {
        marked("Work {time}"): timeline.work,
        marked("Driving {time}"): timeline.driving,
        marked("Riding {time}"): timeline.riding,
        marked("Second driver {time}"): timeline.minutes_of(Activity.SECOND),
        marked("Transfers {time}"): timeline.minutes_of(Activity.TRANSFER),
        marked("Night {time}"): facts.night * counts_night(timeline.rules),
        marked("Overtime {time}"): timeline.overtime,
        marked("Unpaid meal {time}")
        if facts.split_at is None
        else marked("Unpaid wait {time}"): facts.unpaid,
    }
    totals = (tr(label, time=format_duration(minutes)) for label, minutes in sums.items() if minutes)
    start, end = format_clock(timeline.start), format_clock(timeline.end)
    lead = [
        Text(tr("Sign on at {time} in {city}", time=start, city=steps[0].origin), Style.HEADING),
        Text(tr("Sign off at {time} in {city}", time=end, city=timeline.end_city), Style.HEADING),
        Text(tr(night, city=timeline.end_city), Style.HEADING),
        *map(_rest_line, rests_of(timeline)),
        Text(" · ".join([tr("Home: {city}", city=driver.home), *totals])),
        *next_day_key(timeline.end),
        *(Text(tr("Breaks a rule: {fault}", fault=fault), Style.ALERT) for fault in faults),
    ]
    if not report.legal:
        lead.append(breaks_the_rules())
    rows = [_row(report, steps, position, trips) for position in range(len(steps))]
    columns = {
        tr_as("clock", "From"): 12,
        tr_as("clock", "To"): 12,
        tr("What"): 20,
        tr("Where"): 33,
        tr("Notes"): 33,
    }
    return Sheet(tr("Driver {driver}", driver=driver.label), kind, lead, [Table(columns, rows)])


def _rest_line(rest: Rest) -> Text:
    times = f"{format_clock(rest.start)}–{format_clock(rest.end)}"
    where = marked("{times}, riding from {city}") if rest.riding else marked("{times} in {city}")
    return Text(f"{rest.title}: {tr(where, times=times, city=rest.city)}", Style.STRONG)


def _row(report: Report, steps: Sequence[DutyStep], position: int, trips: Mapping[str, Trip]) -> Row:
    step = steps[position]
    style = Style.STRONG if step.moves else Style.PLAIN
    start = [Text(format_clock(step.start), style)]
    end = [] if step.end == step.start else [Text(format_clock(step.end), style)]
    what, where = [Text(step.title, Style.STRONG)], [Text(step.origin)]
    if step.trip is not None:
        what.append(Text(tr("Trip {trip}", trip=step.trip), Style.STRONG))
        # After a pause on the same trip, the row above has just named the place.
        goes_on = position > 1 and not steps[position - 1].legs and steps[position - 2].trip == step.trip
        where = list(_route(report, step, trips[step.trip], goes_on))
    elif step.moves:
        where = [Text(f"{step.origin} → {step.destination}", Style.STRONG)]
    elif step.activity is Activity.WAIT:
        what.append(Text(_length(step.end - step.start), Style.SMALL))
    notes = [*_connection(steps, position), *map(Text, step.notes)]
    return Row([start, end, what, where, notes], shaded=step.activity is Activity.DRIVE)


def _route(report: Report, step: DutyStep, trip: Trip, goes_on: bool) -> Iterator[Text]:
    yield Text(
        tr("On to {city}", city=step.destination) if goes_on else f"{step.origin} → {step.destination}",
        Style.STRONG,
    )
    for inbound, outbound in pairwise(report.crews[leg.key] for leg in step.legs):
        times = "–".join(dict.fromkeys(map(format_clock, (inbound.arrival, outbound.departure))))
        yield Text(tr("via {city} {times}", city=outbound.leg.origin, times=times), Style.SMALL)
    if not step.legs[-1].is_last:
        yield Text(tr("Coach goes on to {city}", city=trip.stops[-1].city), Style.SMALL)
    yield from coach_labels(trip)


def _length(minutes: int) -> str:
    return f"{minutes} min" if minutes < 60 else f"{minutes // 60} h {minutes % 60:02}"  # untranslated


def _connection(steps: Sequence[DutyStep], position: int) -> Cell:
    """Says whether to keep the coach or find another: during the wait, or on boarding if there is none."""
    step = steps[position]
    if step.activity is Activity.TRANSFER or (
        step.activity is Activity.WAIT and steps[position - 1].trip is None
    ):
        onward = steps[position + 1].trip
        return [Text(tr("Then trip {trip}.", trip=onward), Style.STRONG)] if onward else []
    if step.activity is Activity.SIGN_OFF or position < 2 or (step.legs and not steps[position - 1].legs):
        return []
    before = steps[position - 1].legs
    after = step.legs or steps[position + 1].legs
    if not before or not after:
        return []
    if (before[-1].trip, before[-1].index + 1) == after[0].key:
        return [Text(tr("Stay with this coach."), Style.STRONG)]
    if step.legs:
        return [Text(tr("Change coach, with no time to spare."), Style.ALERT)]
    return [Text(tr("Change to trip {trip}.", trip=after[0].trip), Style.STRONG)]
