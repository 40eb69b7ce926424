"""A travel time that the problem does not give is estimated from the distance."""

from dataclasses import dataclass

from relay_planner.language import marked
from relay_planner.rules.parameters import Group, Unit, parameter
from relay_planner.rules.rule import Rule


@dataclass(frozen=True, kw_only=True)
class TravelParameters:
    road_factor: float = parameter(
        1.15, Unit.NUMBER, Group.TRAVEL, marked("Road factor"),
        marked("Road distance over the straight line."), is_shared=True)  # fmt: skip
    speed_kmh: float = parameter(
        80.0, Unit.NUMBER, Group.TRAVEL, marked("Speed (km/h)"),
        marked("A coach's average speed."), is_shared=True)  # fmt: skip


def estimated_minutes(rules: TravelParameters, km: float) -> int | None:
    """`km` is the great-circle distance. None if the speed is unusable."""
    return max(1, round(km * rules.road_factor / rules.speed_kmh * 60)) if rules.speed_kmh > 0 else None


RULE = Rule[TravelParameters](parameters=TravelParameters)
