"""Other people's spreadsheets, read by one tolerant path: a book of cells, its blocks, and then a reading."""

from relay_planner.files.sheets.block import MEANINGS, Area, Block, Layout, Meaning, TimeForm
from relay_planner.files.sheets.book import Book, is_own_workbook, open_book, pasted_book
from relay_planner.files.sheets.city_names import Suggestion
from relay_planner.files.sheets.finding import block_as
from relay_planner.files.sheets.notes import Note
from relay_planner.files.sheets.reading import Reading, read_book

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
