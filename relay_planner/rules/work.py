"""Work is the span less unpaid time. Work beyond the regular day is overtime, which is limited."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from relay_planner.language import marked, tr
from relay_planner.rules.duty import DutyTotals
from relay_planner.rules.meal import MealParameters, most_unpaid, needs_meal, unpaid_in
from relay_planner.rules.parameters import Group, Unit, parameter
from relay_planner.rules.rule import Rule
from relay_planner.rules.span import SpanParameters, span_of
from relay_planner.rules.violations import Breach, Cause, Reason, Violation, violation
from relay_planner.values.clock import format_clock, format_duration
from relay_planner.values.leg import Leg


@dataclass(frozen=True, kw_only=True)
class WorkParameters(MealParameters, SpanParameters):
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


def work_in(rules: WorkParameters, span: int) -> int:
    return span - unpaid_in(rules, span)


def overtime_in(rules: WorkParameters, work: int) -> int:
    return max(0, work - rules.regular_minutes)


def undertime_in(rules: WorkParameters, work: int) -> int:
    return max(0, rules.regular_minutes - work)


def in_regular_days(rules: WorkParameters, minutes: float) -> float:
    return minutes / max(1, rules.regular_minutes)


def excess_work(rules: WorkParameters, span: int) -> int:
    """By how many minutes a duty of that span passes the limit. It is 0 or less if it keeps the limit."""
    return work_in(rules, span) - rules.max_work


def longest_span(rules: WorkParameters) -> int:
    """No legal duty is longer. Some shorter spans can be illegal, because they earn no unpaid meal."""
    with_meal = rules.max_work + most_unpaid(rules)
    return with_meal if needs_meal(rules, with_meal) else rules.max_work


def longest_aboard(rules: WorkParameters) -> int:
    """The most minutes from a duty's first departure to its last arrival."""
    return longest_span(rules) - span_of(rules, 0)


def too_far(rules: WorkParameters, departure: int, stretch: Sequence[Leg]) -> Reason | None:
    """Why no plan covers a stretch, if every duty that reaches it has left by `departure`."""
    first, last = stretch[0], stretch[-1]
    if (span := span_of(rules, last.arrival - departure)) <= longest_span(rules):
        return None
    return Cause.TOO_FAR, tr(
        "Whoever could be in {city} by {time} would be at least {span} on duty by "
        "{destination}; nobody may work over {most}.",
        city=first.origin,
        time=format_clock(first.departure),
        span=format_duration(span),
        destination=last.destination,
        most=format_duration(rules.max_work),
    )


def _rules_out(rules: WorkParameters, _: Leg, stretch: Sequence[Leg]) -> Reason | None:
    first, last = stretch[0], stretch[-1]
    if (span := span_of(rules, last.arrival - first.departure)) <= longest_span(rules):
        return None
    text = (
        marked("It needs {needs} on duty; nobody may work over {most}.")
        if first is last
        else marked(
            "With no relay city between {origin} and {destination}, it needs {needs} on duty; "
            "nobody may work over {most}."
        )
    )
    needs, most = format_duration(span), format_duration(rules.max_work)
    return Cause.TOO_MUCH_WORK, tr(
        text, origin=first.origin, destination=last.destination, needs=needs, most=most
    )


def _check(rules: WorkParameters, duty: DutyTotals) -> Iterator[Violation]:
    if duty.work > rules.max_work:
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
)
