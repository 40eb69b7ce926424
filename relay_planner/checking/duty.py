"""Runs the rules over one duty, once the delays are known."""

from collections.abc import Container, Iterator, Mapping, Sequence

from relay_planner.checking.report import Activity, Segment, Timeline
from relay_planner.rules.breaks import find_stints
from relay_planner.rules.catalogue import CATALOGUE, Rules
from relay_planner.rules.costs import duty_costs
from relay_planner.rules.duty import DutyFacts, DutyTotals, Step
from relay_planner.rules.meal import find_meal
from relay_planner.rules.pauses import find_pauses
from relay_planner.rules.span import duty_end, duty_start
from relay_planner.rules.violations import Violation
from relay_planner.rules.work import overtime_in, undertime_in, work_in
from relay_planner.values.leg import Leg, LegKey
from relay_planner.values.plan import Role
from relay_planner.values.records import Driver


def measure_duty(
    rules: Rules, driver: Driver, steps: Sequence[Step], delays: Mapping[LegKey, int], closed: Container[str]
) -> DutyFacts:
    first, last = steps[0].leg, steps[-1].leg
    start, end = duty_start(rules, first.departure), duty_end(rules, last.arrival + delays[last.key])
    return DutyFacts(
        driver=driver,
        start=start,
        end=end,
        end_city=last.destination,
        work=work_in(rules, end - start),
        driving=sum(step.leg.minutes for step in steps if step.role is Role.DRIVE),
        steps=steps,
        pauses=find_pauses(rules, steps, delays),
        delays=delays,
        closed=closed,
    )


def duty_violations(rules: Rules, duty: DutyFacts) -> Iterator[Violation]:
    for rule in CATALOGUE:
        if rule.check_duty:
            yield from rule.check_duty(rules, duty)
        if rule.check_totals:
            yield from rule.check_totals(rules, duty)


def overnight_violations(rules: Rules, driver: Driver, city: str) -> Iterator[Violation]:
    """Of ending the day in that city, with a duty or without."""
    for rule in CATALOGUE if city != driver.home else ():
        if rule.check_overnight:
            yield from rule.check_overnight(rules, driver, city)


def may_take(rules: Rules, driver: Driver, duty: Timeline | None) -> bool:
    """Whether his own hours and earlier days allow him a duty that is legal for a neighbour, or no duty."""
    if any(overnight_violations(rules, driver, duty.end_city if duty else driver.start_city)):
        return False
    if duty is None:
        return True
    totals = DutyTotals(driver, duty.start, duty.end, duty.end_city, duty.work, duty.driving)
    return not any(any(rule.check_totals(rules, totals)) for rule in CATALOGUE if rule.check_totals)


def timeline_of(rules: Rules, duty: DutyFacts) -> Timeline:
    return Timeline(
        driver=duty.driver,
        segments=tuple(_segments(rules, duty)),
        start=duty.start,
        end=duty.end,
        end_city=duty.end_city,
        work=duty.work,
        overtime=overtime_in(rules, duty.work),
        undertime=undertime_in(rules, duty.work),
        driving=duty.driving,
        riding=sum(step.leg.minutes for step in duty.steps if step.role is Role.RIDE),
        costs=duty_costs(rules, duty),
    )


def _segments(rules: Rules, duty: DutyFacts) -> Iterator[Segment]:
    steps, delays, start, end = duty.steps, duty.delays, duty.start, duty.end
    breaks = [stint.parts[-1] for stint in find_stints(rules, steps, duty.pauses) if stint.parts]
    meal = find_meal(rules, duty.span, duty.pauses)

    def in_slot(
        slot: int, activity: Activity, begin: int, finish: int, city: str, leg: Leg | None
    ) -> Segment:
        is_break = any(slot in pause.slots for pause in breaks)
        return Segment(activity, begin, finish, city, leg, is_break, meal is not None and slot in meal.slots)

    now = steps[0].leg.departure
    if start < now:
        yield Segment(Activity.SIGN_ON, start, now, steps[0].leg.origin)
    for index, step in enumerate(steps):
        leg, delay = step.leg, delays[step.leg.key]
        if now < leg.departure + delay:
            yield in_slot(2 * index, Activity.WAIT, now, leg.departure + delay, leg.origin, None)
        now = leg.arrival + delay
        yield in_slot(2 * index + 1, Activity(step.role), leg.departure + delay, now, leg.origin, leg)
    if now < end:
        yield Segment(Activity.SIGN_OFF, now, end, steps[-1].leg.destination)
