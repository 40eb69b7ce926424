"""Whoever drives a trip, or is its second driver, has all the skills that it needs. Anybody may ride."""

from collections.abc import Iterator

from relay_planner.language import marked, tr
from relay_planner.rules.duty import DutyFacts
from relay_planner.rules.rule import Rule
from relay_planner.rules.violations import Breach, Violation, violation
from relay_planner.values.leg import Leg
from relay_planner.values.plan import Role
from relay_planner.values.records import Driver


def is_skilled(driver: Driver, leg: Leg) -> bool:
    return leg.needs.issubset(driver.skills)


def _check(_: object, duty: DutyFacts) -> Iterator[Violation]:
    told = set()
    for step in duty.steps:
        if step.role is not Role.RIDE and not is_skilled(duty.driver, step.leg) and step.leg.trip not in told:
            told.add(step.leg.trip)
            message = tr(
                "Driver {driver} lacks a skill that trip {trip} needs: {skills}.",
                driver=duty.driver.id,
                trip=step.leg.trip,
                skills=", ".join(sorted(step.leg.needs.difference(duty.driver.skills))),
            )
            yield violation(Breach.SKILLS, message, duty.driver, step.leg)


RULE = Rule(check_duty=_check, hindrances={Breach.SKILLS: marked("{drivers} without the skills")})
