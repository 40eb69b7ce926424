"""Gives each duty a short code, which is the same on every day that it is worked."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from relay_planner.checking.roster_report import RosterDay
from relay_planner.model.dating import Dating
from relay_planner.model.roster import Roster
from relay_planner.values.faults import fold
from relay_planner.values.plan import Duty, DutyLeg, Plan

#: When and where a duty starts, its legs, and where it ends.
_Pattern = tuple[int, str, tuple[DutyLeg, ...], str]


def with_codes(roster: Roster, dating: Dating, days: Sequence[RosterDay]) -> tuple[Roster, list[RosterDay]]:
    """A duty keeps the code that it has. A new one gets its first city's initial and the next number."""
    patterns = [_patterns(day) for day in days]
    codes: dict[_Pattern, str] = {}
    taken = {""}
    for day, own in zip(days, patterns, strict=True):
        for duty, pattern in zip(day.plan.duties, own, strict=True):
            if pattern not in codes and duty.code not in taken:
                codes[pattern] = duty.code
                taken.add(duty.code)
    last = Counter[str]()
    for found in filter(None, (re.fullmatch(r"(\D)(\d{1,6})", code) for code in taken)):
        last[found[1]] = max(last[found[1]], int(found[2]))
    new = dict.fromkeys(pattern for own in patterns for pattern in own if pattern not in codes)
    for pattern in sorted(new, key=lambda pattern: (pattern[1], pattern[0])):
        initial = next((letter.upper()[0] for letter in fold(pattern[1]) if letter.isalpha()), "D")
        last[initial] += 1
        codes[pattern] = f"{initial}{last[initial]}"

    def coded(duties: Sequence[Duty], own: list[_Pattern]) -> tuple[Duty, ...]:
        pairs = zip(duties, map(codes.__getitem__, own), strict=True)
        return tuple(duty if duty.code == code else replace(duty, code=code) for duty, code in pairs)

    duties, named = list[Duty](), []
    for date, (day, own) in enumerate(zip(days, patterns, strict=True)):
        duties += coded(dating.duties.get(date, ()), own)
        is_same = all(duty.code == codes[each] for duty, each in zip(day.plan.duties, own, strict=True))
        named.append(day if is_same else replace(day, plan=Plan(coded(day.plan.duties, own))))
    return replace(roster, duties=tuple(duties)), named


def _patterns(day: RosterDay) -> list[_Pattern]:
    timelines = {timeline.driver.id: timeline for timeline in day.report.timelines}
    return [
        (own.start, own.driver.start_city, duty.legs, own.end_city)
        if (own := timelines.get(duty.driver))
        else (0, "", duty.legs, "")
        for duty in day.plan.duties
    ]
