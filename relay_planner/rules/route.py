"""A duty starts where its driver does, and each leg starts where the one before it ended."""

from collections.abc import Iterator

from relay_planner.language import tr
from relay_planner.rules.duty import DutyFacts
from relay_planner.rules.rule import Rule
from relay_planner.rules.violations import Breach, Violation, describe, violation


def _check(_: object, duty: DutyFacts) -> Iterator[Violation]:
    for step in duty.steps:
        city = step.before.destination if step.before else duty.driver.start_city
        if city != step.leg.origin:
            message = tr(
                "Driver {driver} is in {city}, so cannot board {leg}.",
                driver=duty.driver.id,
                city=city,
                leg=describe(step.leg),
            )
            yield violation(Breach.WRONG_CITY, message, duty.driver, step.leg)


RULE = Rule(check_duty=_check)
