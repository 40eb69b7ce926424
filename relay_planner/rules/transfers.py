"""A transfer takes a driver from one city to another. Near cities have one without being listed."""

from dataclasses import dataclass

from relay_planner.language import marked
from relay_planner.rules.parameters import Group, Unit, parameter
from relay_planner.rules.rule import Rule
from relay_planner.values.leg import TransferLeg


@dataclass(frozen=True, kw_only=True)
class TransferParameters:
    max_transfer_minutes: int = parameter(
        0, Unit.MINUTES, Group.TRANSFERS, marked("Longest unlisted transfer"),
        marked("Cities this near have a transfer, though none is listed."), is_shared=True)  # fmt: skip
    cost_transfer_minute: float = parameter(
        2.0, Unit.COST, Group.TRANSFERS, marked("Minute of transfer"),
        marked("The price of a transfer that has none of its own."), is_shared=True)  # fmt: skip


def is_near(rules: TransferParameters, travel_time: int | None) -> bool:
    return travel_time is not None and travel_time <= rules.max_transfer_minutes


def priced(
    rules: TransferParameters, origin: str, destination: str, minutes: int, cost: float | None = None
) -> TransferLeg:
    price = round(rules.cost_transfer_minute * minutes, 9) if cost is None else cost
    return TransferLeg(origin, destination, minutes, price)


RULE = Rule[TransferParameters](parameters=TransferParameters)
