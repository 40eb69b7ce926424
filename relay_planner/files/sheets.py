"""Previews and corrects the import of a spreadsheet."""

from relay_planner.importing.sheets import (
    MEANINGS,
    Area,
    Block,
    Book,
    Layout,
    Meaning,
    Note,
    Reading,
    Suggestion,
    TimeForm,
    block_as,
    is_own_workbook,
    open_book,
    pasted_book,
    read_book,
)

__all__ = [
    "MEANINGS",
    "Area",
    "Block",
    "Book",
    "Layout",
    "Meaning",
    "Note",
    "Reading",
    "Suggestion",
    "TimeForm",
    "block_as",
    "is_own_workbook",
    "open_book",
    "pasted_book",
    "read_book",
]
