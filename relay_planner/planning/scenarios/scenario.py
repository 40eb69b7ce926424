from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class Scenario:
    name: str
