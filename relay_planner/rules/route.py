"""A duty starts where its driver does, and a transfer joins any two of its cities that differ."""

from collections.abc import Iterator

from relay_planner.language import marked, tr
from relay_planner.rules.duty import DutyFacts
from relay_planner.rules.rule import Rule
from relay_planner.rules.violations import Breach, Violation, describe, violation


def _check(_: object, duty: DutyFacts) -> Iterator[Violation]:
    for step in duty.steps:
        city = step.before.destination if step.before else duty.driver.start_city
        if city != step.leg.origin and not step.transfer:
            message = tr(
                "Driver {driver} is in {city}, so cannot board {leg}.",
                driver=duty.driver.id,
                city=city,
                leg=describe(step.leg),
            )
            yield violation(Breach.WRONG_CITY, message, duty.driver, step.leg)
    if (city := duty.steps[-1].leg.destination) != duty.end_city and not duty.closing:
        text = marked("Driver {driver} has no transfer from {origin} to {destination}, where he is to end.")
        message = tr(text, driver=duty.driver.id, origin=city, destination=duty.end_city)
        yield violation(Breach.WRONG_CITY, message, duty.driver)


RULE = Rule(check_duty=_check)
