"""What is kept of a re-plan: its time and day, and who has yet to be told."""

import datetime
import hashlib
import json
from collections.abc import Container, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from relay_planner.planning.replanning.messages import Message, with_untold
from relay_planner.solver.result import Result
from relay_planner.values.plan import Plan
from relay_planner.values.records import weekday_of


@dataclass(frozen=True, slots=True)
class Calls:
    now: int
    messages: tuple[Message, ...] = ()
    #: The timetable's date and the weekday that was chosen, where there was one.
    date: datetime.date | None = None
    day: str | None = None
    #: Of the duties that the messages lead to.
    plan_hash: str = ""
    #: Keys of its file that this version does not know.
    extra: Mapping[str, Any] = field(default_factory=dict, hash=False)

    @property
    def untold(self) -> list[Message]:
        return [message for message in self.messages if not message.told]

    def is_of(self, date: datetime.date | None, day: str | None) -> bool:
        """True unless both name a day and those differ, since a doubt should protect the past."""
        own, other = _weekday(self.date, self.day), _weekday(date, day)
        return not (self.date and date and self.date != date) and not (own and other and own != other)

    def leads_to(self, plan: Plan) -> bool:
        return self.plan_hash == _hash(plan)

    def toggled(self, rows: Container[int]) -> "Calls":
        ticked = (replace(m, told=not m.told) if row in rows else m for row, m in enumerate(self.messages))
        return replace(self, messages=tuple(ticked))


def calls_after(
    result: Result, news: Sequence[Message], now: int, day: str | None, last: Calls | None
) -> Calls:
    """`last` is the same day's re-plan before this one, whose untold messages stay."""
    messages = with_untold(last.untold if last else (), news)
    return Calls(now, tuple(messages), result.problem.date, day, _hash(result.plan))


def _weekday(date: datetime.date | None, day: str | None) -> str | None:
    return day or (weekday_of(date) if date else None)


def _hash(plan: Plan) -> str:
    duties = sorted((d.driver, [(i.trip, i.leg, i.role) for i in d.legs]) for d in plan.duties if d.legs)
    endings = sorted((d.driver, d.ends_at) for d in plan.duties if d.legs and d.ends_at)
    return hashlib.sha256(json.dumps([*duties, *endings]).encode()).hexdigest()
