"""Lets the two drivers of a crew take even turns at the wheel, where that is legal and costs the same.

The cost does not say who drives, so the search may leave one of them at the wheel all night.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import accumulate, groupby

from relay_planner.checking.duty import all_violations, measure_duty
from relay_planner.checking.report import Report
from relay_planner.model.conditions import Conditions
from relay_planner.rules.costs import duty_costs
from relay_planner.rules.duty import DutyFacts
from relay_planner.values.leg import Leg, LegKey
from relay_planner.values.plan import DutyLeg, Plan, Role

#: Turns of about so many minutes are tried. The last is a turn for each leg.
_TURNS = (180, 240, 120, 300, 1)


def share_the_wheel(conditions: Conditions, plan: Plan, report: Report) -> Plan:
    """The same object if nothing changes. Pinned drivers keep their roles."""
    pinned = {pin.driver for pin in conditions.problem.pins}
    duties, changed = {timeline.driver.id: timeline.facts for timeline in report.timelines}, set[str]()
    paired = (crew for crew in report.crews.values() if crew.driver and crew.second)
    for (_, names), crews in groupby(paired, lambda crew: (crew.leg.trip, sorted(crew.aboard[:2]))):
        if pinned.isdisjoint(names):
            pair = [duties[name] for name in names]
            tried = (_seated(conditions, pair, seats) for seats in _seatings([crew.leg for crew in crews]))
            best = min([pair, *filter(None, tried)], key=lambda two: abs(two[0].driving - two[1].driving))
            if best is not pair:
                duties |= zip(names, best, strict=True)
                changed.update(names)
    if not changed:
        return plan
    legs = {name: tuple(DutyLeg(*s.leg.key, s.role) for s in duties[name].steps) for name in changed}
    return Plan(tuple(replace(duty, legs=legs.get(duty.driver, duty.legs)) for duty in plan.duties))


def _seatings(legs: Sequence[Leg]) -> Iterator[dict[LegKey, int]]:
    """Ways to say which of the two drives each leg."""
    ends = list(accumulate(leg.minutes for leg in legs))
    for turn in _TURNS:
        # An even number of turns, so that each driver has as many.
        turns = 2 * max(1, round(ends[-1] / turn / 2))
        seats = [int(turns * (end - leg.minutes / 2) / ends[-1]) for leg, end in zip(legs, ends, strict=True)]
        seats = seats if turn > 1 else list(range(len(legs)))
        for first in (0, 1):
            yield {leg.key: (seat + first) % 2 for leg, seat in zip(legs, seats, strict=True)}


def _seated(
    conditions: Conditions, pair: Sequence[DutyFacts], seats: dict[LegKey, int]
) -> list[DutyFacts] | None:
    """None if either duty then breaks a rule or has another cost."""
    seated = []
    for number, duty in enumerate(pair):
        roles = {key: Role.DRIVE if seat == number else Role.SECOND for key, seat in seats.items()}
        steps = [replace(step, role=roles.get(step.leg.key, step.role)) for step in duty.steps]
        rules, new = (
            conditions.rules_of(duty.driver),
            measure_duty(conditions, duty.driver, steps, duty.delays, duty.end_city),
        )
        if (
            all_violations(rules, new)
            or abs(duty_costs(rules, new).total - duty_costs(rules, duty).total) > 1e-9
        ):
            return None
        seated.append(new)
    return seated
