"""A project's other rosters, and how a new one starts from the last of them."""

import datetime
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from relay_planner.checking.carrying import next_morning, written_out
from relay_planner.checking.roster import check_roster
from relay_planner.model.problem import Problem
from relay_planner.model.roster import Roster
from relay_planner.planning.manual_edits.pinning import Pins
from relay_planner.planning.week.draft import Draft
from relay_planner.solver.result import Proof


@dataclass(frozen=True, slots=True)
class EarlierRoster:
    """It is checked only when it is opened."""

    roster: Roster
    pins: Mapping[int, Pins] = field(default_factory=dict, hash=False)
    proof: Proof | None = None

    @classmethod
    def of(cls, draft: Draft) -> "EarlierRoster":
        return cls(draft.report.roster, draft.pins, draft.proof)

    def opened(self) -> Draft:
        """Raises InputError if its timetable has faults."""
        return Draft(check_roster(self.roster), self.pins, self.proof)


def put_away(earlier: Sequence[EarlierRoster], old: Draft | None, new: Draft) -> tuple[EarlierRoster, ...]:
    """The other rosters, once `new` takes the place of `old`. It replaces one that has its first day."""
    every = [*earlier, *([EarlierRoster.of(old)] if old else [])]
    return tuple(sorted((e for e in every if e.roster.start != new.start), key=lambda e: e.roster.start))


def roster_before(rosters: Sequence[Roster], timetable: Problem, start: datetime.date) -> Roster | None:
    """The last that begins before `start`, if it knows more than the timetable's own drivers do."""
    if (timetable.date or datetime.date.min) >= start:
        return None
    last = max((roster for roster in rosters if roster.start < start), key=lambda r: r.start, default=None)
    is_past = last and timetable.date and (timetable.date - last.start).days >= last.days
    return None if is_past else last


def carried_from(roster: Roster, timetable: Problem, start: datetime.date) -> Problem:
    """The timetable, with each driver as that roster leaves him on `start`. A new driver is as he is listed.

    Raises InputError if the roster's own timetable has faults.
    """
    report, days = check_roster(roster), (start - roster.start).days
    morning = report.days[days].timetable if days < roster.days else report.following
    if days > roster.days:
        morning = next_morning(morning, morning.drivers, days - roster.days)
    known, cities = (
        {driver.id: driver for driver in morning.drivers},
        {city.name for city in timetable.cities},
    )
    drivers = (
        replace(d, starts_at=then.starts_at, nights_away=then.nights_away, earlier=then.earlier, off=False)
        if (then := known.get(d.id)) and then.start_city in cities
        else d
        for d in timetable.drivers
    )
    return written_out(replace(timetable, drivers=tuple(drivers), date=start, pins=()))
