"""Which dates are public holidays, and which trips run on a date."""

import datetime
from collections.abc import Mapping
from functools import lru_cache

from relay_planner.language import ENGLISH, language, tr
from relay_planner.values.records import NEVER, ONLY, Holidays, Trip, weekday_of


@lru_cache(64)
def _public(place: str, year: int, code: str) -> Mapping[datetime.date, str]:
    # Loading the library takes 60 ms, which a timetable with no holidays need not pay.
    import holidays

    country, _, region = place.partition("-")
    spoken = "en_US" if code == ENGLISH else code
    return dict(holidays.country_holidays(country, subdiv=region or None, years=year, language=spoken))


@lru_cache(1)
def known_places() -> Mapping[str, list[str]]:
    """The regions of each country that has its holidays listed."""
    import holidays

    return holidays.list_supported_countries(include_aliases=False)


def is_known_place(place: str) -> bool:
    country, hyphen, region = place.partition("-")
    return not place or (country in known_places() and (not hyphen or region in known_places()[country]))


def holiday_on(holidays: Holidays | None, date: datetime.date | None) -> str:
    """Its name, or nothing on an ordinary day."""
    if holidays is None or date is None:
        return ""
    is_listed = holidays.place and is_known_place(holidays.place)
    if is_listed and (name := _public(holidays.place, date.year, language()).get(date)):
        return name
    return tr("Local holiday") if any(date in period for period in holidays.dates) else ""


def running(
    trips: tuple[Trip, ...], weekday: str, date: datetime.date | None, holidays: Holidays | None
) -> tuple[Trip, ...]:
    """With no date it is an ordinary such weekday, in any season."""
    is_holiday = bool(holiday_on(holidays, date))
    if date and holidays and is_holiday:
        weekday = holidays.runs_as or weekday

    def runs(trip: Trip) -> bool:
        if trip.holidays == (NEVER if is_holiday else ONLY):
            return False
        if date and trip.dates and not any(date in period for period in trip.dates):
            return False
        is_extra = date and trip.holidays == ONLY and weekday_of(date) in (trip.days or ())
        return trip.days is None or weekday in trip.days or bool(is_extra)

    return tuple(filter(runs, trips))
