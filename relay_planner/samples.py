"""The timetables that ship with the program."""

from dataclasses import dataclass
from pathlib import Path

from relay_planner.language import marked, tr
from relay_planner.resources import resource

_CREDIT = marked("From the dissertation of Roza Maria Zoellner Lopes (UFPR, 2021).")


@dataclass(frozen=True, slots=True)
class Sample:
    name: str
    #: Marked texts.
    title_key: str
    sentences: tuple[str, ...]
    number: int = 0

    @property
    def title(self) -> str:
        return tr(self.title_key, number=self.number)

    @property
    def description(self) -> str:
        return " ".join(map(tr, self.sentences))

    @property
    def path(self) -> Path:
        return resource("samples", f"{self.name}.json")


_MADE_UP = marked(
    "A made-up company in southern Brazil, with relays, rides, taxis and a night coach with two drivers."
)
_REAL = marked("A real company's direct trips between five cities.")

#: The first is the one to show a newcomer.
SAMPLES = (
    Sample("southern-network", marked("Southern network"), (_MADE_UP,)),
    Sample("south-76", marked("South, 76 trips"), (_REAL, _CREDIT)),
    *(Sample(f"example-{n}", marked("Dissertation example {number}"), (_CREDIT,), n) for n in range(1, 8)),
)


def sample_at(path: Path) -> Sample | None:
    """However the path is spelt. The file must exist."""
    return next((sample for sample in SAMPLES if path.samefile(sample.path)), None)
