"""When a roster starts, and what the user should know before it is planned."""

import datetime
from collections.abc import Iterator

from relay_planner.language import tr
from relay_planner.model.problem import Problem
from relay_planner.model.roster import MOST_DAYS
from relay_planner.values.dates import format_date, format_day, next_monday
from relay_planner.values.faults import Fault, InputError
from relay_planner.values.records import WEEKDAYS

#: Leaves room for the longest roster, and for the days that its planner looks ahead to.
_LATEST = datetime.date.max - datetime.timedelta(3 * MOST_DAYS)


def usual_start(problem: Problem) -> datetime.date:
    return problem.date or next_monday(datetime.date.today())


def require_room(start: datetime.date) -> None:
    if start > _LATEST:
        raise InputError(tr("{date} is too far ahead", date=format_day(start)))


def require_absences_read(problem: Problem) -> None:
    """A file opens with a mistyped list as a note, but a roster would then have him work on his leave."""
    faults = [
        Fault(
            tr("driver “{name}”", name=driver.id),
            tr("“{key}” could not be read, so he might be given duties on those days. Correct it", key=key),
        )
        for driver in problem.drivers
        for key in ("days_off", "leave")
        if isinstance(note := driver.extra.get(key), list | dict) and note and not getattr(driver, key)
    ]
    if faults:
        raise InputError(faults)


def one_date_caution(date: datetime.date) -> str:
    return tr(
        "Only the trips of {date} were imported, so other days may "
        "lack trips or have too many. Import the timetable for a whole week.",
        date=format_date(date, year=True),
    )


def cautions(problem: Problem, start: datetime.date, days: int) -> Iterator[str]:
    if problem.only_on and (days > 1 or start != problem.only_on):
        yield one_date_caution(problem.only_on)
    if problem.date and problem.date != start and any(driver.earlier for driver in problem.drivers):
        yield tr(
            "The drivers' places and rest are those of {date}. They are taken as they stand for {start}.",
            date=format_date(problem.date, year=True),
            start=format_date(start, year=True),
        )


def date_on(problem: Problem, weekday: str | None) -> datetime.date:
    """The likeliest date of a plan for that weekday, or for any."""
    since = min(problem.date or problem.only_on or datetime.date.today(), _LATEST)
    return since + datetime.timedelta((WEEKDAYS.index(weekday) - since.weekday()) % 7 if weekday else 0)
