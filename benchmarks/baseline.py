"""Shows whether a change to the code has changed any plan.

python -m benchmarks.baseline [FOLDER]            compares seeded solves with baseline.json
python -m benchmarks.baseline [FOLDER] --record   writes baseline.json

FOLDER holds the cases, and defaults to tests/cases. A case that it lacks is skipped. Each solve ends by its
count of iterations and never by the clock, so a busy machine gives the same plans.
"""

import argparse
import hashlib
import json
import sys
from pathlib import Path

from relay_planner import load, solve

_RECORD = Path(__file__).with_name("baseline.json")
_SMALL = ("dissertation", "rules")
#: The iterations that each larger case gets.
_LARGE = {
    "scale/made-up-60": 200,
    "scale/made-up-107": 200,
    "scale/flixbus-220": 200,
    "scale/made-up-187": 12,
    "scale/made-up-500": 6,
    "scale/made-up-500-brazil": 2,
}


def _outcome(path, iterations):
    result = solve(load(path), time_limit=3600, iterations=iterations, threads=2, seed=0, solver="highs")
    duties = [(d.driver, [(leg.trip, leg.leg, str(leg.role)) for leg in d.legs]) for d in result.plan.duties]
    return {
        "status": str(result.status),
        "cost": result.cost,
        "lower_bound": result.lower_bound and round(result.lower_bound, 2),
        "uncovered": len(result.report.uncovered),
        "plan": hashlib.sha256(json.dumps(duties).encode()).hexdigest()[:16],
    }


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("folder", nargs="?", type=Path, default=Path(__file__).parents[1] / "tests" / "cases")
    parser.add_argument("--record", action="store_true")
    arguments = parser.parse_args()
    small = (path for part in _SMALL for path in sorted((arguments.folder / part).glob("*.json")))
    cases = {f"{path.parent.name}/{path.stem}": 200 for path in small if path.stem != "expected"} | _LARGE
    recorded, changed = json.loads(_RECORD.read_bytes()) if _RECORD.exists() else {}, 0
    for name, iterations in cases.items():
        if not (path := arguments.folder / f"{name}.json").exists():
            print(f"{name}: skipped")
            continue
        outcome = _outcome(path, iterations)
        is_same = outcome == recorded.get(name)
        print(f"{name}: same" if is_same else f"{name}: {recorded.get(name)} is now {outcome}", flush=True)
        recorded[name], changed = outcome, changed + (not is_same)
    if arguments.record:
        _RECORD.write_text(json.dumps(recorded, indent=1) + "\n", encoding="utf-8")
    return int(changed > 0 and not arguments.record)


if __name__ == "__main__":
    sys.exit(main())
