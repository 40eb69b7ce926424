"""What the tables of one reading share: its cities, its date and its notes."""

import datetime as dt
from collections.abc import Callable
from dataclasses import dataclass, field

from relay_planner.files.sheets.city_names import CityNames
from relay_planner.files.sheets.notes import Notes
from relay_planner.language import tr
from relay_planner.model.dates import format_day


@dataclass(slots=True)
class Session:
    cities: CityNames
    #: The date whose trips are wanted: the first one met, unless it was chosen.
    date: dt.date | None
    #: Called for each row, to report progress.
    step: Callable[[], None]
    dates: dict[dt.date, None] = field(default_factory=dict)
    notices: Notes = field(default_factory=Notes)
    questions: Notes = field(default_factory=Notes)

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
