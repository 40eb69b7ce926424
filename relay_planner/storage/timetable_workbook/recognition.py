"""Knows a workbook's titles and headings in either language, whichever the program is in."""

import re
from collections.abc import Iterable

from relay_planner.language import ENGLISH, in_every_language, in_language, tr
from relay_planner.model.columns import Column
from relay_planner.storage.timetable_workbook import layout
from relay_planner.values.faults import fold

#: Enough of a schedule workbook's sheets to tell it from a company's own “Jornadas” and “Equipes”.
_SCHEDULE_TITLES = (  # untranslated
    ("Duties", "Crews"),
    ("Linha do tempo", "Jornadas", "Equipes", "Revezamentos"),
)


def plain(heading: str) -> str:
    """A title or heading without what people vary: case, accents, punctuation and words in brackets."""
    return " ".join(re.findall(r"[^\W_]+", re.sub(r"\([^()]*\)", "", fold(heading))))


def headings_in(code: str, columns: Iterable[Column]) -> dict[str, Column]:
    """The columns by all that they may be called in one language, as `plain` has it."""
    with in_language(code):
        return {
            plain(words): column
            for column in columns
            for words in (
                *(tr(column.title), tr(layout.heading_of(column))),
                *((column.field, *column.aliases) if code == ENGLISH else column.aliases_pt),
            )
        }


def is_title(text: str, title: str) -> bool:
    """Whether the text names the sheet that has this title in the layout."""
    return plain(text) in map(plain, in_every_language(title))


def is_start(title: str) -> bool:
    return is_title(title, layout.START_TITLE)


def is_schedule(titles: Iterable[str]) -> bool:
    given = set(map(fold, titles))
    return any(given.issuperset(map(fold, own)) for own in _SCHEDULE_TITLES)


def has_own_titles(titles: Iterable[str]) -> bool:
    """For a copy that has lost its document property. Many a company has a “Viagens” and a “Motoristas”."""
    given = set(map(fold, titles))
    tables = (layout.TRIPS, layout.CITIES, layout.TRAVEL_TIMES, layout.RULE_SHEET)
    return is_schedule(given) or any(
        all(given.intersection(map(fold, in_every_language(title))) for title in own)
        for own in ((layout.START_TITLE, layout.TRIPS.title), [table.title for table in tables])
    )
