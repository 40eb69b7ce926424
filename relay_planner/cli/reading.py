"""Reads a command's INPUT as its flags say."""

import datetime
from argparse import Namespace
from dataclasses import replace
from pathlib import Path

from relay_planner.cli.streams import tell
from relay_planner.importing.feed.choices import FeedChoices
from relay_planner.importing.feed.trips import MERGE_OFFER
from relay_planner.importing.formats import read_problem
from relay_planner.language import tr, tr_count
from relay_planner.model.problem import MIXED_DAYS, Problem
from relay_planner.model.rest_stops import place_rest_stops, trips_lacking_rest_stops
from relay_planner.reporting.rest_notices import rest_stop_notices
from relay_planner.samples import sample_at
from relay_planner.storage.presets import find_preset
from relay_planner.values.faults import InputError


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
