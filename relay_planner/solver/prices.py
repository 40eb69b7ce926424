"""What the root relaxation's duals say a looser problem would save. They rank ideas, and prove nothing."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from relay_planner.values.leg import Leg


@dataclass(frozen=True, slots=True)
class ImprovingColumn:
    """A duty whose reduced cost is `-gain`."""

    gain: float
    legs: tuple[Leg, ...]
    #: Of the driver who would work it.
    home: str


@dataclass(frozen=True, slots=True)
class Prices:
    #: By id: what the day would lose without the driver.
    drivers: Mapping[str, float]
    #: For each of the looser problems, the best first.
    columns: tuple[Sequence[ImprovingColumn], ...]
