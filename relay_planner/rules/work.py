"""Work is the span less unpaid time, plus what the night adds. Overtime is the work beyond a regular day."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from relay_planner.language import marked, tr
from relay_planner.rules.duty import DutyTotals
from relay_planner.rules.meal import MealParameters, most_unpaid, needs_meal, unpaid_in
from relay_planner.rules.night import NightParameters, night_extra, night_in
from relay_planner.rules.parameters import Group, Unit, parameter
from relay_planner.rules.rule import Rule
from relay_planner.rules.span import SpanParameters, duty_end, duty_start, span_of
from relay_planner.rules.split_duties import SplitParameters, most_unpaid_wait, unpaid_wait
from relay_planner.rules.two_drivers import has_own_limit
from relay_planner.rules.violations import Breach, Cause, Reason, Violation, violation
from relay_planner.values.clock import format_clock, format_duration
from relay_planner.values.leg import Leg


@dataclass(frozen=True, kw_only=True)
class WorkParameters(MealParameters, SpanParameters, NightParameters, SplitParameters):
    regular_minutes: int = parameter(
        480, Unit.MINUTES, Group.WORKING_DAY, marked("Regular day"),
        marked("Work paid at the normal rate."))  # fmt: skip
    max_overtime: int = parameter(
        120, Unit.MINUTES, Group.WORKING_DAY, marked("Most overtime"),
        marked("The most work beyond the regular day."))  # fmt: skip

    @property
    def max_work(self) -> int:
        """In one duty, with all the overtime."""
        return self.regular_minutes + self.max_overtime


class Work(NamedTuple):
    minutes: int
    unpaid: int
    night: int


def work_in(rules: WorkParameters, start: int, end: int, wait: int = 0) -> Work:
    """`wait` is the duty's longest in a city where its driver may rest."""
    return _with_unpaid(rules, start, end, max(unpaid_wait(rules, wait), unpaid_in(rules, end - start)))


def _with_unpaid(rules: WorkParameters, start: int, end: int, unpaid: int) -> Work:
    night = night_in(rules, start, end, unpaid)
    return Work(end - start - unpaid + night_extra(rules, night), unpaid, night)


def overtime_in(rules: WorkParameters, work: int) -> int:
    return max(0, work - rules.regular_minutes)


def undertime_in(rules: WorkParameters, work: int) -> int:
    return max(0, rules.regular_minutes - work)


def in_regular_days(rules: WorkParameters, minutes: float) -> float:
    return minutes / max(1, rules.regular_minutes)


def excess_work(rules: WorkParameters, span: int, crew: int = 1) -> int:
    """By how many minutes an unsplit duty of that span, by day, passes its limits. 0 or less if by none."""
    if crew == 2 and rules.max_span_two_drivers is not None:
        return span - rules.max_span_two_drivers
    over = span - unpaid_in(rules, span) - rules.max_work
    return over if rules.max_span is None else max(over, span - rules.max_span)


def longest_span(rules: WorkParameters, crew: int = 1) -> int:
    """No legal duty is longer. Some shorter spans can be illegal, as when they earn no unpaid meal."""
    with_meal = rules.max_work + most_unpaid(rules)
    longest = max(with_meal * needs_meal(rules, with_meal), rules.max_work + most_unpaid_wait(rules))
    longest = longest if rules.max_span is None else min(longest, rules.max_span)
    return max(longest, rules.max_span_two_drivers or 0) if crew == 2 else longest


def longest_aboard(rules: WorkParameters, crew: int = 1) -> int:
    """The most minutes from a duty's first departure to its last arrival."""
    return longest_span(rules, crew) - span_of(rules, 0)


def too_far(rules: WorkParameters, departure: int, stretch: Sequence[Leg]) -> Reason | None:
    """Why no plan covers a stretch, if every duty that reaches it has left by `departure`."""
    first, last = stretch[0], stretch[-1]
    if (span := span_of(rules, last.arrival - departure)) <= (longest := longest_span(rules, first.crew)):
        return None
    return Cause.TOO_FAR, tr(
        "Whoever could be in {city} by {time} would be at least {span} on duty by "
        "{destination}; nobody may work over {most}.",
        city=first.origin,
        time=format_clock(first.departure),
        span=format_duration(span),
        destination=last.destination,
        most=format_duration(
            longest if longest in (rules.max_span, rules.max_span_two_drivers) else rules.max_work
        ),
    )


def _or_infinite(limit: int | None) -> float:
    return math.inf if limit is None else limit


def _rules_out(rules: WorkParameters, leg: Leg, stretch: Sequence[Leg]) -> Reason | None:
    first, last = stretch[0], stretch[-1]
    start, end = duty_start(rules, first.departure), duty_end(rules, last.arrival)
    span = end - start
    if first.crew == 2 and span <= (rules.max_span_two_drivers or 0):
        return None
    # No unpaid wait lies within a stretch. A longer duty might earn the unpaid meal.
    unpaid = min(span, most_unpaid(rules)) if needs_meal(rules, longest_span(rules)) else 0
    work, _, night = _with_unpaid(rules, start, end, unpaid)
    limit = min(rules.max_work, _or_infinite(rules.max_work_with_night) if night else math.inf)
    if work <= limit and span <= _or_infinite(rules.max_span):
        return None
    if span - unpaid <= rules.max_work and work > limit:
        return Cause.TOO_MUCH_WORK, tr(
            "From {origin} to {destination} it counts as {work} of work, with {night} at night; "
            "nobody may then work over {most}.",
            origin=first.origin,
            destination=last.destination,
            work=format_duration(work),
            night=format_duration(night),
            most=format_duration(int(limit)),
        )
    text = (
        marked("It needs {needs} on duty; nobody may work over {most}.")
        if first is last
        else marked(
            "With no relay city between {origin} and {destination}, it needs {needs} on duty; "
            "nobody may work over {most}."
        )
    )
    longest = rules.max_work if work > limit else rules.max_span or 0
    if first.crew == 2:
        longest = max(longest, rules.max_span_two_drivers or 0)
    needs, most = format_duration(span), format_duration(longest)
    return Cause.TOO_MUCH_WORK, tr(
        text, origin=first.origin, destination=last.destination, needs=needs, most=most
    )


def _check(rules: WorkParameters, duty: DutyTotals) -> Iterator[Violation]:
    if duty.work > rules.max_work and not has_own_limit(rules, duty):
        message = tr(
            "Driver {driver} works {work}; the limit with overtime is {most}.",
            driver=duty.driver.id,
            work=format_duration(duty.work),
            most=format_duration(rules.max_work),
        )
        yield violation(Breach.MAX_OVERTIME, message, duty.driver)


_ALONE = marked("A duty from {origin} to {destination} alone would pass the limit of overtime.")
RULE = Rule(
    parameters=WorkParameters,
    check_totals=_check,
    rules_out=_rules_out,
    too_much_for_one={Breach.MAX_OVERTIME: _ALONE},
    hindrances={Breach.MAX_OVERTIME: marked("{drivers} would work over {most}")},
    limits={Breach.MAX_OVERTIME: lambda rules: rules.max_work},
)
