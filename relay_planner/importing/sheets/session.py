"""What the tables of one reading share: its cities, its date and its notes."""

import datetime as dt
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property

from relay_planner.importing.sheets.book import Book
from relay_planner.importing.sheets.city_names import CityNames
from relay_planner.importing.sheets.days import are_weekdays, may_be_march, title_days
from relay_planner.importing.sheets.notes import Notes
from relay_planner.language import tr
from relay_planner.values.dates import format_day


@dataclass
class Session:
    book: Book
    cities: CityNames
    #: The date whose trips are wanted: the first one met, unless it was chosen.
    date: dt.date | None
    #: Called for each row, to report progress.
    step: Callable[[], None]
    #: The order of day and month, if some date of a title or a column proves it.
    month_first: bool | None = None
    dates: dict[dt.date, None] = field(default_factory=dict)
    notices: Notes = field(default_factory=Notes)
    questions: Notes = field(default_factory=Notes)

    def title_days(self, title: str) -> tuple[str, ...] | None:
        """“Mar” is Tuesday among other weekdays, and otherwise March."""
        return None if may_be_march(title) and not self._titles_are_weekdays else title_days(title)

    @cached_property
    def _titles_are_weekdays(self) -> bool:
        sheets = self.book.sheets
        rows = ({cell.text for cell in cells.values()} for grid in sheets.values() for cells in grid.values())
        return are_weekdays({*sheets, *(texts.pop() for texts in rows if len(texts) == 1)})

    def wants(self, date: dt.date) -> bool:
        self.dates[date] = None
        self.date = self.date or date
        return date == self.date

    def other_date(self, date: dt.date) -> str:
        """The notice for trips that `wants` has turned down."""
        wanted = format_day(self.date or date)
        return tr(
            "left out: these trips run on {date}, and only {wanted} is read",
            date=format_day(date),
            wanted=wanted,
        )
