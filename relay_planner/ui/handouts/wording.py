"""Phrases that the duty cards and the relay sheets share."""

from relay_planner.language import marked, tr
from relay_planner.model.problem import Problem
from relay_planner.ui.handouts.sheet import Style, Text
from relay_planner.values.clock import DAY
from relay_planner.values.records import Trip


def kind_of(handout: str, problem: Problem) -> str:
    return f"{handout} · {problem.name}" if problem.name else handout


def coach_labels(trip: Trip) -> list[Text]:
    """What tells the coach from the others at the platform."""
    # A line that is named after its two ends adds nothing to them.
    is_route = trip.stops[0].city in trip.line and trip.stops[-1].city in trip.line
    labels = {marked("Line {name}"): "" if is_route else trip.line, marked("Vehicle {name}"): trip.vehicle}
    return [Text(tr(label, name=name), Style.SMALL) for label, name in labels.items() if name]


def breaks_the_rules() -> Text:
    return Text(tr("This plan breaks the rules. Check with the scheduler."), Style.ALERT)


def next_day_key(latest: int) -> list[Text]:
    return [Text(tr("A time with +1 is on the next day."), Style.SMALL)] if latest >= DAY else []
