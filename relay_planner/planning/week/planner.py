"""`plan_week`: asks the solver for a roster, around the duties that must stay, and checks it."""

import datetime
import threading
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from relay_planner.checking.carrying import after_duty, written_out
from relay_planner.checking.roster import check_roster
from relay_planner.checking.roster_report import RosterReport
from relay_planner.language import tr
from relay_planner.model.patterns import RestPattern
from relay_planner.model.problem import Problem
from relay_planner.model.roster import MOST_DAYS, Roster, whole_timetable, with_away
from relay_planner.model.rotation import Rotation
from relay_planner.model.validation import validate
from relay_planner.planning.rotations.result import RotationResult
from relay_planner.planning.week.day_by_day import DayByDay
from relay_planner.planning.week.draft import Draft
from relay_planner.planning.week.notices import notices_of
from relay_planner.planning.week.result import WeekProgress, WeekResult
from relay_planner.planning.week.starting import require_absences_read
from relay_planner.rules.violations import Breach
from relay_planner.solver.options import DEFAULT_TIME_LIMIT, Options
from relay_planner.solver.result import SolverError, Status, StoppedBy, confirmed_bounds
from relay_planner.solver.supervisor import cores, solve_with
from relay_planner.solver.tours.finding import ask_for_roster
from relay_planner.solver.tours.jobs import RosterRequest
from relay_planner.values.faults import InputError
from relay_planner.values.plan import Pin
from relay_planner.values.records import Driver, Leave

#: A stage of the search ends this close to its own bound. Repairs cost more than that.
_GAP = 0.005
#: The part of the time for the first day's pins.
_PINS_SHARE = 0.1
#: What checking takes, for each leg of each day.
_CHECKING_SECONDS = 0.0003


def default_seconds(problem: Problem, days: int) -> float:
    return float(max(DEFAULT_TIME_LIMIT - 5, round(min(problem.leg_count * (10 + days) / 100, 1800))))


def plan_week(
    problem: Problem,
    start: datetime.date,
    days: int = 7,
    *,
    time_limit: float = DEFAULT_TIME_LIMIT,
    look_ahead: bool = True,
    iterations: int | None = None,
    threads: int | None = None,
    seed: int = 0,
    solver: str = "auto",
    on_progress: Callable[[WeekProgress], None] | None = None,
    stop: threading.Event | None = None,
    rotations: RotationResult | Sequence[Rotation] = (),
    pattern: RestPattern | str | None = None,
    start_away: bool = False,
) -> WeekResult:
    """A roster for the whole timetable `problem`, from its `rotations` where they are given.

    With `start_away`, drivers are put where the first morning needs them, and the roster's problem says so.
    Without `look_ahead` each day is solved for itself, days that a stop leaves unplanned have no duties, and
    once a day is finished a SolverError is a WeekError. The other errors are those of `solve`.
    """
    if not 1 <= days <= MOST_DAYS:
        raise InputError(
            tr("the number of days must be from 1 to {most}, not {days}", most=MOST_DAYS, days=days)
        )
    threads = cores() if threads is None else threads
    options = Options(
        time_limit=time_limit, gap=_GAP, iterations=iterations, threads=threads, seed=seed, solver=solver
    )
    validate(problem := whole_timetable(problem))
    require_absences_read(problem)
    run, empty = (
        _Run(options, on_progress, stop or threading.Event(), time.monotonic()),
        Roster(problem, start, days=days),
    )
    if not look_ahead:
        return DayByDay(empty, options, run.tell, run.stop).run()
    pattern = RestPattern.named(pattern) if isinstance(pattern, str) else pattern
    request = _request(empty, rotations, pattern)
    return run.plan(empty, run.with_pins(replace(request, may_place=start_away)))


def plan_later_days(
    draft: Draft,
    first: int,
    rotations: RotationResult | None,
    solver: str,
    on_progress: Callable[[WeekProgress], None],
    stop: threading.Event,
) -> WeekResult:
    """The dates before `first` stay, and so do that date's pinned duties. The result has no bound."""
    roster, pins = draft.report.roster, draft.pins.get(first, ())
    pinned, dating = {draft.report.days[first].drivers.get(p.driver, p.driver) for p in pins}, roster.dating
    fixed = [duty for date in range(first) for duty in dating.duties.get(date, ())]
    fixed += (duty for duty in dating.duties.get(first, ()) if duty.driver in pinned)
    standby = tuple(each for each in roster.standby if each.day < first)
    kept = check_roster(replace(roster, duties=tuple(fixed), standby=standby), draft.report)
    request = replace(_request(roster, rotations or (), None), fixed=tuple(fixed), first_day=first)
    drivers = [
        _seen_from_start(*each, first) for each in zip(request.drivers, kept.days[first].evening, strict=True)
    ]
    request = replace(request, drivers=_without_idle(drivers, pins, kept.days[first].date))
    seconds = default_seconds(roster.problem, roster.days - first)
    options = Options(time_limit=seconds, gap=_GAP, threads=cores(), solver=solver)
    return _Run(options, on_progress, stop, time.monotonic()).plan(kept.roster, request, kept)


def _request(
    roster: Roster, rotations: RotationResult | Sequence[Rotation], pattern: RestPattern | None
) -> RosterRequest:
    if isinstance(rotations, RotationResult):
        pattern = pattern or rotations.pattern
        rotations = rotations.rotations
    problem = written_out(replace(roster.problem, date=roster.start))
    return RosterRequest(
        problem=problem,
        days=roster.days,
        rotations=tuple(rotations),
        pattern=pattern or RestPattern(),
        drivers=problem.drivers,
    )


def _without_idle(drivers: Sequence[Driver], pins: Sequence[Pin], date: datetime.date) -> tuple[Driver, ...]:
    """For the solver, those who are pinned to no duty have that date's leave."""
    idle = {pin.driver for pin in pins if pin.whole and not pin.legs}
    return tuple(replace(d, leave=(*d.leave, Leave(date, date))) if d.id in idle else d for d in drivers)


def _seen_from_start(driver: Driver, then: Driver, day: int) -> Driver:
    """Where he is on that day, with his duties so far on the clock of day 0."""
    earlier = tuple(replace(duty, days_ago=duty.days_ago - day) for duty in then.earlier)
    # The solver counts the idle dates since his last duty by itself.
    idle = max(0, min([day, *(duty.days_ago - 1 for duty in then.earlier)]))
    return replace(
        driver, starts_at=then.starts_at, earlier=earlier, nights_away=max(0, then.nights_away - idle)
    )


@dataclass(frozen=True, slots=True)
class _Run:
    options: Options
    on_progress: Callable[[WeekProgress], None] | None
    stop: threading.Event
    began: float

    @property
    def seconds(self) -> float:
        return time.monotonic() - self.began

    def tell(self, activity: str, days_done: int = 0) -> None:
        if self.on_progress:
            self.on_progress(WeekProgress(self.seconds, activity, days_done))

    def with_pins(self, request: RosterRequest) -> RosterRequest:
        """The pinned drivers keep the duties that they get when the first day is solved by itself."""
        day = request.problem.on_own_date()
        if not (day.pins and day.date):
            return replace(request, problem=replace(request.problem, pins=()))
        options = replace(self.options, time_limit=max(3.0, _PINS_SHARE * self.options.time_limit))
        found = solve_with(day, options, lambda _: self.tell(tr("Fitting the pins")), self.stop)
        pinned = {pin.driver for pin in day.pins}
        facts = {each.driver.id: each.facts for each in found.report.timelines if each.driver.id in pinned}
        drivers = [after_duty(day, driver, facts.get(driver.id)) for driver in request.drivers]
        return replace(
            request,
            problem=replace(request.problem, pins=()),
            fixed=tuple(duty for duty in found.plan.duties if duty.driver in pinned),
            drivers=_without_idle(drivers, day.pins, day.date),
        )

    def plan(self, roster: Roster, request: RosterRequest, kept: RosterReport | None = None) -> WeekResult:
        limit = self.options.time_limit
        checking = min(_CHECKING_SECONDS * roster.days * roster.problem.leg_count, limit / 10)
        options = replace(self.options, time_limit=max(0.0, limit - self.seconds - checking))
        found, state = ask_for_roster(request, options, lambda news: self.tell(news.activity), self.stop)
        if found is None:
            return WeekResult(check_roster(roster, kept), StoppedBy.USER, self.seconds)
        self.tell(tr("Checking the roster"), roster.days)
        problem = with_away(roster.problem, found.away) if request.may_place else roster.problem
        standby = roster.standby + tuple(each for each in found.standby if each.day >= request.first_day)
        report = check_roster(replace(roster, problem=problem, duties=found.duties, standby=standby), kept)
        _require_legal(report, request)
        result = WeekResult(
            report,
            found.stopped_by,
            self.seconds,
            (*state.notices, *notices_of(found, request.may_place)),
            lower_bound=confirmed_bounds(report, found.lower_bound, found.uncovered_bound),
            uncovered_bound=found.uncovered_bound,
            away=found.away,
            lacking=found.wanted,
        )
        return replace(result, stopped_by=StoppedBy.PROOF) if result.status is Status.OPTIMAL else result


def _require_legal(report: RosterReport, request: RosterRequest) -> None:
    """No solver can always bring home a driver who starts away, or mend duties that must stay."""
    away = {driver.id for driver in request.drivers if driver.start_city != driver.home}
    for _, fault in () if request.fixed else report.violations:
        if not (fault.rule is Breach.MAX_NIGHTS_AWAY and fault.driver in away):
            raise SolverError(tr("The solver made a plan that breaks a rule. {fault}", fault=fault))
