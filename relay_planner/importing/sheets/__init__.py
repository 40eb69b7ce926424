"""Other people's spreadsheets, read by one tolerant path: a book of cells, its blocks, and then a reading."""

from relay_planner.importing.sheets.block import MEANINGS, Area, Block, Layout, Meaning, TimeForm
from relay_planner.importing.sheets.book import Book, is_own_workbook, open_book, pasted_book
from relay_planner.importing.sheets.city_names import Suggestion
from relay_planner.importing.sheets.finding import block_as
from relay_planner.importing.sheets.notes import Note
from relay_planner.importing.sheets.reading import Reading, read_book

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
