"""What can be wrong with a record's own values, whatever the rest of the problem says."""

from collections.abc import Iterable, Iterator

from relay_planner.language import marked, tr
from relay_planner.rules.catalogue import RULES, rule_named
from relay_planner.values.clock import DAY, MAX_MINUTES, format_clock
from relay_planner.values.dates import format_day
from relay_planner.values.records import ContractTerm, Driver, Leave, Transfer, known_weekday

#: A field's name and what is wrong with it.
Causes = Iterator[tuple[str, str]]

_MOST_DAYS_AHEAD = MAX_MINUTES // DAY
_MOST_DAYS_AGO = 1000
#: A duty's span takes in sign-on, holds and sign-off as well as its legs.
_MOST_EARLIER = 4 * MAX_MINUTES


def identity_causes(field: str, value: str, row: int, seen: dict[str, int], kind: str) -> Causes:
    if not value.strip():
        yield field, tr("the id is missing") if field == "id" else tr("the name is missing")
    elif seen.setdefault(value, row) != row:
        text = (
            marked("duplicate id: {kind} number {number} is also “{value}”")
            if field == "id"
            else marked("duplicate name: {kind} number {number} is also “{value}”")
        )
        yield field, tr(text, kind=kind, number=seen[value] + 1, value=value)


def range_causes(field: str, minutes: int | None, earliest: int) -> Causes:
    if minutes is not None and not earliest <= minutes <= MAX_MINUTES:
        yield (
            field,
            tr(
                "a time must lie between minute {low:,} and {high:,}, not {value:,}",
                low=earliest,
                high=MAX_MINUTES,
                value=minutes,
            ),
        )


def weekday_causes(field: str, days: tuple[str, ...]) -> Causes:
    for day in days:
        try:
            known_weekday(day)
        except ValueError as error:
            yield field, str(error)


def period_causes(field: str, periods: Iterable[Leave]) -> Causes:
    for period in periods:
        if period.last < period.first:
            first, last = format_day(period.first), format_day(period.last)
            yield field, tr("the period ends on {last}, before it starts on {first}", last=last, first=first)


def other_days_causes(driver: Driver) -> Causes:
    for period in driver.leave:
        if period.last < period.first:
            first, last = format_day(period.first), format_day(period.last)
            yield "leave", tr("the leave ends on {last}, before it starts on {first}", last=last, first=first)
    if driver.nights_away < 0:
        yield "nights_away", tr("the nights away cannot be {nights}", nights=driver.nights_away)
    yield from range_causes("usual_from", driver.usual_from, -MAX_MINUTES)
    for number, duty in enumerate(driver.earlier, 1):
        # A roster's last night trips are worked on the dates after it, which are the next one's first.
        if not -_MOST_DAYS_AHEAD <= duty.days_ago <= _MOST_DAYS_AGO:
            cause = tr(
                "days_ago must lie between {low:,} and {high:,}, not {value:,}",
                low=-_MOST_DAYS_AHEAD,
                high=_MOST_DAYS_AGO,
                value=duty.days_ago,
            )
        elif number > 1 and duty.days_ago > driver.earlier[number - 2].days_ago:
            cause = tr("it is older than the one before it; list the oldest first")
        elif max(abs(duty.start), abs(duty.end), duty.work, duty.driving) > _MOST_EARLIER:
            cause = tr("its minutes cannot pass {most:,}", most=_MOST_EARLIER)
        elif duty.end < duty.start:
            cause = tr(
                "it ends at {end}, before it starts at {start}",
                end=format_clock(duty.end),
                start=format_clock(duty.start),
            )
        elif min(duty.driving, duty.work) < 0:
            cause = tr("its driving and work cannot be less than 0")
        else:
            continue
        yield "earlier", tr("earlier duty {number}: {cause}", number=number, cause=cause)


def too_early(reached: int, departure: int) -> str:
    if reached == departure:
        return tr("the leg that ends here at {time} must last at least a minute", time=format_clock(reached))
    return tr(
        "time runs backwards: {time} is before the departure at {departure}; a time on the "
        "next day is {later}",
        time=format_clock(reached),
        departure=format_clock(departure),
        later=format_clock(reached + ((departure - reached) // DAY + 1) * DAY),
    )


def price_causes(field: str, price: float) -> Causes:
    try:
        RULES["cost_ride"].accept(price)
    except ValueError as error:
        yield field, f"{field}: {error}"


def transfer_causes(way: Transfer, seen: dict[tuple[str, str], Transfer]) -> Causes:
    first = seen.setdefault((way.origin, way.destination), way)
    if way.origin and way.origin == way.destination:
        yield "destination", tr("a transfer must lead to another city")
    elif way.minutes is None:
        yield "minutes", tr("the minutes are missing")
    elif not 0 <= way.minutes <= MAX_MINUTES:
        text = marked("the minutes must lie between 0 and {high:,}, not {value:,}")
        yield "minutes", tr(text, high=MAX_MINUTES, value=way.minutes)
    elif (first.minutes, first.cost) != (way.minutes, way.cost):
        yield "minutes", tr("it is given twice, with different minutes or costs")


def contract_causes(term: ContractTerm, seen: dict[tuple[str, str], ContractTerm]) -> Causes:
    if not term.contract.strip():
        yield "contract", tr("the name is missing")
    if not term.rule:
        if term.value is not None:
            yield "rule", tr("the rule is missing")
        return
    try:
        rule = rule_named(term.rule)
    except ValueError as error:
        yield "rule", str(error)
        return
    if rule.is_shared:
        yield "rule", tr("{name} is the same for all drivers, so no contract may set it", name=rule.name)
    elif seen.setdefault((term.contract, term.rule), term).value != term.value:
        yield "rule", tr("{name} is given twice, with different values", name=rule.name)
    try:
        rule.accept(term.value)
    except ValueError as error:
        yield "value", f"{tr('rule {name}', name=rule.name)}: {error}"
