"""Chooses where duties end, for those who change a plan without a solve."""

from collections import defaultdict
from collections.abc import Container, Mapping
from dataclasses import replace

from relay_planner.checking.duty import best_ending
from relay_planner.checking.report import Crew
from relay_planner.model.conditions import Conditions
from relay_planner.values.leg import LegKey
from relay_planner.values.plan import Duty, Plan


def with_best_endings(
    conditions: Conditions, crews: Mapping[LegKey, Crew], plan: Plan, drivers: Container[str]
) -> Plan:
    """Each of `drivers` gets the closing transfer, or none, that suits his duty best."""
    known = {driver.id: driver for driver in conditions.problem.drivers if driver.id in drivers}

    def ended(duty: Duty) -> Duty:
        aboard = [(crews[i.trip, i.leg], i.role) for i in duty.legs if (i.trip, i.leg) in crews]
        if duty.driver not in known or not aboard:
            return duty
        steps = conditions.extended(known[duty.driver], (), ((crew.leg, role) for crew, role in aboard))
        delays = defaultdict(int, {crew.leg.key: crew.delay for crew, _ in aboard})
        best = best_ending(conditions, known[duty.driver], steps, delays)
        return replace(duty, ends_at=best.end_city if best.closing else None)

    return (
        Plan(tuple(ended(d) if d.driver in known else d for d in plan.duties))
        if conditions.has_transfers
        else plan
    )
