"""Where new drivers may live, and what they must be able to do."""

from relay_planner.model.problem import Problem
from relay_planner.model.rest_stop_names import is_invented


def hiring_cities(problem: Problem) -> list[str]:
    """The bases or, where there are none, every real place."""
    bases = [city.name for city in problem.cities if city.base]
    return bases or [city.name for city in problem.cities if not is_invented(city)]


def skills_needed(problem: Problem) -> tuple[str, ...]:
    """By any trip."""
    return tuple(sorted({skill for trip in problem.trips for skill in trip.needs}))
