"""Gives the cities that the user types their coordinates, in the same undo step."""

from relay_planner.model.problem import Problem
from relay_planner.places.editing import follow_edit
from relay_planner.ui.document import Document
from relay_planner.values.faults import Place


def edit_naming_cities(document: Document, label: str, after: Problem, place: Place) -> None:
    """`Document.edit`, for a change that may name new cities."""
    after, notices = follow_edit(document.problem, after)
    document.edit(label, after, place)
    if notices:
        # The first only counts the cities, where a later one tells of a guess.
        document.remarked.emit(" ".join(notices[1:] or notices))
