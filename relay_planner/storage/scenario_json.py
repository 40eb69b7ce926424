"""A project's scenarios.

Most share their trips, drivers and cities, so each version of such a table is stored once, under its hash.
They share nothing with the project's own timetable, which other programs may edit.
"""

import json
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import asdict, replace
from typing import Annotated, Any

from pydantic import BeforeValidator

from relay_planner.fileio.schema import Entry, Text, Weekday, Whole, conform
from relay_planner.language import tr
from relay_planner.model.problem import Problem
from relay_planner.planning.scenarios.scenario import Scenario, Study, Unreadable
from relay_planner.rules.catalogue import RULES
from relay_planner.solver.result import Result
from relay_planner.storage.dated_json import PatternEntry
from relay_planner.storage.plan_json import city_in, ending_of
from relay_planner.storage.problem_json import problem_from_json, problem_to_json
from relay_planner.storage.rotations_json import restored_rotations, sealed_rotations
from relay_planner.storage.seal import PROVEN, StoredPlan, digest, seal_of
from relay_planner.values.faults import InputError, unknown
from relay_planner.values.plan import Duty, DutyLeg, Plan, Role

_TABLES = ("cities", "travel_times", "drivers", "trips")
_KEY_LENGTH = 16


class _Study(Entry):
    name: Text
    rule: str | None = None


def _three_values(leg: object) -> object:
    if not (isinstance(leg, list) and len(leg) == 3):
        raise ValueError(tr("must be a trip, a leg's number and a role"))
    return leg


class _Duty(Entry):
    driver: Text
    legs: list[Annotated[tuple[Text, Whole, Role], BeforeValidator(_three_values)]]
    ends_at: Any = None


class _Plan(StoredPlan):
    duties: list[_Duty]


class _Scenario(Entry):
    name: Text
    problem: dict[str, Any]
    day: Weekday | None = None
    study: _Study | None = None
    sizes_crew: bool = False
    plan: _Plan | None = None
    for_rotations: PatternEntry | None = None
    weekly_rotations: dict[str, Any] | None = None


def _key(rows: object) -> str:
    return digest(rows)[:_KEY_LENGTH]


class _Writer:
    def __init__(self) -> None:
        self.tables: dict[str, Any] = {}
        #: By the table's identity. It is held too, so that no other can take that identity.
        self._keys: dict[int, tuple[object, str]] = {}

    def scenario(self, scenario: Scenario) -> Any:
        if unreadable := scenario.unreadable:
            self.tables = {**unreadable.tables, **self.tables}
            return unreadable.entry
        study, problem = scenario.study, self.problem(scenario.problem)
        entry = {
            "name": scenario.name,
            "study": study and {"name": study.name, "rule": study.rule},
            "day": scenario.day,
            "sizes_crew": scenario.sizes_crew or None,
            "problem": problem,
            "plan": scenario.result and self.plan(scenario.result, problem),
            "for_rotations": scenario.pattern and asdict(scenario.pattern),
            "weekly_rotations": scenario.rotations and sealed_rotations(scenario.rotations, problem),
        }
        return {key: value for key, value in entry.items() if value is not None}

    def problem(self, problem: Problem) -> dict[str, Any]:
        data = problem_to_json(replace(problem, cities=(), travel_times=(), drivers=(), trips=()))
        for name in _TABLES:
            if (table := getattr(problem, name)) and id(table) not in self._keys:
                rows = problem_to_json(Problem(**{name: table}))[name]
                self._keys[id(table)] = table, (key := _key(rows))
                self.tables[key] = rows
            if table:
                data[name] = self._keys[id(table)][1]
        return data

    def plan(self, result: Result, beside: Mapping[str, Any]) -> dict[str, Any]:
        plan = {key: value for key in PROVEN if (value := getattr(result, key)) is not None}
        plan |= {"seconds": round(result.seconds, 2), "engine": result.engine, "solver": result.solver}
        plan["duties"] = [
            {"driver": duty.driver, "legs": [[leg.trip, leg.leg, leg.role] for leg in duty.legs]}
            | ending_of(duty)
            for duty in result.plan.duties
        ]
        solved = self.problem(result.problem)
        plan["seal"] = seal_of([beside, solved], plan)
        return plan if solved == beside else plan | {"problem": solved}


def scenarios_to_json(scenarios: Sequence[Scenario]) -> dict[str, Any]:
    writer = _Writer()
    entries = [writer.scenario(scenario) for scenario in scenarios]
    return {"scenarios": entries, "tables": writer.tables}


class _Reader:
    def __init__(self, tables: Mapping[str, Any]) -> None:
        self._tables = tables
        #: Each table's records and the key that its content has now, by its name and its stored key.
        self._read: dict[tuple[str, str], tuple[Any, str]] = {}

    def scenario(self, entry: Any) -> Scenario:
        stored = conform(_Scenario, entry, "")
        study = Study(stored.study.name, stored.study.rule) if stored.study else None
        if study and study.rule not in (None, *RULES):
            raise InputError(unknown(tr("rule"), str(study.rule), RULES))
        problem, content = self.problem(stored.problem)
        scenario = Scenario(stored.name, problem, stored.day, None, study, stored.sizes_crew)
        if stored.for_rotations:
            found = stored.weekly_rotations
            rotations = restored_rotations(found, problem, content) if found else None
            return replace(scenario, pattern=stored.for_rotations.pattern, rotations=rotations)
        if not (kept := stored.plan):
            return scenario
        solved, solved_content = self.problem(kept.problem) if kept.problem else (problem, content)
        duties = (
            Duty(duty.driver, tuple(DutyLeg(*leg) for leg in duty.legs), ends_at=city_in(duty.ends_at))
            for duty in kept.duties
        )
        seal = seal_of([content, solved_content], entry["plan"])
        return replace(scenario, result=kept.restore(solved, Plan(tuple(duties)), seal))

    def problem(self, data: Mapping[str, Any]) -> tuple[Problem, dict[str, Any]]:
        """Also its JSON with the true key of each table, so that the seal covers their content."""
        shared = {name: self.table(name, key) for name in _TABLES if isinstance(key := data.get(name), str)}
        problem = problem_from_json({**data, **{name: [] for name in shared}})
        records: dict[str, Any] = {name: table for name, (table, _) in shared.items()}
        return replace(problem, **records), {**data, **{name: key for name, (_, key) in shared.items()}}

    def table(self, name: str, key: str) -> tuple[Any, str]:
        if key not in self._tables:
            raise InputError(tr("its table of {name}, “{key}”, is missing", name=name, key=key))
        if (name, key) not in self._read:
            rows = self._tables[key]
            self._read[name, key] = getattr(problem_from_json({"trips": [], name: rows}), name), _key(rows)
        return self._read[name, key]


def scenarios_from_json(data: Any) -> Iterator[Scenario]:
    """One that cannot be read comes back with `unreadable` set."""
    entries, tables = (
        (data.get("scenarios"), data.get("tables", {})) if isinstance(data, dict) else (None, None)
    )
    if not (isinstance(entries, list) and isinstance(tables, dict)):
        cause = tr("expected a list of “scenarios” and their “tables”")
        yield Scenario(tr("Stored scenarios"), unreadable=Unreadable(cause, data, {}))
        return
    reader = _Reader(tables)
    for number, entry in enumerate(entries, 1):
        try:
            yield reader.scenario(entry)
        except InputError as error:
            text, name = json.dumps(entry), entry.get("name") if isinstance(entry, dict) else None
            needed = {key: rows for key, rows in tables.items() if json.dumps(key) in text}
            unreadable = Unreadable(str(error.faults[0]), entry, needed)
            yield Scenario(
                name if isinstance(name, str) else tr("Scenario {number}", number=number),
                unreadable=unreadable,
            )
