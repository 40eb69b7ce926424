"""Puts spare drivers on standby, as far as each home can use them and their rest allows."""

import math
from collections import Counter, defaultdict
from collections.abc import Sequence

import numpy as np

from relay_planner.model.roster import Standby
from relay_planner.solver.kernels import rests
from relay_planner.solver.kernels.compiling import Kernels
from relay_planner.solver.tours.allocation import Allocation
from relay_planner.solver.tours.staff import Member
from relay_planner.solver.tours.tour import duty_rows, on_clock, rest_limits
from relay_planner.values.records import EarlierDuty

#: A home has one driver on standby for so many of its duties on a date.
_DUTIES_EACH = 8
#: A driver is spare in a week with no more duties than the first. Standby fills it up to the second.
_SPARE, _FULL = 3, 5


def find_standby(
    kernels: Kernels, allocation: Allocation, members: Sequence[Member], weekday: int
) -> list[Standby]:
    """Each counts as a regular day's duty in his rests and limits, so that he could be called out."""
    net, starts = allocation.net, defaultdict(list)
    for each in allocation.placed:
        for date, measured in zip(each.tour.dates, each.tour.measured, strict=True):
            starts[each.tour.kind.home, date].append(measured.figures.start)
    tours = {member: [each.tour for each in allocation.by_owner.get(member, ())] for member in members}
    rows = {member: member.rows_with(own) for member, own in tours.items()}
    weeks = {member: Counter(((own[:, rests.DATE] + weekday) // 7).tolist()) for member, own in rows.items()}
    spare = {
        member: {week for week in range(net.dates) if own[week] <= _SPARE} for member, own in weeks.items()
    }
    found = []

    def takes(member: Member, date: int, start: int) -> bool:
        own, length, week = rows[member], member.rules.regular_minutes, (date + weekday) // 7
        is_within = (member.hours[:, 0, date] <= start) & (start + length <= member.hours[:, 1, date])
        before = own[own[:, rests.DATE] <= date]
        is_at_home = not (
            before[-1, rests.ENDS_AWAY] if len(before) > len(member.history) else member.starts_away
        )
        is_free = week in spare[member] and weeks[member][week] < _FULL and date not in own[:, rests.DATE]
        if not (is_free and is_at_home and is_within.any() and len(before) >= len(member.history)):
            return False
        row = on_clock(duty_rows([EarlierDuty(-date, start, start + length, length, length)]), net.clock)
        longer = np.insert(own, len(before), row, axis=0)
        if kernels.run(rests.total_excess, rest_limits(member.rules), longer.ravel(), len(member.history)):
            return False
        rows[member], weeks[member][week] = longer, weeks[member][week] + 1
        found.append(Standby(member.driver.id, date, start, start + length))
        return True

    for (home, date), times in sorted(starts.items(), key=lambda entry: entry[0][1]):
        count = math.ceil(len(times) / _DUTIES_EACH) * (date < net.days)
        own = sorted((m for m in members if m.driver.home == home), key=lambda member: len(rows[member]))
        for turn in range(count):
            # They are spread over the day's starts, from the half hour before each.
            start = max(0, sorted(times)[turn * len(times) // count] // 30 * 30)
            next((member for member in own if takes(member, date, start)), None)
    return found
