"""The rules of several days, judged from what a driver carries into this one."""

from collections.abc import Iterable, Iterator, Sequence

from relay_planner.checking.report import Breach, Overnight, Violation
from relay_planner.checking.steps import violation
from relay_planner.language import marked, tr
from relay_planner.rules.catalogue import Rules
from relay_planner.values.clock import DAY, format_duration
from relay_planner.values.records import Driver, EarlierDuty

#: The duties between two weekly rests fit in this, from first start to last end.
LONGEST_RUN = 6 * DAY
WEEK_DAYS = 7


def last_end(earlier: Iterable[EarlierDuty]) -> int | None:
    """When the driver last came off duty, in today's minutes."""
    return max((duty.end - duty.days_ago * DAY for duty in earlier), default=None)


def rested_at(rules: Rules, earlier: Iterable[EarlierDuty]) -> int | None:
    """When his daily rest is over, in today's minutes."""
    end = last_end(earlier)
    return None if end is None else end + rules.min_rest


def since_weekly_rest(rules: Rules, earlier: Sequence[EarlierDuty], start: int) -> Sequence[EarlierDuty]:
    """The earlier duties that no weekly rest parts from a duty that starts at `start` today."""
    if rules.weekly_rest is None:
        return ()
    for count in range(len(earlier), 0, -1):
        end = last_end(earlier[:count])
        if end is not None and start - end >= rules.weekly_rest:
            return earlier[count:]
        start = earlier[count - 1].start - earlier[count - 1].days_ago * DAY
    return earlier


def history_violations(
    rules: Rules, driver: Driver, start: int, end: int, work: int, driving: int
) -> Iterator[Violation]:
    if driver.off:
        yield violation(
            Breach.DAY_OFF, tr("Driver {driver} has a duty on a day off.", driver=driver.id), driver
        )
    first = start
    if (ended := last_end(driver.earlier)) is not None:
        if start - ended < rules.min_rest:
            gap, due = format_duration(abs(start - ended)), format_duration(rules.min_rest)
            text = (
                marked("Driver {driver} rests {gap} between two duties; the daily rest is {due}.")
                if start >= ended
                else marked(
                    "Driver {driver} starts {gap} before his last duty ends; the daily rest is {due}."
                )
            )
            message = tr(text, driver=driver.id, gap=gap, due=due)
            yield violation(Breach.MIN_REST, message, driver)
        for duty in since_weekly_rest(rules, driver.earlier, start):
            first = min(first, duty.start - duty.days_ago * DAY)
        week = [duty for duty in driver.earlier if duty.days_ago < WEEK_DAYS]
        driving += sum(duty.driving for duty in week)
        work += sum(duty.work for duty in week)
    if rules.weekly_rest is not None and end - first > LONGEST_RUN:
        message = tr(
            "Driver {driver} goes {span} without a weekly rest of {rest}; the limit is {most} (six days).",
            driver=driver.id,
            span=format_duration(end - first),
            rest=format_duration(rules.weekly_rest),
            most=format_duration(LONGEST_RUN),
        )
        yield violation(Breach.WEEKLY_REST, message, driver)
    if (most := rules.max_weekly_driving) is not None and driving > most:
        message = tr(
            "Driver {driver} drives {driving} in 7 days; the weekly limit is {most}.",
            driver=driver.id,
            driving=format_duration(driving),
            most=format_duration(most),
        )
        yield violation(Breach.MAX_WEEKLY_DRIVING, message, driver)
    if (most := rules.max_weekly_work) is not None and work > most:
        message = tr(
            "Driver {driver} works {work} in 7 days; the weekly limit is {most}.",
            driver=driver.id,
            work=format_duration(work),
            most=format_duration(most),
        )
        yield violation(Breach.MAX_WEEKLY_WORK, message, driver)


def nights_violations(rules: Rules, overnights: Iterable[Overnight]) -> Iterator[Violation]:
    if (most := rules.max_nights_away) is None:
        return
    for night in overnights:
        if (nights := night.driver.nights_away + 1) > most:
            text = (
                marked("Driver {driver} spends {nights} nights in a row away from home; the limit is {most}.")
                if nights > 1
                else marked(
                    "Driver {driver} spends the night away from home, in {city}; the limit is 0 nights."
                )
            )
            message = tr(text, driver=night.driver.id, nights=nights, most=most, city=night.city)
            yield violation(Breach.MAX_NIGHTS_AWAY, message, night.driver)
