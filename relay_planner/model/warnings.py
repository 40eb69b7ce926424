"""What looks like a slip in a problem, though it can still be solved."""

from collections.abc import Iterator

from relay_planner.language import tr
from relay_planner.model.problem import Problem
from relay_planner.values.faults import Fault, Place, Table, closest


def find_warnings(problem: Problem) -> list[Fault]:
    return [*_missing_skills(problem), *_unknown_lines(problem)]


def _with_match(cause: str, name: str, known: set[str]) -> str:
    match = closest(name, sorted(known))
    return tr("{cause}; did you mean “{match}”?", cause=cause, match=match) if match else cause


def _missing_skills(problem: Problem) -> Iterator[Fault]:
    """Each once, at the first trip that needs it. With no drivers yet, sizing will hire some who have it."""
    had = {skill for driver in problem.drivers for skill in driver.skills}
    told = set(had)
    for row, trip in enumerate(problem.trips if problem.drivers else ()):
        for skill in (skill for skill in trip.needs if skill not in told and not trip.ride_only):
            told.add(skill)
            cause = _with_match(tr("no driver has the skill “{skill}”", skill=skill), skill, had)
            yield Fault(tr("trip “{name}”", name=trip.id), cause, Place(Table.TRIPS, row, "needs"))


def _unknown_lines(problem: Problem) -> Iterator[Fault]:
    lines = {trip.line for trip in problem.trips}
    for row, place in enumerate(() if problem.picked_day else problem.stopping_places):
        if place.line.strip() and place.line not in lines:
            cause = _with_match(tr("no trip is of the line “{line}”", line=place.line), place.line, lines)
            yield Fault(
                f"{tr('stopping place')} “{place.city}”", cause, Place(Table.STOPPING_PLACES, row, "line")
            )
