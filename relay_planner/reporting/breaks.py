"""A duty's breaks and meal as a list, for the cards and the workbook. The checker says which they are."""

from dataclasses import dataclass

from relay_planner.checking.report import Timeline
from relay_planner.language import tr
from relay_planner.rules.breaks import find_stints
from relay_planner.rules.duty import Pause
from relay_planner.rules.meal import find_meal
from relay_planner.values.plan import Role


@dataclass(frozen=True, slots=True)
class Rest:
    """A pause that is the meal, a break, or one of the parts of a break. Times include delays."""

    start: int
    end: int
    #: Where it begins.
    city: str
    is_meal: bool
    #: Which of how many pauses that make one break, or None if it is only the meal.
    part: tuple[int, int] | None
    #: Minutes at the wheel since the last break was complete.
    driven: int
    #: Some of it is spent as a passenger.
    riding: bool

    @property
    def title(self) -> str:
        if self.part is None:
            return tr("Meal")
        number, parts = self.part
        if parts == 1:
            return tr("Meal and break") if self.is_meal else tr("Break")
        if self.is_meal:
            return tr("Meal and break, part {number} of {parts}", number=number, parts=parts)
        return tr("Break, part {number} of {parts}", number=number, parts=parts)


def rests_of(timeline: Timeline) -> list[Rest]:
    moves = [segment for segment in timeline.segments if segment.leg]
    rules, steps, pauses = timeline.rules, timeline.facts.steps, timeline.facts.pauses
    meal = find_meal(rules, timeline.end - timeline.start, pauses)
    stints = [stint for stint in find_stints(rules, steps, pauses) if stint.parts]
    parts = {part: (number, len(s.parts)) for s in stints for number, part in enumerate(s.parts, 1)}

    def driven(pause: Pause) -> int:
        until = pause.slots.start // 2
        since = max((at for s in stints if (at := s.parts[-1].slots.start // 2) < until), default=0)
        return sum(step.leg.minutes for step in steps[since:until] if step.role is Role.DRIVE)

    def rest(pause: Pause) -> Rest:
        first, last = pause.slots[0], pause.slots[-1]
        step = steps[first // 2]
        travel = step.transfer.minutes if step.transfer else 0
        start = moves[first // 2].start if first % 2 else moves[first // 2 - 1].end + travel
        end = moves[last // 2].end if last % 2 else moves[last // 2].start
        riding = any(slot % 2 for slot in pause.slots)
        return Rest(start, end, step.leg.origin, pause in meal, parts.get(pause), driven(pause), riding)

    return [rest(pause) for pause in pauses if pause.minutes and (pause in meal or pause in parts)]
