"""What is wrong with an input, and where."""

import difflib
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass
from enum import StrEnum

from relay_planner.language import tr

_MOST_SHOWN = 20


class Table(StrEnum):
    """A part of a problem, named as its field is."""

    TRIPS = "trips"
    DRIVERS = "drivers"
    CITIES = "cities"
    TRAVEL_TIMES = "travel_times"
    TRANSFERS = "transfers"
    STOPPING_PLACES = "stopping_places"
    CONTRACTS = "contracts"
    RULES = "rules"


@dataclass(frozen=True, slots=True)
class Place:
    """A value in a problem: `row` indexes the table, `stop` the trip's stops, `field` is an attribute."""

    table: Table
    row: int | None = None
    field: str | None = None
    stop: int | None = None


@dataclass(frozen=True, slots=True)
class Fault:
    """One mistake. `where` is for people, and `place` lets an editor or a reader find the cell."""

    where: str
    cause: str
    place: Place | None = None

    def __str__(self) -> str:
        return f"{self.where}: {self.cause}" if self.where else self.cause


class InputError(ValueError):
    """An input that cannot be used. Each line of the message names a place and a cause."""

    def __init__(self, faults: Iterable[Fault] | str, source: object = "") -> None:
        self.faults = (Fault("", faults),) if isinstance(faults, str) else tuple(faults)
        self.source = str(source)
        super().__init__(self.faults, self.source)

    def __str__(self) -> str:
        prefix = f"{self.source}: " if self.source else ""
        # One cell can be both an arrival and a departure, and so have one fault twice.
        lines = list(dict.fromkeys(f"{prefix}{fault}" for fault in self.faults))
        if len(lines) > _MOST_SHOWN:
            lines[_MOST_SHOWN:] = [tr("... and {number} more", number=len(lines) - _MOST_SHOWN)]
        return "\n".join(lines)


def fold(text: str) -> str:
    """The text without case, accents or spare spaces, for comparing what people type."""
    letters = unicodedata.normalize("NFKD", text.casefold())
    return " ".join("".join(c for c in letters if not unicodedata.combining(c)).split())


def closest(name: str, known: Iterable[str], cutoff: float = 0.6) -> str | None:
    """The known name most like this one, if any is alike."""
    wanted, folded = fold(name), {fold(option): option for option in known}
    # Spreadsheets drop the zeros before a number.
    if same := [option for key, option in folded.items() if key.lstrip("0") == wanted.lstrip("0")]:
        return folded.get(wanted, same[0])
    matches = difflib.get_close_matches(wanted, folded, n=1, cutoff=cutoff)
    return folded[matches[0]] if matches else None


def unknown(kind: str, name: str, known: Iterable[str]) -> str:
    """The cause for a name that matches nothing, with the closest one that exists. `kind` is translated."""
    match = closest(name, known)
    if match is None:
        return tr("unknown {kind} “{name}”", kind=kind, name=name)
    alike = len({" ".join(unicodedata.normalize("NFC", text).split()) for text in (name, match)}) == 1
    cause = tr("unknown {kind} “{name}”; did you mean “{match}”?", kind=kind, name=name, match=match)
    return f"{cause} {tr('They differ in their spaces, or in how an accent is stored.')}" if alike else cause
