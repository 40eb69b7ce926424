"""The timetables that ship with the program."""

from dataclasses import dataclass
from pathlib import Path

from relay_planner.resources import resource

_CREDIT = "From the dissertation of Roza Maria Zoellner Lopes (UFPR, 2021)."


@dataclass(frozen=True, slots=True)
class Sample:
    title: str
    description: str
    path: Path


def _sample(name: str, title: str, description: str) -> Sample:
    return Sample(title, description, resource("samples", f"{name}.json"))


#: The first is the one to show a newcomer.
SAMPLES = (
    _sample(
        "southern-network",
        "Southern network",
        "A made-up day between real cities of southern Brazil, where relays and rides bring drivers home.",
    ),
    _sample("south-76", "South, 76 trips", f"A real company's direct trips between five cities. {_CREDIT}"),
    *(_sample(f"example-{n}", f"Dissertation example {n}", _CREDIT) for n in range(1, 8)),
)
