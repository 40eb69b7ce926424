"""In a city that is closed to relays, drivers board and leave only at the ends of a trip."""

from collections.abc import Container, Iterable, Iterator

from relay_planner.language import marked, tr
from relay_planner.rules.duty import DutyFacts
from relay_planner.rules.rule import Rule
from relay_planner.rules.violations import Breach, Violation, violation
from relay_planner.values.leg import Leg


def may_board(leg: Leg, closed: Container[str]) -> bool:
    return leg.index == 0 or leg.origin not in closed


def may_leave(leg: Leg, closed: Container[str]) -> bool:
    return leg.is_last or leg.destination not in closed


def stretches_of(legs: Iterable[Leg], closed: Container[str]) -> list[list[Leg]]:
    """The legs of trips, in groups that nobody can join or leave within."""
    stretches: list[list[Leg]] = []
    for leg in legs:
        if may_board(leg, closed) or not stretches:
            stretches.append([])
        stretches[-1].append(leg)
    return stretches


def _check(_: object, duty: DutyFacts) -> Iterator[Violation]:
    for step, following in zip(duty.steps, (*duty.steps[1:], None), strict=True):
        leg, faults = step.leg, []
        if not step.is_stay and not may_board(leg, duty.closed):
            faults.append(
                (
                    marked("Driver {driver} boards trip {trip} in {city}, which is closed to relays."),
                    leg.origin,
                )
            )
        if not (following and following.is_stay) and not may_leave(leg, duty.closed):
            faults.append(
                (
                    marked("Driver {driver} leaves trip {trip} in {city}, which is closed to relays."),
                    leg.destination,
                )
            )
        for text, city in faults:
            message = tr(text, driver=duty.driver.id, trip=leg.trip, city=city)
            yield violation(Breach.CLOSED_CITY, message, duty.driver, leg)


RULE = Rule(check_duty=_check)
