"""What the benchmark runs."""

from dataclasses import dataclass, field, replace
from pathlib import Path

from benchmarks.timetables import SHAPES, generate
from relay_planner import load
from relay_planner.model.problem import Problem

_ROOT = Path(__file__).parent.parent
_EU = {
    "max_overtime": 300,
    "max_driving": 540,
    "max_continuous_driving": 270,
    "break_minutes": 45,
    "break_min_part": 15,
    "break_min_last_part": 30,
    "min_connection": 10,
    "sign_on": 15,
    "sign_off": 10,
}


@dataclass(frozen=True)
class Case:
    name: str
    seconds: float
    #: The gap aimed at. 0 is a proof.
    target: float
    #: The file's name where that is not the case's, and the rules to change in it.
    file: str = ""
    rules: dict[str, int] = field(default_factory=dict)

    def problem(self, folder: Path) -> Problem | None:
        """None if its file is neither in `folder` nor in the project."""
        shape, _, trips = self.name.partition("-")
        if shape in SHAPES:
            return generate(shape, int(trips), seed=1)
        for place in (folder, _ROOT / "tests" / "cases" / "scale", _ROOT / "resources" / "samples"):
            if (path := place / f"{self.file or self.name}.json").exists():
                problem = load(path)
                return replace(problem, rules=replace(problem.rules, **self.rules))
        return None


FILES = (
    Case("south-76", 2, 0),
    Case("made-up-60", 4, 0),
    Case("made-up-107", 20, 0),
    Case("flixbus-220", 20, 0),
    Case("made-up-187", 60, 0.002),
    Case("made-up-long-300", 60, 0.01),
    Case("made-up-500", 30, 0.005),
    Case("made-up-1000", 90, 0.005),
    Case("made-up-2000", 240, 0.004),
    Case("made-up-187-holds", 60, 0.01, "made-up-187", {"max_hold": 30}),
    Case("made-up-500-brazil", 120, 0.015),
    Case("flixbus-220-eu", 120, 0.015, "flixbus-220", _EU),
)
#: These run on the default engine alone, and end at their target.
GENERATED = (
    *(
        Case(f"{shape}-{trips}", seconds, target)
        for shape in ("mesh", "corridor", "hub")
        for trips, seconds, target in (
            (200, 30, 0.005),
            (500, 30, 0.005),
            (1000, 90, 0.005),
            (2000, 240, 0.004),
        )
    ),
    Case("scarce-500", 30, 0.005),
    # As many legs as 500 and 2,000 trips have in the files.
    Case("stops-60", 30, 0.005),
    Case("stops-240", 240, 0.004),
)
#: These too. The peers lack a company's rules, and the last four are OR-Library's crew scheduling cases.
COMPANY = (
    Case("made-up-100-company", 30, 0.005),
    Case("made-up-500-company", 120, 0.015),
    Case("flixbus-220-company", 120, 0.02),
    *(
        Case(name, 20, 0, f"../outside/{name}")
        for name in ("csp50-27", "csp100-44", "csp200-93", "csp500-204")
    ),
)
