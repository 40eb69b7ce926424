"""A named variant of the day, and the edits of a project's list of them."""

import itertools
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field, replace
from typing import Any

from relay_planner.language import tr, tr_as
from relay_planner.model.patterns import RestPattern
from relay_planner.model.problem import Problem
from relay_planner.planning.rotations.result import RotationResult
from relay_planner.planning.scenarios.names import member_title, study_title
from relay_planner.rules.parameters import RuleValue
from relay_planner.solver.result import Result
from relay_planner.values.faults import InputError, fold

Outcome = Result | RotationResult


@dataclass(frozen=True, slots=True)
class Study:
    """Scenarios that are made, shown and deleted together."""

    name: str
    #: The rule that is swept. None for what relays and rides save.
    rule: str | None = None

    @property
    def title(self) -> str:
        return study_title(self.name, self.rule)


@dataclass(frozen=True, slots=True)
class Unreadable:
    """What a file holds of a scenario that could not be read, so that saving puts it back."""

    cause: str
    entry: Any = field(hash=False, repr=False)
    tables: Mapping[str, Any] = field(hash=False, repr=False)


@dataclass(frozen=True, slots=True)
class Scenario:
    """A snapshot: later edits of the working day do not reach it."""

    name: str
    #: With the trips of every weekday, so that none is lost when this becomes the working day.
    problem: Problem = field(default_factory=Problem, repr=False)
    #: The weekday whose trips are planned. None is every trip.
    day: str | None = None
    result: Result | None = None
    study: Study | None = None
    #: It is solved with as many new drivers as are worth having, who are in `result.problem` only.
    sizes_crew: bool = False
    unreadable: Unreadable | None = None
    _: KW_ONLY
    #: With one, it is solved as rotations of the whole week, and has those in place of a `result`.
    pattern: RestPattern | None = None
    rotations: RotationResult | None = None

    @property
    def outcome(self) -> Outcome | None:
        return self.rotations if self.pattern else self.result

    @property
    def title(self) -> str:
        """Its name, in the reader's language if the program gave it."""
        return member_title(self.name, self.study.rule, self.problem.rules) if self.study else self.name

    def is_called_like(self, other: "Scenario") -> bool:
        return self.study == other.study and (self.name == other.name or self.title == other.title)

    @property
    def planned(self) -> Problem:
        return self.problem.on_day(self.day)

    @property
    def staffed(self) -> Problem:
        """The whole timetable, with any drivers that its plan added."""
        if not (self.sizes_crew and self.result):
            return self.problem
        added = self.result.problem.drivers[len(self.problem.drivers) :]
        return replace(self.problem, drivers=(*self.problem.drivers, *added))

    def asks_the_same(self, other: "Scenario") -> bool:
        """Whether one's plan is the other's too, whatever they are called by now."""
        asked = ("day", "sizes_crew", "pattern", "problem")
        return all(getattr(self, name) == getattr(other, name) for name in asked)


def working_day(problem: Problem, day: str | None = None, result: Result | None = None) -> Scenario:
    """The project's own day. A plan that is out of date says nothing about it, and is left out."""
    scenario = Scenario(tr_as("scenario", "Working day"), problem, day)
    if result and replace(result.problem, name=problem.name) == scenario.planned:
        return replace(scenario, result=result)
    return scenario


def working_week(problem: Problem, pattern: RestPattern, rotations: RotationResult | None = None) -> Scenario:
    """The project's own timetable, to be compared by its rotations."""
    is_current = rotations and rotations.fits(problem) and rotations.pattern == pattern
    own = rotations.beside(problem) if rotations and is_current else None
    return Scenario(tr_as("scenario", "Working week"), problem, pattern=pattern, rotations=own)


def vary(base: Scenario, name: str, problem: Problem) -> Scenario:
    """`base` with another problem, as a scenario of its own. It keeps its plan if nothing changes."""
    result, rotations = (base.result, base.rotations) if problem == base.staffed else (None, None)
    return Scenario(name, problem, base.day, result, pattern=base.pattern, rotations=rotations)


def with_rules(base: Scenario, name: str, rules: Mapping[str, RuleValue]) -> Scenario:
    return vary(base, name, base.staffed.with_rules(rules))


def members(scenarios: Iterable[Scenario], study: Study | None) -> tuple[Scenario, ...]:
    """With no study, the scenarios that stand alone."""
    return tuple(scenario for scenario in scenarios if scenario.study == study)


def studies(scenarios: Iterable[Scenario]) -> list[Study]:
    return list(dict.fromkeys(scenario.study for scenario in scenarios if scenario.study))


def names_taken(scenarios: Iterable[Scenario]) -> list[str]:
    """Those of the studies and of the scenarios that stand alone."""
    return list(dict.fromkeys((scenario.study or scenario).title for scenario in scenarios))


def free_name(wanted: str, scenarios: Iterable[Scenario]) -> str:
    taken = set(map(fold, names_taken(scenarios)))
    options = itertools.chain([wanted], (f"{wanted} ({number})" for number in itertools.count(2)))
    return next(name for name in options if fold(name) not in taken)


def accept_name(typed: str, taken: Iterable[str]) -> str:
    """Raises InputError for a name that is empty or taken."""
    name = " ".join(typed.split())
    if not name:
        raise InputError(tr("Give it a name."))
    if fold(name) in map(fold, taken):
        raise InputError(tr("The name “{name}” is taken; choose another.", name=name))
    return name


def renamed(scenarios: Sequence[Scenario], item: Scenario | Study, name: str) -> tuple[Scenario, ...]:
    if isinstance(item, Study):
        return tuple(replace(s, study=replace(item, name=name)) if s.study == item else s for s in scenarios)
    return tuple(replace(s, name=name) if _is(s, item) else s for s in scenarios)


def without(scenarios: Sequence[Scenario], item: Scenario | Study) -> tuple[Scenario, ...]:
    return tuple(s for s in scenarios if not (s.study == item if isinstance(item, Study) else _is(s, item)))


def _is(scenario: Scenario, other: Scenario) -> bool:
    """One of them may have gained a plan since the other was looked at."""
    return replace(scenario, result=None, rotations=None) == replace(other, result=None, rotations=None)
