"""What a handout says, apart from how it is laid out. All of it is plain text, never markup."""

from dataclasses import dataclass
from enum import Enum, auto


class Style(Enum):
    TITLE = auto()
    HEADING = auto()
    STRONG = auto()
    PLAIN = auto()
    SMALL = auto()
    #: Something to act on. It stands out without colour.
    ALERT = auto()


@dataclass(frozen=True, slots=True)
class Text:
    """A paragraph."""

    words: str
    style: Style = Style.PLAIN


Cell = list[Text]


@dataclass(frozen=True, slots=True)
class Row:
    cells: list[Cell]
    shaded: bool = False


@dataclass(frozen=True, slots=True)
class Table:
    #: Each column's heading, and its share of the width.
    columns: dict[str, int]
    rows: list[Row]
    caption: str = ""


@dataclass(frozen=True, slots=True)
class Sheet:
    """One person's handout. It starts on a page of its own."""

    #: The driver or the city.
    title: str
    #: What kind of handout it is, and of which timetable.
    kind: str
    lead: list[Text]
    tables: list[Table]
