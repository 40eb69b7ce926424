"""A day's report as DataFrames, for Python users and the workbooks. `docs/python.md` explains the columns."""

# untranslated file

from collections.abc import Iterator
from itertools import groupby
from typing import Any

import pandas as pd

from relay_planner.checking.report import Report
from relay_planner.model.conditions import Conditions
from relay_planner.reporting.breaks import rests_of
from relay_planner.reporting.frames import frame
from relay_planner.rules.costs import TERMS
from relay_planner.values.leg import Leg

_LEG = "trip leg origin departure destination arrival"
_MINUTES = ["work", "driving", "riding", "overtime", "undertime"]


def _leg(leg: Leg, delay: int = 0) -> tuple[object, ...]:
    return leg.trip, leg.index, leg.origin, leg.departure + delay, leg.destination, leg.arrival + delay


def drivers(report: Report) -> pd.DataFrame:
    """Those with no duty come last."""

    def rows() -> Iterator[tuple[Any, ...]]:
        for t in report.timelines:
            trips = tuple(trip for trip, _ in groupby(s.leg.trip for s in t.segments if s.leg))
            minutes = (getattr(t, name) for name in _MINUTES)
            night = t.end_city if t.overnight else None
            yield t.driver, True, t.start, t.end, *minutes, night, trips, t.costs.total
        conditions, working = Conditions(report.problem), {t.driver.id for t in report.timelines}
        away = {night.driver.id: night.city for night in report.overnights}
        for driver in report.problem.drivers:
            if driver.id not in working:
                cost = conditions.idle_costs(driver).total
                yield driver, False, None, None, *[0] * len(_MINUTES), away.get(driver.id), (), cost

    columns = f"driver name home on_duty start end {' '.join(_MINUTES)} overnight_in trips cost"
    return frame(columns, ((d.id, d.name, d.home, *rest) for d, *rest in rows()))


def homes(report: Report) -> pd.DataFrame:
    sums = {name: (name, "sum") for name in (*_MINUTES, "cost")}
    counts = {
        "drivers": ("driver", "size"),
        "working": ("on_duty", "sum"),
        "overnights": ("overnight_in", "count"),
    }
    return drivers(report).groupby("home", as_index=False).agg(**counts, **sums)


def segments(report: Report) -> pd.DataFrame:
    rows = (
        (t.driver.id, s.activity.value, s.start, s.end, s.city, *(s.leg.key if s.leg else (None, None)),
         s.is_break, s.is_meal)
        for t in report.timelines
        for s in t.segments
    )  # fmt: skip
    return frame("driver activity start end city trip leg is_break is_meal", rows)


def breaks(report: Report) -> pd.DataFrame:
    rows = (
        (t.driver.id, r.title, r.start, r.end, r.end - r.start, r.driven, r.city, r.riding, r.is_meal)
        for t in report.timelines
        for r in rests_of(t)
    )
    return frame("driver title start end length driven city is_riding is_meal", rows)


def legs(report: Report) -> pd.DataFrame:
    rows = ((*_leg(c.leg, c.delay), c.driver, c.riders, c.delay, c.second) for c in report.crews.values())
    return frame(f"{_LEG} driver riders delay second", rows)


def relays(report: Report) -> pd.DataFrame:
    rows = (
        (r.city, r.arrival, r.departure, *r.leg.key, r.giver, r.taker, r.spare, r.tight)
        for r in report.relays
    )
    return frame("city arrival departure trip leg giver taker spare tight", rows)


def rides(report: Report) -> pd.DataFrame:
    rows = (
        (r.driver, *r.legs[0].key, r.legs[0].origin, r.departure, r.legs[-1].destination, r.arrival,
         r.spare, r.onward_spare, r.tight)
        for r in report.rides
    )  # fmt: skip
    return frame(f"driver {_LEG} spare onward_spare tight", rows)


def transfers(report: Report) -> pd.DataFrame:
    ways = ((t.driver.id, s, s.transfer) for t in report.timelines for s in t.segments if s.transfer)
    rows = ((who, s.city, s.start, s.destination, s.end, way.cost) for who, s, way in ways)
    return frame("driver origin departure destination arrival cost", sorted(rows, key=lambda row: row[2]))


def holds(report: Report) -> pd.DataFrame:
    rows = (
        (*h.leg.key, h.leg.origin, h.leg.departure, h.leg.departure + h.minutes, h.minutes, h.driver)
        for h in sorted(report.holds, key=lambda hold: hold.leg.departure)
    )
    return frame("trip leg city scheduled departure delay driver", rows)


def overnights(report: Report) -> pd.DataFrame:
    nights = sorted(report.overnights, key=lambda night: (night.city, night.since or 0))
    return frame("city driver home since", ((n.city, n.driver.id, n.driver.home, n.since) for n in nights))


def uncovered(report: Report) -> pd.DataFrame:
    found = sorted(report.uncovered, key=lambda each: each.leg.departure)
    return frame(f"{_LEG} cause reason", ((*_leg(u.leg), u.cause.value, u.reason) for u in found))


def uncovered_trips(report: Report) -> pd.DataFrame:
    rows = ((*_leg(s.whole), len(s.legs), s.cause.value, s.reason) for s in report.uncovered_stretches)
    return frame(f"{_LEG} legs cause reason", rows)


def violations(report: Report) -> pd.DataFrame:
    rows = ((v.rule.value, v.driver, v.trip, v.leg, v.message) for v in report.violations)
    return frame("rule driver trip leg message", rows)


def costs(report: Report) -> pd.DataFrame:
    return frame("term cost", ((name, getattr(report.costs, name)) for name in TERMS))


DAY_TABLES = (
    drivers, homes, segments, breaks, legs, relays, rides, transfers, holds, overnights, uncovered,
    uncovered_trips, violations, costs,
)  # fmt: skip
