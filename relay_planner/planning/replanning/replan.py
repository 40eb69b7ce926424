"""Solves the rest of the day, and changes a duty only where that is worth its price."""

import math
import threading
import time
from collections.abc import Sequence
from dataclasses import dataclass, replace

from relay_planner.checking.checker import Checker, check
from relay_planner.checking.report import Timeline
from relay_planner.language import tr
from relay_planner.model.problem import Problem
from relay_planner.planning.manual_edits.moves import duties_of
from relay_planner.planning.replanning.events import Event, apply_events
from relay_planner.planning.replanning.messages import Message, write_messages
from relay_planner.planning.replanning.past import Past, find_past, keeping
from relay_planner.planning.sharing import share_out
from relay_planner.planning.time_limit import seconds_left
from relay_planner.rules.violations import Breach
from relay_planner.solver.options import Options
from relay_planner.solver.result import Result
from relay_planner.solver.steering import Steering
from relay_planner.solver.supervisor import cores, solve_with
from relay_planner.values.clock import format_clock
from relay_planner.values.faults import Fault, InputError
from relay_planner.values.plan import Plan
from relay_planner.values.records import Driver

DEFAULT_CHANGE_PRICE = 300.0
DEFAULT_SECONDS = 4.0
#: The search ends this close to the least of cost and prices together.
_GAP = 0.0002
#: A past with one of these cannot have happened.
_IMPOSSIBLE = (
    Breach.UNKNOWN_DRIVER,
    Breach.TWO_DUTIES,
    Breach.TWO_DRIVERS,
    Breach.RIDE_UNCOVERED,
    Breach.MAX_RIDERS,
    Breach.WRONG_CITY,
    Breach.MAX_HOLD,
    Breach.DELAY_SPREADS,
    Breach.MISSED_CONNECTION,
)


@dataclass(frozen=True, slots=True)
class Replanned:
    #: Of the problem after the events. It has no bounds, since those would hold only with this past.
    result: Result
    #: The drivers whose legs, roles or endings are not what they were.
    changed: tuple[str, ...]
    #: The most urgent first.
    messages: tuple[Message, ...]


def replan(
    problem: Problem,
    plan: Plan,
    now: int,
    events: Sequence[Event] = (),
    *,
    edited: Problem | None = None,
    change_price: float = DEFAULT_CHANGE_PRICE,
    warning: int = 0,
    time_limit: float = DEFAULT_SECONDS,
    stop: threading.Event | None = None,
) -> Replanned:
    """Covers the most legs from the minute `now`, at least cost plus `change_price` for each duty changed.

    `plan` was made for `problem`, and the events befall `edited` if that is given. Nobody is called in
    with less than `warning` minutes. A duty that has already broken a rule is reported, and ends.
    """
    started = time.monotonic()
    if not 0 <= change_price <= 10_000_000:
        raise InputError(
            tr("the price of a change must lie between 0 and 10,000,000, not {price:g}", price=change_price)
        )
    if warning < 0:
        raise InputError(tr("the warning must be 0 minutes or more, not {minutes}", minutes=warning))
    before = check(problem, plan)
    after = apply_events(edited or problem, plan, now, events)
    past = find_past(after, plan, now)
    checker = Checker(after)
    so_far = checker.check(past.plan)
    if impossible := [v for v in so_far.violations if v.rule in _IMPOSSIBLE]:
        raise InputError(Fault(tr("before {time}", time=format_clock(now)), v.message) for v in impossible)
    kept = _still_legal(checker, plan, past)
    intact, working = {duty.driver for duty in kept.duties}, {t.driver.id for t in before.timelines}
    after = replace(after, pins=tuple(p for p in after.pins if p.driver in intact or p.driver not in working))
    steering = replace(
        keeping(past, after, before, so_far, now, warning),
        kept=kept,
        change_price=change_price,
        duty_prices={d.id: change_price for d in after.drivers if d.id not in working},
    )
    seconds = seconds_left(time_limit, time.monotonic() - started)
    found = solve_with(
        after, Options(time_limit=seconds, gap=_GAP, threads=cores(), steering=steering), stop=stop
    )
    # A solve that is stopped at once has no plan, not even the past.
    new = _familiar(found, plan, steering) if found.plan.duties else past.plan
    lost = dict.fromkeys(pin.driver for pin in (edited or problem).pins if pin not in after.pins)
    result = Result(
        problem=after,
        plan=new,
        report=check(after, new),
        seconds=time.monotonic() - started,
        notices=(
            *found.notices,
            *(
                tr("Driver {driver} is no longer pinned, since his duty cannot stay as it was.", driver=name)
                for name in lost
            ),
        ),
    )
    was, is_now = ({duty.driver: duty for duty in each.duties if duty.legs} for each in (plan, new))
    changed = tuple(d.id for d in after.drivers if was.get(d.id) != is_now.get(d.id))
    return Replanned(result, changed, tuple(write_messages(before, result.report, now)))


def _still_legal(checker: Checker, plan: Plan, past: Past) -> Plan:
    """The duties that could stay. One that holds a coach too long is set aside before the rest are judged."""
    kept = {duty.driver: duty for duty in plan.duties if duty.legs}
    begun = {duty.driver: duty for duty in past.plan.duties}
    while True:
        violations = [
            v for v in checker.check(Plan(tuple((begun | kept).values()))).violations if v.driver in kept
        ]
        first = [v for v in violations if v.rule in (Breach.MAX_HOLD, Breach.UNKNOWN_LEG)] or violations
        if not first:
            return Plan(tuple(kept.values()))
        for violation in first:
            kept.pop(violation.driver or "", None)


def _familiar(found: Result, old: Plan, steering: Steering) -> Plan:
    """The solver pools equal drivers. Each gets back his own duty, or else the one most like it."""
    bound = {duty.driver for duty in steering.past.duties} | {pin.driver for pin in found.problem.pins}
    was, now = duties_of(old), duties_of(found.plan)

    def regret(driver: Driver, duty: Timeline | None) -> float:
        own, offered = was.get(driver.id, ()), now[duty.driver.id] if duty else ()
        if duty and own != offered and duty.start < steering.not_before[driver.id]:
            return math.inf
        return 0.0 if own == offered else 10_000.0 + len(set(own) ^ set(offered))

    free = (driver for driver in found.problem.drivers if driver.id not in bound)
    return share_out(found.plan, found.report, free, regret)
