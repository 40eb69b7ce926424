"""A rotation: a cycle of weeks for one home city. Together, the rotations cover one week for ever."""

import datetime
from dataclasses import KW_ONLY, dataclass, field, replace

from relay_planner.model.holidays import running
from relay_planner.model.problem import Problem
from relay_planner.rules.nights_away import USUAL_NIGHTS
from relay_planner.values.plan import Duty
from relay_planner.values.records import WEEKDAYS, Driver, Trip

WEEK_DAYS = len(WEEKDAYS)
#: Stands for day 0 of a timetable that has no date.
_ANY_MONDAY = datetime.date(2001, 1, 1)


@dataclass(frozen=True, slots=True)
class Rotation:
    """`weeks` drivers work it. Each starts on another of its weeks, and all move on every Monday."""

    home: str
    weeks: int
    #: In order of time, with no driver. Each leg has its `day`, and day 0 is the first week's Monday.
    duties: tuple[Duty, ...] = field(repr=False)
    _: KW_ONLY
    contract: str = ""
    skills: tuple[str, ...] = ()

    @property
    def kind(self) -> Driver:
        return Driver("", self.home, contract=self.contract, skills=tuple(sorted(set(self.skills))))


def kind_of(driver: Driver) -> Driver:
    """A driver with nothing but his home, contract and skills."""
    return Driver("", driver.home, contract=driver.contract, skills=tuple(sorted(set(driver.skills))))


def rotation_kinds(problem: Problem) -> list[Driver]:
    """The homes, contracts and skills that a rotation may have."""
    bases = [city.name for city in problem.cities if city.base]
    kinds = [*map(kind_of, problem.drivers), *(Driver("", base) for base in bases)]
    return [kind for kind in dict.fromkeys(kinds) if not bases or kind.home in bases]


def monday_of(problem: Problem) -> datetime.date:
    """Of the week whose seasonal trips the rotations cover."""
    return problem.date - datetime.timedelta(problem.date.weekday()) if problem.date else _ANY_MONDAY


def ordinary_week(problem: Problem) -> list[tuple[Trip, ...]]:
    """The trips of each weekday, with no holiday. Their dates count only where the problem has a date."""
    monday = monday_of(problem)
    dates = [problem.date and monday + datetime.timedelta(day) for day in range(WEEK_DAYS)]
    return [running(problem.trips, day, date, None) for day, date in zip(WEEKDAYS, dates, strict=True)]


def for_rotations(problem: Problem) -> Problem:
    """Under the rules that a rotation has: no coach is held, and the nights away always have a limit."""

    def nights(most: float | None) -> int:
        return USUAL_NIGHTS if most is None else int(most)

    terms = (
        replace(t, value=nights(t.value)) if t.rule == "max_nights_away" else t for t in problem.contracts
    )
    rules = replace(problem.rules, max_hold=0, max_nights_away=nights(problem.rules.max_nights_away))
    return replace(problem, rules=rules, contracts=tuple(terms), pins=(), holidays=None, time_zone="")


def rotation_basis(problem: Problem) -> tuple[object, ...]:
    """All of a problem that its rotations depend on."""
    rest = replace(for_rotations(problem), name="", drivers=(), trips=(), date=None, only_on=None)
    return rest, ordinary_week(problem), frozenset(rotation_kinds(problem))
