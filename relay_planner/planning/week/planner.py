"""Plans the days in order, each steered by the days after it, and goes back where one cannot be covered."""

import datetime
import threading
import time
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace

from relay_planner.checking.carrying import carry, written_out
from relay_planner.checking.checker import check
from relay_planner.checking.roster import check_roster
from relay_planner.checking.roster_report import RosterDay, RosterReport
from relay_planner.language import marked, tr, tr_count
from relay_planner.model.problem import Problem
from relay_planner.model.roster import MOST_DAYS, Roster
from relay_planner.model.validation import validate
from relay_planner.planning.week.balancing import even_out
from relay_planner.planning.week.needs import find_needs, with_needs, with_stand_ins
from relay_planner.planning.week.outlooks import LookAhead
from relay_planner.planning.week.result import WeekError, WeekProgress, WeekResult
from relay_planner.planning.week.starting import require_absences_read
from relay_planner.planning.week.trading import trade_days
from relay_planner.rules.nights_away import nights_left
from relay_planner.solver.calls import call
from relay_planner.solver.kernels.compiling import SMALL_LEGS, compile_all, is_cached
from relay_planner.solver.options import DEFAULT_TIME_LIMIT, Options
from relay_planner.solver.result import Result, SolverError, StoppedBy
from relay_planner.solver.steering import Need, Steering
from relay_planner.solver.supervisor import cores, one_process, solve_with
from relay_planner.values.faults import InputError
from relay_planner.values.plan import Plan
from relay_planner.values.records import Driver

#: A day's solve ends this close to its own bound. The outlooks are rougher than that.
_GAP = 0.004
#: The part of the time left that is held back for days that go wrong.
_RESERVE = 0.3
#: How many days back a shortage is traced.
_DEEPEST = 3
#: A solve needs about this long to find a good plan.
_LEAST_SECONDS = 0.7
#: Until it has one it may take this many shares, since a poor day spoils all the days after it.
_MOST_SHARES = 3


@dataclass(frozen=True, slots=True)
class _DayTargets:
    """What has been learnt about one day from the days after it."""

    needs: tuple[Need, ...] = ()
    is_pressed: bool = False


def default_seconds(problem: Problem, days: int) -> float:
    return float(max(DEFAULT_TIME_LIMIT - 5, round(days * min(max(7.5, problem.leg_count / 30), 240))))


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
) -> WeekResult:
    """A roster for the whole timetable `problem`. Days that a stop leaves unplanned have no duties.

    Without `look_ahead` each day is solved for itself. `iterations` limits each solve of a day. The errors
    are those of `solve`, and once a day is finished a SolverError is a WeekError.
    """
    if not 1 <= days <= MOST_DAYS:
        raise InputError(
            tr("the number of days must be from 1 to {most}, not {days}", most=MOST_DAYS, days=days)
        )
    threads = cores() if threads is None else threads
    options = Options(
        time_limit=time_limit, gap=_GAP, iterations=iterations, threads=threads, seed=seed, solver=solver
    )
    validate(problem)
    require_absences_read(problem)
    planner = _Planner(written_out(replace(problem, date=start)), start, days, options, on_progress, stop)
    planner.prepare()

    def checked(plans: list[Plan]) -> RosterReport:
        return check_roster(Roster(problem, start, (*plans, *[Plan()] * days)[:days]))

    try:
        with one_process():
            while len(planner.days) < days and not planner.stop.is_set():
                planner.add_day(look_ahead)
            if look_ahead:
                planner.see_home()
    except SolverError as error:
        if not planner.days:
            raise
        kept = tr_count(
            "{count:,} finished day is kept.",
            "{count:,} finished days are kept.",
            min(days, len(planner.days)),
        )
        week = WeekResult(checked([day.plan for day in planner.days]), None, planner.seconds)
        raise WeekError(f"{error} {kept}", week) from error
    report = checked(planner.evened() if look_ahead and planner.days else [day.plan for day in planner.days])
    if planner.stop.is_set():
        # The notice of the day that was cut short would pass for the whole week's.
        return WeekResult(report, StoppedBy.USER, planner.seconds)
    return WeekResult(report, planner.ending, planner.seconds, tuple(planner.notices))


def _flaws(days: Iterable[RosterDay]) -> tuple[int, int]:
    reports = [day.report for day in days]
    return sum(len(r.violations) for r in reports), sum(len(r.uncovered) for r in reports)


def _stranded(day: RosterDay) -> list[Driver]:
    """Those who pass the limit on nights away tonight, and had not passed it before."""
    drivers = (night.driver for night in day.report.overnights)
    return [driver for driver in drivers if nights_left(day.problem.rules, driver.nights_away) == 0]


class _Planner:
    def __init__(
        self,
        timetable: Problem,
        start: datetime.date,
        count: int,
        options: Options,
        on_progress: Callable[[WeekProgress], None] | None,
        stop: threading.Event | None,
    ) -> None:
        self._timetable, self._start, self._count = timetable, start, count
        self._options, self._on_progress = options, on_progress
        self._began = time.monotonic()
        self._look_ahead = LookAhead(timetable)
        self._targets: list[_DayTargets] = []
        #: The legs that stand-ins did not cover either, so that nothing is tried for them again.
        self._hopeless: set[tuple[str, int]] = set()
        self.stop = stop or threading.Event()
        self.days: list[RosterDay] = []
        self.notices: dict[str, None] = {}
        self.ending = StoppedBy.GAP

    @property
    def seconds(self) -> float:
        return time.monotonic() - self._began

    def prepare(self) -> None:
        """The first solve after installing would otherwise spend its share of the time on compiling."""
        if not is_cached() and self._timetable.leg_count > SMALL_LEGS:
            self._tell(tr("Preparing the solver"))
            call(compile_all, stop=self.stop, seconds=self._options.time_limit / 2)

    def add_day(self, look_ahead: bool) -> None:
        self._targets.append(_DayTargets())
        self.days.append(self._plan(self.days, self._targets[-1] if look_ahead else None))
        if not look_ahead:
            return
        if (self._is_short() or _stranded(self.days[-1])) and self._has_time():
            targets = [*self._targets[:-1], _DayTargets(is_pressed=True)]
            self._keep(self._again(self.days[:-1], targets), targets)
        self._recall()
        while self._is_short() and self._has_time() and self._supply():
            pass

    def see_home(self) -> None:
        """Tries the day after the last, if it must bring somebody home. That day is not kept."""
        if not self._has_time():
            return
        rules, overnights = self._timetable.rules, self.days[-1].report.overnights
        if any(nights_left(rules, night.driver.nights_away + 1) == 0 for night in overnights):
            self._targets.append(_DayTargets(is_pressed=True))
            self.days.append(self._plan(self.days, self._targets[-1]))
            self._recall()
            del self.days[-1], self._targets[-1]

    def evened(self) -> list[Plan]:
        def may_go_on() -> bool:
            self._tell(tr("Evening out the drivers' hours"))
            return self._has_time()

        return trade_days(self.days, self._look_ahead.first_start, may_go_on)

    def _tell(self, activity: str) -> None:
        if self._on_progress:
            self._on_progress(WeekProgress(self.seconds, activity, len(self.days)))

    def _is_short(self) -> bool:
        return any(uncovered.leg.key not in self._hopeless for uncovered in self.days[-1].report.uncovered)

    def _has_time(self) -> bool:
        return not self.stop.is_set() and self._share() >= _LEAST_SECONDS

    def _share(self) -> float:
        """The seconds for one solve. Each day still to come keeps a share, and so does going back."""
        left = self._options.time_limit - self.seconds
        return max(0.0, left) / (max(0, self._count - len(self.days)) + max(1.0, _RESERVE * self._count))

    def _recall(self) -> None:
        """Where a driver slept before he failed to get home is further from home than it seemed."""
        tried = self.days
        while (stranded := _stranded(tried[-1])) and self._has_time():
            nights = [{night.driver.id: night.city for night in day.report.overnights} for day in tried]
            for back in range(1, min(len(tried), _DEEPEST + 1)):
                places = ((nights[-1 - back].get(d.id, d.home), d.home) for d in stranded)
                if sum(self._look_ahead.learn(city, home, back + 1) for city, home in places):
                    tried = self._again(tried[: -1 - back], self._targets)
                    self._keep(tried, self._targets)
                    break
            else:
                return

    def _supply(self) -> bool:
        """Asks the days before the last to leave it the drivers that it lacks. Says whether that helped."""
        last = len(self.days) - 1
        targets = [*self._targets[:-1], replace(self._targets[-1], is_pressed=True)]
        each = max(1, len(self.days[last].report.uncovered))
        for index in range(last, max(0, last - _DEEPEST), -1):
            day = self.days[index]
            problem, steering = with_stand_ins(
                day.problem, self._steering(day.timetable, day.date, targets[index]), each
            )
            wanted = self._solve(problem, steering, tr("Finding out what day {day} lacks", day=last + 1))
            if index == last and wanted.covers_most:
                self._hopeless |= {uncovered.leg.key for uncovered in wanted.report.uncovered}
            needs = find_needs(self._look_ahead, self.days[index - 1], wanted.report)
            if not needs or not self._has_time():
                break
            targets[index - 1] = replace(targets[index - 1], needs=needs, is_pressed=True)
            if self._keep(self._again(self.days[: index - 1], targets), targets):
                return True
        return False

    def _again(self, before: list[RosterDay], targets: list[_DayTargets]) -> list[RosterDay]:
        """Plans the days that follow `before` once more."""
        days = list(before)
        while len(days) < len(self.days):
            if self.stop.is_set():
                return self.days
            days.append(self._plan(days, targets[len(days)]))
        return days

    def _keep(self, days: list[RosterDay], targets: list[_DayTargets]) -> bool:
        """Only if they have fewer flaws. Those of a day after the roster count last."""
        new, old = ((_flaws(each[: self._count]), _flaws(each[self._count :])) for each in (days, self.days))
        is_better = new < old
        if is_better:
            self.days, self._targets = days, list(targets)
        return is_better

    def _steering(self, timetable: Problem, date: datetime.date, target: _DayTargets) -> Steering:
        steering = self._look_ahead.steering(timetable, date, target.is_pressed)
        return (
            with_needs(self._look_ahead, steering, timetable, date, target.needs)
            if target.needs
            else steering
        )

    def _plan(self, before: list[RosterDay], target: _DayTargets | None) -> RosterDay:
        timetable = carry(before[-1].timetable, before[-1].report) if before else self._timetable
        date = self._start + datetime.timedelta(len(before))
        problem, steering = (
            timetable.on_date(date),
            self._steering(timetable, date, target) if target else None,
        )
        is_new = len(before) == len(self.days)
        activity = (
            marked("Planning day {day} of {days}") if is_new else marked("Planning day {day} of {days} again")
        )
        if len(before) == self._count:
            activity = marked("Checking that the drivers can get home")
        found = self._solve(problem, steering, tr(activity, day=len(before) + 1, days=self._count))
        plan = even_out(found, steering, before) if steering else found.plan
        return RosterDay(date, timetable, problem, plan, check(problem, plan))

    def _solve(self, problem: Problem, steering: Steering | None, activity: str) -> Result:
        share, left = self._share(), max(0.0, self._options.time_limit - self.seconds)
        most = max(share, min(_MOST_SHARES * share, left / 2))
        options = replace(self._options, time_limit=most, improving_limit=share, steering=steering)
        on_progress = (lambda _: self._tell(activity)) if self._on_progress else None
        found = solve_with(problem, options, on_progress, self.stop)
        self.notices |= dict.fromkeys(found.notices)
        if found.stopped_by is StoppedBy.TIME and found.seconds >= most:
            self.notices[tr("There was too little time to plan every day well. Allow more.")] = None
        if found.stopped_by in (StoppedBy.TIME, StoppedBy.ITERATIONS):
            self.ending = found.stopped_by
        return found
