"""Short ways to write a small spreadsheet, and to look at what was read."""

from openpyxl import Workbook

from relay_planner.importing.sheets import open_book, pasted_book, read_book
from relay_planner.values.clock import format_duration


def paste(text, **options):
    """Rows of cells parted by `|`, as if they were copied from a spreadsheet."""
    return read_book(book_of(text), **options)


def book_of(text):
    return pasted_book("\n".join(line.strip().replace("|", "\t") for line in text.strip().splitlines()))


def workbook(sheets):
    book = Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    return book


def read_saved(book, folder, **options):
    book.save(folder / "day.xlsx")
    return read_book(open_book(folder / "day.xlsx"), **options)


def trips(reading):
    """Each trip as `A 8:00, B 9:00 9:10, C 10:00`, by id."""

    def text(stop):
        times = dict.fromkeys(time for time in (stop.arrive, stop.depart) if time is not None)
        return " ".join([stop.city, *map(format_duration, times)])

    return {trip.id: ", ".join(map(text, trip.stops)) for trip in reading.settled().trips}


def said(notes):
    return "\n".join(map(str, notes))


def minutes(problem):
    return sum(trip.stops[-1].arrive - trip.stops[0].depart for trip in problem.trips)
