"""One block's cells, read by what their columns mean."""

import datetime as dt
import re
from collections import Counter
from collections.abc import Iterator
from functools import cached_property

from relay_planner.fileio.xlsx_reading import BLANK, Cell, Grid
from relay_planner.importing.sheets import times
from relay_planner.importing.sheets.block import (
    MEANINGS,
    Area,
    Block,
    Layout,
    Meaning,
    TimeForm,
    cut,
    transposed,
)
from relay_planner.importing.sheets.days import month_comes_first, split_date, weekday_columns
from relay_planner.importing.sheets.session import Session
from relay_planner.language import marked, tr
from relay_planner.values.clock import round_minutes
from relay_planner.values.dates import format_day
from relay_planner.values.faults import fold

_TIMES = (Meaning.ARRIVE, Meaning.DEPART, Meaning.TIME, Meaning.AVAILABLE_FROM, Meaning.AVAILABLE_UNTIL)
_DATES = (Meaning.DATE, Meaning.ARRIVAL_DATE)
_DITTO = ("idem", "id.", "ditto", '"', "''", "〃", "”", "“")
_CANCELLED = re.compile(
    r"cancell?ed|suspended|withdrawn|inactive|(cancelad|suspens|suspendid|inac?tiv|anulad|afastad)[oa]"
)
_STATE = re.compile(r"(uf|estado|state|provincia|province)\b.*")
#: No two towns are so few minutes apart that a whole table stays below this.
_HOURS_BELOW = 10
_OPEN_FORM = marked(
    "a plain number can be a time in several ways; write it like 5:30, or add “(hhmm)”, “(h.mm)”, "
    "“(minutes)” or “(decimal hours)” to the heading"
)


class Table:
    """A matrix with stops down is turned on its side here, so that a row is always a record."""

    def __init__(self, sheet: Grid, block: Block, session: Session) -> None:
        self.block, self.session = block, session
        self.turned = block.layout is Layout.STOPS_DOWN
        grid = transposed(cut(sheet, block.area)) if self.turned else cut(sheet, block.area)
        self.head = {row: cells for row, cells in grid.items() if row < block.body}
        self.body = {row: cells for row, cells in grid.items() if row >= block.body}
        self.meanings = {at: m for at, m in sorted(block.meanings.items()) if m in MEANINGS[block.layout]}
        self._column = {meaning: at for at, meaning in self.meanings.items()}
        self._headings: dict[int, str] = {}
        self._above: dict[int, dict[int, str]] = {}

    def columns(self, *meanings: Meaning) -> list[int]:
        return [at for at, meaning in self.meanings.items() if meaning in meanings]

    def column(self, meaning: Meaning) -> int:
        """0, where every cell is blank, if no column has the meaning."""
        return self._column.get(meaning, 0)

    def heading(self, column: int) -> str:
        if column not in self._headings:
            texts = (cells[column].text for cells in self.head.values() if column in cells)
            self._headings[column] = " ".join(dict.fromkeys(texts))
        return self._headings[column]

    def area(self, row: int, column: int = 0) -> Area:
        """One cell, or with no column, the row."""
        first, last = (column, column) if column else (min(self.body[row]), max(self.body[row]))
        return Area(first, row, last, row) if self.turned else Area(row, first, row, last)

    def notice(self, text: str, row: int, column: int = 0) -> None:
        self.session.notices.add(text, self.block.sheet, self.area(row, column))

    def ask(self, text: str, row: int, column: int = 0) -> None:
        self.session.questions.add(text, self.block.sheet, self.area(row, column))

    def rows(self) -> Iterator[int]:
        """Those of the body, without headings that are repeated on each page."""
        headings = [[(at, cell.text) for at, cell in cells.items()] for cells in self.head.values()]
        for row, cells in self.body.items():
            self.session.step()
            if [(at, cell.text) for at, cell in cells.items()] in headings:
                self.notice(tr("left out: the headings again"), row)
            else:
                yield row

    def lone_text(self, row: int) -> str | None:
        """The text of a row that has only one, such as a title or a footnote."""
        texts = {cell.text for cell in self.body[row].values()}
        return texts.pop() if len(texts) == 1 else None

    def is_cancelled(self, row: int) -> bool:
        """Whether a spare column strikes the row out, which then gets its notice."""
        for at, cell in self.body[row].items():
            if at not in self.meanings and _CANCELLED.fullmatch(cell.text.lower()):
                self.notice(tr("left out: marked “{text}”", text=cell.text), row, at)
                return True
        return False

    def cell(self, row: int, column: int) -> Cell:
        cell = self.body[row].get(column, BLANK)
        if cell.fault:
            self.ask(cell.fault, row, column)
        return cell

    def text(self, row: int, meaning: Meaning) -> str:
        cell = self.cell(row, self.column(meaning))
        if cell.is_time and cell.number is None and meaning not in _DATES:
            cause = tr(
                "the spreadsheet has turned this into a date; format the cell as text and type it again"
            )
            self.ask(cause, row, self.column(meaning))
        return cell.text

    def city(self, row: int, column: int, text: str | None = None) -> str:
        """The key of the city in a cell, or of `text`, which is a part of that cell."""
        if text is None:
            cell = self.cell(row, column)
            text = "" if times.is_not_served(cell) else cell.text
            if times.is_clock(cell):
                self.ask(tr("“{text}” is a time, where a city was expected", text=text), row, column)
            if text.lower() in _DITTO:
                self.notice(tr("a ditto mark repeats the city above"), row, column)
                text = self._repeated(column)[row]
            if fold(text) in self._namesakes and (state := self._state(row, column)):
                self.notice(tr("the state is added to tell namesakes apart"), row, column)
                text = f"{text} ({state})"
        return self.session.cities.key(text, self.block.sheet, self.area(row, column))

    def knows_city(self, text: str) -> bool:
        """Whether it was read before, or is an origin or a destination anywhere in this table."""
        return self.session.cities.knows(text) or fold(text) in self._ends

    @cached_property
    def _ends(self) -> set[str]:
        return {fold(cell.text) for cell in self._cells(Meaning.ORIGIN, Meaning.DESTINATION)}

    def _repeated(self, column: int) -> dict[int, str]:
        """By row, the nearest text at or above it that is no ditto mark."""
        if column not in self._above:
            self._above[column], last = {}, ""
            for row, cells in self.body.items():
                text = cells.get(column, BLANK).text
                self._above[column][row] = last = last if text.lower() in ("", *_DITTO) else text
        return self._above[column]

    def _state(self, row: int, column: int) -> str:
        beside = _STATE.fullmatch(fold(self.heading(column + 1)))
        return self.body[row].get(column + 1, BLANK).text.upper() if beside else ""

    @cached_property
    def _namesakes(self) -> set[str]:
        """The names that stand beside more than one state."""
        places = self.columns(Meaning.CITY, Meaning.ORIGIN, Meaning.DESTINATION, Meaning.HOME)
        pairs = {
            (fold(cells[at].text), self._state(row, at))
            for at in places
            if _STATE.fullmatch(fold(self.heading(at + 1)))
            for row, cells in self.body.items()
            if at in cells
        }
        found = Counter(name for name, state in pairs if state)
        return {name for name, states in found.items() if states > 1}

    @cached_property
    def weekdays(self) -> dict[int, tuple[str, ...]]:
        return weekday_columns({at: self.heading(at) for cells in self.head.values() for at in cells})

    def _cells(self, *meanings: Meaning) -> list[Cell]:
        return [cells[at] for at in self.columns(*meanings) for cells in self.body.values() if at in cells]

    @cached_property
    def date_texts(self) -> set[str]:
        return {cell.text for cell in self._cells(*_DATES)}

    @cached_property
    def _month_first(self) -> bool:
        return month_comes_first(self.date_texts, self.session.month_first)

    def date(self, row: int, meaning: Meaning = Meaning.DATE) -> dt.date | None:
        if not (text := self.text(row, meaning)):
            return None
        if (date := split_date(text, month_first=self._month_first)[0]) is None:
            self.ask(
                tr("“{text}” is not a date; write it like 2025-12-31", text=text), row, self.column(meaning)
            )
        return date

    @cached_property
    def may_be_twelve_hour(self) -> bool:
        """Whether every time is written as a 12-hour clock would show it."""
        return all(
            times.fits_twelve_hours(cell) for cell in self._time_cells if not times.is_not_served(cell)
        )

    @cached_property
    def _may_be_hours(self) -> bool:
        return all((times.plain_number(cell) or 0) < _HOURS_BELOW for cell in self._cells(Meaning.DURATION))

    @cached_property
    def _time_cells(self) -> list[Cell]:
        columns = {at for at in self.columns(*_TIMES) if not times.form_in_heading(self.heading(at))}
        return [cell for cells in self.body.values() for at, cell in cells.items() if at in columns]

    @cached_property
    def _forms(self) -> dict[int, TimeForm | None]:
        named = {at: times.form_in_heading(self.heading(at)) for at in self.columns(*_TIMES)}
        settled = times.settle_form(self._time_cells) or next(filter(None, named.values()), None)
        return {at: self.block.times or form or settled for at, form in named.items()}

    @cached_property
    def _clocks(self) -> times.Clocks:
        clocks = times.Clocks(self._time_cells)
        if clocks.first_date and clocks.has_real_dates:
            text = tr(
                "the times carry dates, and are counted from the earliest, {date}",
                date=format_day(clocks.first_date),
            )
            self.session.notices.add(text, self.block.sheet, self.block.area)
        return clocks

    def time(self, row: int, column: int) -> int | str | None:
        """Minutes from midnight, None for a blank, or the text if it is no time."""
        cell = self.cell(row, column)
        if times.is_not_served(cell):
            return None
        if (number := times.plain_number(cell)) is None:
            if (minutes := self._clocks.minutes(cell)) is None:
                return cell.text
            if abs(minutes - round(minutes)) > 0.01:
                self.notice(tr("seconds are rounded to the nearest minute"), row, column)
            return round_minutes(minutes)
        if (form := self._forms[column]) is None:
            self.ask(tr(_OPEN_FORM), row, column)
        elif (whole := times.in_form(number, form)) is None:
            self.ask(
                tr(
                    "“{text}” does not fit the other times, which are {form}", text=cell.text, form=form.label
                ),
                row,
                column,
            )
        else:
            self.notice(tr("plain numbers are read as {form}", form=form.label), row, column)
            return whole
        return cell.text

    def duration(self, row: int, column: int, heading: str) -> int | None:
        """`heading` holds any words that give the unit."""
        cell = self.cell(row, column)
        if times.is_not_served(cell):
            return None
        # In a timetable, the chosen form is that of the clocks.
        form = None if self.column(Meaning.DEPART) else self.block.times
        try:
            minutes = times.duration_of(cell, heading, form)
        except ValueError as error:
            self.ask(str(error), row, column)
            return None
        if (number := times.plain_number(cell)) and not form and not times.form_in_heading(heading):
            if minutes == number and self._may_be_hours:
                self.ask(tr("are these hours or minutes? Add “(h)” or “(min)” to the heading"), row, column)
            self.notice(
                tr("travel times are read as minutes")
                if minutes == number
                else tr("travel times are read as hours"),
                row,
                column,
            )
        return minutes
