"""A line of a panel's table."""

from collections.abc import Mapping
from dataclasses import dataclass, field


@dataclass(frozen=True, slots=True)
class Line:
    cells: tuple[str, ...]
    #: What a click selects: `driver` on the first of `legs`.
    trip: str | None = None
    driver: str | None = None
    legs: tuple[int, ...] = ()
    #: Another driver whose selection lights the line up.
    partner: str | None = None
    #: By column, what to sort on where the cell's text will not do.
    numbers: Mapping[int, float] = field(default_factory=dict)
    flagged: bool = False
