"""Each day of a roster as a problem file and a plan file."""

from pathlib import Path

from relay_planner.checking.roster_report import RosterReport
from relay_planner.fileio.json_text import write_json
from relay_planner.solver.result import Result, StoppedBy
from relay_planner.storage.plan_json import result_to_json
from relay_planner.storage.problem_json import problem_to_json


def day_paths(folder: Path, number: int) -> tuple[Path, Path]:
    return folder / f"day-{number}.problem.json", folder / f"day-{number}.plan.json"


def write_days(report: RosterReport, folder: Path, stopped_by: StoppedBy | None = None) -> list[Path]:
    """Writes day-1.problem.json, day-1.plan.json and so on. Raises InputError if one cannot be written.

    The plans have no bounds: what is best for the week need not be best for the day.
    """
    paths: list[Path] = []
    for number, day in enumerate(report.days, 1):
        result = Result(problem=day.problem, plan=day.plan, report=day.report, stopped_by=stopped_by)
        paths += day_paths(folder, number)
        write_json(paths[-2], problem_to_json(day.problem))
        write_json(paths[-1], result_to_json(result))
    return paths
