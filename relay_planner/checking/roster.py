"""Judges a roster, by checking each date with the drivers as the dates before it leave them."""

from collections.abc import Container, Iterator
from dataclasses import replace

from relay_planner.checking.carrying import after_duty, next_morning, written_out
from relay_planner.checking.checker import Checker
from relay_planner.checking.codes import with_codes
from relay_planner.checking.crews import find_holds
from relay_planner.checking.driver_rosters import by_driver, spread_of
from relay_planner.checking.duty import measure_duty, overnight_violations
from relay_planner.checking.report import Report
from relay_planner.checking.roster_report import RosterDay, RosterReport
from relay_planner.checking.steps import resolve
from relay_planner.model.dating import Dating
from relay_planner.model.problem import Problem
from relay_planner.model.roster import Roster
from relay_planner.model.validation import validate
from relay_planner.rules.violations import Violation
from relay_planner.values.plan import Plan
from relay_planner.values.records import Driver


def check_roster(roster: Roster, before: RosterReport | None = None) -> RosterReport:
    """Raises InputError if the problem has faults.

    Given the report from `before` an edit, it checks only the dates that the edit reaches.
    """
    if not before or (before.roster.problem, before.roster.start) != (roster.problem, roster.start):
        validate(roster.problem)
        before = None
    return check_dates(roster, roster.dating, before)


def check_dates(
    roster: Roster, dating: Dating, before: RosterReport | None = None, *, is_cyclic: bool = False
) -> RosterReport:
    """For a problem with no faults. A cycle's drivers have all had duties before."""
    known = before.all_days if before else ()
    timetable = known[0].timetable if known else written_out(replace(roster.problem, date=roster.start))
    started = {driver.id for driver in timetable.drivers if is_cyclic}
    days: list[RosterDay] = []
    for date in dating.dates:
        is_alike = before and date < len(known) and (date < roster.days) == (date < before.roster.days)
        old = known[date] if is_alike else None
        day = _check_date(dating, date, timetable, date >= roster.days, old)
        idle = tuple(_idle_violations(day.own_report, started))
        report = (
            replace(day.own_report, violations=day.own_report.violations + idle) if idle else day.own_report
        )
        days.append(day if day.report.violations == report.violations else replace(day, report=report))
        started.update(day.drivers.values())
        is_same = old and old.own_report is day.own_report and date + 1 < len(known)
        timetable = known[date + 1].timetable if is_same else next_morning(timetable, day.evening)
    roster, days = with_codes(roster, dating, days)
    drivers = tuple(by_driver(roster, days))
    own, later = tuple(days[: roster.days]), tuple(days[roster.days :])
    following = _following(later) if later else timetable
    return RosterReport(roster, own, drivers, spread_of(drivers), following, later=later)


def _check_date(
    dating: Dating, date: int, timetable: Problem, is_later: bool, old: RosterDay | None
) -> RosterDay:
    plan, trips = dating.plan(date), dating.trips(date)
    if old and (old.plan, old.problem.trips, old.timetable) == (plan, trips, timetable):
        return replace(old, plan=plan) if _codes(plan) != _codes(old.plan) else old
    assert timetable.date
    problem = replace(timetable.on_date(timetable.date), trips=trips, roster_day=True)
    names = {dating.driver_name(duty.driver, turn): duty.driver for duty, turn in dating.turns(date)}
    if is_later:
        # The nights of a date after the last are the next roster's.
        at_home = (d if d.id in names else replace(d, starts_at=d.home) for d in problem.drivers)
        problem = replace(problem, drivers=tuple(at_home))
    problem = _with_copies(problem, plan, names)
    report = Checker(problem, is_valid=True).check(plan)
    facts = {timeline.driver.id: timeline.facts for timeline in report.timelines}
    evening = {driver.id: driver for driver in timetable.drivers}
    for name, id in names.items():
        if id in evening:
            evening[id] = after_duty(problem, evening[id], facts.get(name))
    return RosterDay(
        timetable.date, timetable, problem, plan, report,
        own_report=report, drivers=names, evening=tuple(evening.values()),
    )  # fmt: skip


def _codes(plan: Plan) -> list[str]:
    return [duty.code for duty in plan.duties]


def _with_copies(problem: Problem, plan: Plan, names: dict[str, str]) -> Problem:
    """With a copy of each driver for each further duty of his, as the duty before leaves him."""
    if all(name == id for name, id in names.items()):
        return problem
    checker, copies = Checker(problem, is_valid=True), {driver.id: [driver] for driver in problem.drivers}
    own = Plan(tuple(replace(duty, driver=names[duty.driver]) for duty in plan.duties))
    conditions, legs = checker.conditions, checker.legs_by_key
    duties = resolve(conditions, own, legs, [])
    _, delays = find_holds(problem.rules, list(legs.values()), duties)
    for id, each in copies.items():
        further = [name for name, real in names.items() if real == id != name]
        worked = [duty for duty in duties if duty.driver.id == id] if further else []
        for index, name in enumerate(further):
            driver = each[-1]
            if index < len(worked):
                steps = conditions.extended(driver, (), ((s.leg, s.role) for s in worked[index].steps))
                facts = measure_duty(conditions, driver, steps, delays, worked[index].ends_at)
                driver = after_duty(problem, driver, facts)
            each.append(replace(driver, id=name))
    return replace(problem, drivers=tuple(driver for each in copies.values() for driver in each))


def _idle_violations(report: Report, started: Container[str]) -> Iterator[Violation]:
    """The nights before a driver's first duty count towards his limit, but do not break it by themselves."""
    for night in report.overnights:
        if night.since is None and night.driver.id in started:
            yield from overnight_violations(report.problem.rules_of(night.driver), night.driver, night.city)


def _following(later: tuple[RosterDay, ...]) -> Problem:
    """The morning of the first date after the roster, with the duties that the roster has from then on."""
    timetable = later[0].timetable
    drivers = {driver.id: driver for driver in timetable.drivers}
    for ahead, day in enumerate(later):
        for then in day.evening:
            if then.id in day.drivers.values():
                drivers[then.id] = _with_later_duties(drivers[then.id], then, ahead)
    return written_out(replace(timetable, drivers=tuple(drivers.values())))


def _with_later_duties(driver: Driver, then: Driver, ahead: int) -> Driver:
    kept = (duty for duty in driver.earlier if duty.days_ago > -ahead)
    new = (replace(duty, days_ago=duty.days_ago - ahead) for duty in then.earlier if duty.days_ago <= 0)
    return replace(driver, starts_at=then.starts_at, nights_away=then.nights_away, earlier=(*kept, *new))
