"""The plan file."""

import re
from collections.abc import Mapping
from typing import Any

from relay_planner.fileio.schema import Entry, Text, Whole, conform, require_format
from relay_planner.language import marked
from relay_planner.solver.result import Result
from relay_planner.values.plan import Duty, DutyLeg, Plan, Role

FORMAT = "relay-planner-plan/1"


class _Leg(Entry):
    trip: Text
    leg: Whole
    role: Role


class _Duty(Entry):
    driver: Text
    legs: list[_Leg]
    ends_at: Any = None


class _Plan(Entry):
    duties: list[_Duty]


def city_in(ends_at: object) -> str | None:
    """An earlier release kept any value under this key as a note, such as a time."""
    return ends_at if isinstance(ends_at, str) and not re.fullmatch(r"|\d+[:h]\d\d.*", ends_at) else None


def ending_of(duty: Duty) -> dict[str, str]:
    return {} if duty.ends_at is None else {"ends_at": duty.ends_at}


def plan_from_json(data: Mapping[str, Any], source: object = "") -> Plan:
    """Reads the duties. The rest of the file is derived from them."""
    require_format(data, FORMAT, marked("plan file"), source)
    return Plan(
        tuple(
            Duty(
                duty.driver,
                tuple(DutyLeg(leg.trip, leg.leg, leg.role) for leg in duty.legs),
                ends_at=city_in(duty.ends_at),
            )
            for duty in conform(_Plan, data, source).duties
        )
    )


def duties_to_json(plan: Plan) -> list[dict[str, Any]]:
    return [
        {"driver": duty.driver, "legs": [{"trip": i.trip, "leg": i.leg, "role": i.role} for i in duty.legs]}
        | ending_of(duty)
        for duty in plan.duties
    ]


def result_to_json(result: Result) -> dict[str, Any]:
    report = result.report
    model = {"model_objective": result.model_objective, "model_bound": result.model_bound}
    return {
        "format": FORMAT,
        "status": result.status,
        "stopped_by": result.stopped_by,
        "cost": result.cost,
        "lower_bound": result.lower_bound,
        "uncovered_bound": result.uncovered_bound,
        **(model if result.engine == "dissertation" else {}),
        "seconds": round(result.seconds, 2),
        "engine": result.engine,
        "solver": result.solver,
        "duties": duties_to_json(result.plan),
        "holds": [{"trip": h.leg.trip, "leg": h.leg.index, "minutes": h.minutes} for h in report.holds],
        "uncovered": [{"trip": u.leg.trip, "leg": u.leg.index, "reason": u.reason} for u in report.uncovered],
        "violations": [
            {"rule": v.rule, "message": v.message, "driver": v.driver, "trip": v.trip, "leg": v.leg}
            for v in report.violations
        ],
    }
