"""Settles the date and the routes to read, and says what was picked for the user."""

from collections import Counter
from dataclasses import dataclass
from datetime import date, timedelta

from relay_planner.fileio.limits import MAX_TRIPS
from relay_planner.importing.feed.choices import FeedChoices
from relay_planner.importing.feed.listing import FeedListing, Route
from relay_planner.importing.feed.remarks import Remarks, listed
from relay_planner.language import ENGLISH, language, tr, tr_as, tr_count
from relay_planner.values.dates import DAY_NAMES, format_day, format_weekdays
from relay_planner.values.faults import InputError
from relay_planner.values.records import WEEKDAYS, weekday_of

#: With no date given, the busiest of this many dates with service is taken.
_DATES_COMPARED = 7


@dataclass(frozen=True, slots=True)
class Selection:
    #: For the problem.
    name: str
    #: The date, unless the trips of its whole week are read.
    only_on: date | None
    date: date
    routes: dict[str, Route]
    #: The services to read, each with its days in the week that begins on the date. None is every day.
    days: dict[str, tuple[str, ...] | None]


def select(listing: FeedListing, choices: FeedChoices, remarks: Remarks) -> Selection:
    trips = listing.trips_by_service(choices)
    day = choices.date or _default_date(listing, choices, remarks)
    if day > date.max - timedelta(7):
        raise InputError(tr("{date} is too far ahead", date=format_day(day)), listing.source)
    week = [day + timedelta(later) for later in range(7)]
    running = {service: [d for d in week if listing.calendar.runs(service, d)] for service in trips}
    taken = {s: dates for s, dates in running.items() if dates and (choices.whole_week or dates[0] == day)}
    when = (
        tr("in the week from {date}", date=_spelt(day))
        if choices.whole_week
        else tr_as("when trips run", "on {date}", date=_spelt(day))
    )
    if not taken:
        raise InputError(
            tr("no trip runs {when}; {others}", when=when, others=_other_dates(listing.dates(choices), day)),
            listing.source,
        )

    routes = {route.id: route for route in listing.chosen_routes(choices)}
    by_agency: Counter[str] = Counter()
    for (route, service), number in listing.trips.items():
        if route in routes and service in taken:
            by_agency[routes[route].agency] += number
    names = {agency.id: agency.name for agency in listing.agencies}
    sizes = [f"{names[id]} ({_trips(number)})" for id, number in by_agency.most_common()]
    if (total := by_agency.total()) > MAX_TRIPS:
        cause = tr(
            "{total:,} trips run {when}, and at most {most:,} can be "
            "read; choose fewer agencies or routes: {names}",
            total=total,
            when=when,
            most=MAX_TRIPS,
            names=listed(sizes, 20),
        )
        raise InputError(cause, listing.source)

    if others := sum(trips[s] for s, dates in running.items() if dates and s not in taken):
        remarks.say(
            tr_count(
                "left out {count:,} trip of the next six days, not running {when}",
                "left out {count:,} trips of the next six days, not running {when}",
                others,
                when=when,
            )
        )
    days = {service: _days(dates) for service, dates in taken.items()}
    if any(days.values()):
        remarks.say(
            tr(
                "each trip's days are those on which it runs from {first} to {last}",
                first=format_day(day),
                last=format_day(week[-1]),
            )
        )
    if len(by_agency) > 1 and not choices.agencies:
        remarks.say(
            tr(
                "no agency was chosen, so all {count} that run {when} were read: {names}",
                count=len(sizes),
                when=when,
                names=listed(sizes),
            )
        )
    owner = names[next(iter(by_agency))] if len(by_agency) == 1 else listing.source.absolute().stem
    if choices.whole_week:
        # The name is stored, so it has no words of any language.
        return Selection(f"{owner}, {day} – {week[-1]}", None, day, routes, days)
    return Selection(f"{owner}, {day}", day, day, routes, days)


def _spelt(day: date) -> str:
    name = tr(DAY_NAMES[day.weekday()])
    # Only English gives a weekday a capital within a sentence.
    weekday = name if language() == ENGLISH else name.lower()
    return tr_as("a date in a sentence", "{weekday} {date}", weekday=weekday, date=format_day(day))


def _trips(number: int) -> str:
    return tr_count("{count:,} trip", "{count:,} trips", number)


def _days(dates: list[date]) -> tuple[str, ...] | None:
    return None if len(dates) == 7 else tuple(WEEKDAYS[n] for n in sorted(d.weekday() for d in dates))


def _default_date(listing: FeedListing, choices: FeedChoices, remarks: Remarks) -> date:
    every = listing.dates(choices)
    dates = [day for day in every if choices.weekday in (None, weekday_of(day))]
    if not dates:
        weekday = format_weekdays([choices.weekday or ""])
        cause = (
            tr("no trip runs on a “{weekday}”", weekday=weekday) if every else tr("no trip runs on any date")
        )
        raise InputError(cause, listing.source)
    today = date.today()
    coming = [day for day in dates if day >= today][: 1 if choices.weekday else _DATES_COMPARED]
    # The last days of a feed that has expired hold only its stragglers.
    day = max(coming or dates, key=lambda day: every[day])
    if not coming:
        why = tr(
            "the busiest of a feed that ran from {first} to {last}",
            first=format_day(min(every)),
            last=format_day(max(every)),
        )
    else:
        why = (
            tr("the next such day with service") if choices.weekday else tr("the busiest of the coming days")
        )
    remarks.say(tr("no date was chosen, so {date} was taken, {why}", date=_spelt(day), why=why))
    return day


def _other_dates(dates: dict[date, int], day: date) -> str:
    if not dates:
        return tr("nor on any other date")
    before, after = [d for d in dates if d < day][-1:], [d for d in dates if d > day][:1]
    nearest = tr(" or ").join(map(format_day, before + after))
    first, last = format_day(min(dates)), format_day(max(dates))
    return tr(
        "there is service from {first} to {last}, the nearest on {nearest}",
        first=first,
        last=last,
        nearest=nearest,
    )
