"""Reads a command's INPUT as its flags say."""

import datetime
from argparse import Namespace
from dataclasses import replace
from pathlib import Path

from relay_planner.cli.streams import tell
from relay_planner.importing.feed.choices import FeedChoices
from relay_planner.importing.feed.trips import MERGE_OFFER
from relay_planner.importing.formats import Source, read_problem, source_of
from relay_planner.language import tr, tr_count
from relay_planner.model.problem import MIXED_DAYS, Problem
from relay_planner.model.rest_stops import place_rest_stops, trips_lacking_rest_stops
from relay_planner.model.validation import validate
from relay_planner.reporting.rest_notices import rest_stop_notices
from relay_planner.samples import sample_at
from relay_planner.storage.presets import find_preset
from relay_planner.values.dates import next_monday
from relay_planner.values.faults import InputError
from relay_planner.values.records import Holidays


def input_files(options: Namespace) -> list[Path]:
    """What no output may replace."""
    return [options.input, *([Path(options.preset)] if options.preset else [])]


def placed_in_input(refusal: InputError, options: Namespace) -> InputError:
    """A solver's refusal has a place in the file, and a flag out of range has none."""
    return InputError(refusal.faults, options.input if refusal.faults[0].where else "")


def read_input(options: Namespace, weekday: str | None = None) -> Problem:
    """The day that the flags name, or else that `weekday`, or else the file's own date."""
    days = FeedChoices(date=options.date, weekday=options.day or (None if options.date else weekday))
    problem = _read(options, days, need_times=True, own_date=True)
    if problem.mixes_days:
        tell(f"{options.input}: {tr(MIXED_DAYS)} {tr('Choose a day with --day or --date.')}")
    return problem


def read_to_convert(options: Namespace) -> Problem:
    """Only the flags leave trips out."""
    return _read(options, FeedChoices(date=options.date, weekday=options.day), need_times=False)


def read_week(options: Namespace, date: datetime.date | None) -> Problem:
    """The trips of every day. `date` picks a feed's week."""
    return _read(options, FeedChoices(date=date, whole_week=True), need_times=True)


def is_feed(options: Namespace) -> bool:
    return source_of(options.input) in (Source.GTFS, Source.ANTT)


def read_ordinary_week(options: Namespace) -> Problem:
    """For rotations. Of a feed it is the week from --date, or else from next Monday."""
    if options.day:
        tell(tr("--day has no effect on rotations: each weekday has the trips that run on it."))
    if is_feed(options):
        return read_week(options, options.date or next_monday(datetime.date.today()))
    problem = read_week(options, options.date)
    return replace(problem, date=options.date) if options.date else problem


def with_calendar(problem: Problem, options: Namespace) -> Problem:
    """As the flags of `add_calendar` say. Raises InputError for a place or a zone that is not known."""
    if options.holidays is not None or options.holidays_as:
        known = problem.holidays or Holidays("")
        place = known.place if options.holidays is None else options.holidays
        problem = replace(
            problem, holidays=replace(known, place=place, runs_as=options.holidays_as or known.runs_as)
        )
    if options.time_zone is not None:
        problem = replace(problem, time_zone=options.time_zone)
    validate(problem)
    return problem


def _read(options: Namespace, days: FeedChoices, *, need_times: bool, own_date: bool = False) -> Problem:
    choices = replace(days, agencies=tuple(options.agencies), merge_duplicates=options.merge_duplicates)

    def notify(notice: str) -> None:
        offer = tr(MERGE_OFFER)
        tell(notice.replace(offer, tr("{merging} with --merge-duplicates", merging=offer)))

    preset = {} if options.preset is None else find_preset(options.preset, tell).rules
    rules = {**preset, **dict(options.rules)}
    problem = read_problem(
        options.input, notify, choices, rules=rules, need_times=need_times, own_date=own_date
    )
    if (sample := sample_at(options.input)) and problem.name == sample.title_key:
        problem = replace(problem, name=sample.title)
    if options.rest_stops:
        placed = place_rest_stops(problem)
        for notice in rest_stop_notices(placed):
            tell(f"{options.input}: {notice}")
        return placed.problem
    if need_times and (lacking := trips_lacking_rest_stops(problem)):
        trips = tr_count("{count:,} trip", "{count:,} trips", lacking)
        advice = tr(
            "some legs are too long for the rules. Add --rest-stops to put roadside stops into {trips}.",
            trips=trips,
        )
        tell(f"{options.input}: {advice}")
    return problem
