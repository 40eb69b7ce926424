"""Rest patterns: how people want their days off to fall, beyond what the rules ask."""

import re
from dataclasses import dataclass

from relay_planner.language import tr
from relay_planner.values.faults import InputError

MOST_SUNDAYS = 12


@dataclass(frozen=True, slots=True, kw_only=True)
class RestPattern:
    """6x1 is `days_on=6, days_off=1`. A tour that is longer than `days_on` by itself is let stand."""

    #: The most dates in a row on duty or away, before a date off at home.
    days_on: int = 6
    #: The dates off that go with them. Where the two make a week, each Monday to Sunday has so many.
    days_off: int = 1
    #: Whether every rest that ends a run has at least two dates off in a row.
    together: bool = False
    #: At least one Sunday in so many is free at home. None asks for none.
    sunday_in: int | None = None

    def __post_init__(self) -> None:
        if not (1 <= self.days_on <= 6 and 1 <= self.days_off <= 6):
            raise InputError(
                tr("a pattern has 1 to 6 days on and 1 to 6 days off, not {name}", name=self.name)
            )
        if self.sunday_in is not None and not 2 <= self.sunday_in <= MOST_SUNDAYS:
            text = tr("a free Sunday can be asked for in every 2 to {most} weeks", most=MOST_SUNDAYS)
            raise InputError(text)

    @classmethod
    def named(cls, name: str, *, together: bool = False, sunday_in: int | None = None) -> "RestPattern":
        """From `6x1`, `5x2` and so on. Raises InputError."""
        if not (found := re.fullmatch(r"(\d) ?[x×/] ?(\d)", name.strip().lower(), re.ASCII)):
            raise InputError(tr("write a pattern like 6x1, 5x1 or 5x2, not “{text}”", text=name))
        return cls(days_on=int(found[1]), days_off=int(found[2]), together=together, sunday_in=sunday_in)

    @property
    def name(self) -> str:
        return f"{self.days_on}x{self.days_off}"

    @property
    def dates_in_a_rest(self) -> int:
        """The days off of a pattern that makes a week may fall apart, as those of 5x2 often do."""
        least = 1 if self.days_on + self.days_off == 7 else self.days_off
        return max(least, max(2, self.days_off) * self.together)

    @property
    def weekly_duties(self) -> int:
        """The most from Monday to Sunday."""
        return self.days_on if self.days_on + self.days_off >= 7 else 7 - self.days_off
