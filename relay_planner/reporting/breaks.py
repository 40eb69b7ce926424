"""A duty's breaks and meal as a list, for the cards and the workbook. The checker says which they are."""

from dataclasses import dataclass

from relay_planner.checking.pauses import Pause, find_breaks, find_meal, find_pauses
from relay_planner.checking.report import Report, Timeline
from relay_planner.checking.steps import steps_of
from relay_planner.language import tr
from relay_planner.rules.catalogue import Rules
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


def rests_of(rules: Rules, report: Report, timeline: Timeline) -> list[Rest]:
    moves = [segment for segment in timeline.segments if segment.leg]
    steps = steps_of(timeline)
    legs = [step.leg for step in steps]
    pauses = find_pauses(rules, steps, {leg.key: report.crews[leg.key].delay for leg in legs})
    breaks = find_breaks(rules, timeline.driver, steps, pauses, [])
    meal = find_meal(rules, timeline.driver, timeline.end - timeline.start, pauses, [])

    driven: dict[Pause, int] = {}
    parts: dict[Pause, tuple[int, int]] = {}
    counted: list[Pause] = []
    since = 0
    for pause in pauses:
        before = steps[since : pause.slots.start // 2]
        driven[pause] = sum(step.leg.minutes for step in before if step.role is Role.DRIVE)
        if driven[pause] and pause.minutes >= max(1, rules.break_min_part):
            counted.append(pause)
        if pause in breaks:
            # Earlier pauses are worth telling only where this one is too short without them.
            needed = counted if pause.minutes < rules.break_minutes else [pause]
            parts |= {part: (number, len(needed)) for number, part in enumerate(needed, 1)}
            counted, since = [], pause.slots.start // 2

    def rest(pause: Pause) -> Rest:
        first, last = pause.slots[0], pause.slots[-1]
        start = moves[first // 2].start if first % 2 else moves[first // 2 - 1].end
        end = moves[last // 2].end if last % 2 else moves[last // 2].start
        riding = any(slot % 2 for slot in pause.slots)
        return Rest(
            start, end, legs[first // 2].origin, pause is meal, parts.get(pause), driven[pause], riding
        )

    return [rest(pause) for pause in pauses if pause.minutes and (pause is meal or pause in parts)]
