"""The exported forms of the functions that take a problem, which may have been built in code."""

from collections.abc import Callable
from dataclasses import replace
from functools import wraps
from typing import Any, TypeVar, cast

from relay_planner.checking import checker
from relay_planner.language import tr
from relay_planner.model.problem import MIXED_DAYS, Problem
from relay_planner.planning import bases, crew_size
from relay_planner.solver import supervisor
from relay_planner.solver.result import Result
from relay_planner.storage.problem_json import problem_from_json, problem_to_json

_Function = TypeVar("_Function", bound=Callable[..., Any])


def exported(function: _Function, *, is_for_one_day: bool = True) -> _Function:
    @wraps(function)
    def call(problem: Problem, *arguments: Any, **keywords: Any) -> Any:
        try:
            given = problem.on_own_date() if is_for_one_day else problem
            found = function(given, *arguments, **keywords)
        except (TypeError, AttributeError):
            # The file's schema names the place of a value of the wrong type, such as "5:30" for a time.
            if isinstance(problem, Problem):
                problem_from_json(problem_to_json(problem))
            raise
        if isinstance(found, Result) and given.mixes_days:
            return replace(found, notices=(tr(MIXED_DAYS), *found.notices))
        return found

    # So that `pickle`, and with it `multiprocessing`, finds this function and not the one inside it.
    call.__module__ = "relay_planner"
    return cast(_Function, call)


solve = exported(supervisor.solve)
size_crew = exported(crew_size.size_crew)
best_bases = exported(bases.best_bases)
check = exported(checker.check)
