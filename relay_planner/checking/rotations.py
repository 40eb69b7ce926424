"""Judges rotations, as one week of a roster that has a driver for each of their weeks.

Each of those drivers has the weeks before his own as earlier duties, so every rule is judged round the cycle.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

from relay_planner.checking.carrying import after_duty, carry_driver
from relay_planner.checking.duty import measure_duty
from relay_planner.checking.report import Uncovered
from relay_planner.checking.roster import check_dates
from relay_planner.checking.roster_report import DriverRoster, RosterReport
from relay_planner.language import marked, tr
from relay_planner.model.conditions import Conditions
from relay_planner.model.dating import Dating, moved_leg
from relay_planner.model.problem import Problem
from relay_planner.model.roster import Roster, later
from relay_planner.model.rotation import (
    WEEK_DAYS,
    Rotation,
    for_rotations,
    monday_of,
    ordinary_week,
    rotation_kinds,
)
from relay_planner.model.validation import validate
from relay_planner.rules.violations import Breach, Violation
from relay_planner.values.clock import DAY
from relay_planner.values.faults import unknown
from relay_planner.values.plan import Duty
from relay_planner.values.records import Driver
from relay_planner.values.zones import STEADY

#: No rule looks further back than this many weeks, but for a run of duties that is too long already.
_MEMORY = 5


@dataclass(frozen=True, slots=True)
class RotationReport:
    """The verdict on rotations, and all that follows from them. Costs are those of one week."""

    problem: Problem = field(repr=False)
    #: With a code for each duty.
    rotations: tuple[Rotation, ...]
    #: Monday to Sunday, with a driver for each week of each rotation.
    week: RosterReport = field(repr=False)
    #: By rotation, those drivers in the order of its weeks.
    weeks: tuple[tuple[DriverRoster, ...], ...] = field(repr=False)
    dating: Dating = field(repr=False, compare=False)
    #: Those of a rotation as a whole.
    own_violations: tuple[Violation, ...] = ()

    @property
    def violations(self) -> list[tuple[int | None, Violation]]:
        """Each with its weekday, from 0 for Monday, if it has one."""
        dated = ((date.weekday(), violation) for date, violation in self.week.violations)
        return [*((None, violation) for violation in self.own_violations), *dated]

    @property
    def uncovered(self) -> list[tuple[int, Uncovered]]:
        return [(date.weekday(), leg) for date, leg in self.week.uncovered]

    @property
    def cost(self) -> float:
        return self.week.cost

    @property
    def legal(self) -> bool:
        return self.week.legal and not self.own_violations

    @property
    def head_count(self) -> int:
        return sum(rotation.weeks for rotation in self.rotations)


def check_rotations(
    problem: Problem, rotations: Sequence[Rotation], before: RotationReport | None = None
) -> RotationReport:
    """Raises InputError if the problem has faults. The report from `before` an edit saves time."""
    if not before or before.problem != problem:
        validate(problem)
        before = None
    timetable, running = for_rotations(problem), ordinary_week(problem)
    conditions = Conditions(replace(timetable, date=None))
    dating = Dating(timetable, running, (), is_cyclic=True)
    violations, drivers, duties = list[Violation](), list[list[Driver]](), list[Duty]()
    counts = Counter[str]()
    for rotation in rotations:
        violations += _own_violations(problem, dating, rotation)
        names = [f"{rotation.home} {counts[rotation.home] + week}" for week in range(1, rotation.weeks + 1)]
        counts[rotation.home] += rotation.weeks
        by_date = _by_date(dating, rotation)
        drivers.append(list(_drivers(conditions, dating, rotation, names, by_date)))
        for date, own in by_date.items():
            number = date // WEEK_DAYS
            duties += (replace(later(duty, -number * WEEK_DAYS), driver=names[number]) for duty in own)
    timetable = replace(timetable, drivers=tuple(driver for each in drivers for driver in each))
    roster = Roster(timetable, monday_of(problem), days=WEEK_DAYS, duties=tuple(duties))
    dating = Dating(timetable, running, duties, is_cyclic=True)
    known = before.week if before and before.week.roster.problem == timetable else None
    week = check_dates(roster, dating, known, is_cyclic=True)
    rows = iter(week.drivers)
    weeks = tuple(tuple(next(rows) for _ in each) for each in drivers)
    coded = tuple(
        with_duties(r, week.roster.duties, dating, each) for r, each in zip(rotations, weeks, strict=True)
    )
    return RotationReport(
        problem, coded if not violations else tuple(rotations), week, weeks, dating, tuple(violations)
    )


def with_duties(
    rotation: Rotation, duties: Sequence[Duty], dating: Dating, weeks: Sequence[DriverRoster]
) -> Rotation:
    """The rotation whose weeks' drivers have those duties."""
    number = {one.driver.id: week for week, one in enumerate(weeks)}
    own = (later(duty, number[duty.driver] * WEEK_DAYS) for duty in duties if duty.driver in number)
    ordered = sorted(own, key=dating.departure)
    return replace(rotation, duties=tuple(replace(duty, driver="") for duty in ordered))


def _by_date(dating: Dating, rotation: Rotation) -> dict[int, list[Duty]]:
    """A date outside the cycle is taken round it."""
    by_date, length = defaultdict(list), rotation.weeks * WEEK_DAYS
    for duty in sorted((duty for duty in rotation.duties if duty.legs), key=dating.departure):
        date = dating.departure(duty) // DAY
        by_date[date % length].append(later(duty, date % length - date))
    return by_date


def _end_of(dating: Dating, duty: Duty) -> str | None:
    last = dating.legs.get((duty.legs[-1].trip, duty.legs[-1].leg))
    return duty.ends_at or (last.destination if last else None)


def _drivers(
    conditions: Conditions,
    dating: Dating,
    rotation: Rotation,
    names: Sequence[str],
    by_date: dict[int, list[Duty]],
) -> Iterator[Driver]:
    """Each as he is on the Monday morning of his week."""
    length, driver = rotation.weeks * WEEK_DAYS, rotation.kind
    rules = conditions.rules_of(driver)
    # He sets out from the end of a duty that ends at home, long enough ago.
    homes = [date for date, own in by_date.items() if _end_of(dating, own[-1]) == rotation.home]
    first = -_MEMORY * WEEK_DAYS
    if homes or by_date:
        first -= min((first - 1 - date) % length for date in homes or by_date)
        driver = replace(driver, starts_at=_end_of(dating, by_date[(first - 1) % length][-1]))
    for date in range(first, length):
        if date >= 0 and date % WEEK_DAYS == 0:
            yield replace(driver, id=names[date // WEEK_DAYS])
        for duty in by_date.get(date % length, ()):
            known = ((i, dating.legs.get((i.trip, i.leg)), i.day - date % length) for i in duty.legs)
            legs = [
                (moved_leg(leg, days, dating.trip_name(i.trip, days)), i.role)
                for i, leg, days in known
                if leg
            ]
            if steps := conditions.extended(driver, (), legs):
                facts = measure_duty(conditions, driver, steps, defaultdict(int), duty.ends_at)
                driver = after_duty(conditions.problem, driver, facts)
        driver = carry_driver(rules, driver, 1, STEADY)


def _own_violations(problem: Problem, dating: Dating, rotation: Rotation) -> Iterator[Violation]:
    def broken(text: str, **values: object) -> Violation:
        return Violation(Breach.ROTATION, tr(text, city=rotation.home, **values))

    cities = [city.name for city in problem.cities]
    if rotation.home not in cities:
        yield broken(marked("A rotation has an {cause}"), cause=unknown(tr("city"), rotation.home, cities))
    elif rotation.kind not in rotation_kinds(problem):
        bases = {city.name for city in problem.cities if city.base}
        yield broken(
            marked("The rotation of {city} has its home in a city that is not a base.")
            if bases and rotation.home not in bases
            else marked("No driver has the home, contract and skills of the rotation of {city}.")
        )
    duties = [duty for duty in rotation.duties if duty.legs]
    if all(_end_of(dating, duty) != rotation.home for duty in duties):
        yield broken(marked("No duty of the rotation of {city} ends at home."))
    times = list(map(dating.departure, duties))
    if times != sorted(times) or any(not 0 <= time < rotation.weeks * WEEK_DAYS * DAY for time in times):
        text = marked(
            "The duties of the rotation of {city} are not in order of time, from day 0 to day {last}."
        )
        yield broken(text, last=rotation.weeks * WEEK_DAYS - 1)
