"""Tries a built program as its user would: python installer/smoke.py dist/relay-planner/relay-planner"""

import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path

_SAMPLE = Path(__file__).resolve().parent.parent / "resources" / "samples" / "south-76.json"
_SIGNATURES = {"plan.xlsx": b"PK", "plan.png": b"\x89PNG", "plan.pdf": b"%PDF", "plan.svg": b"<?xml"}


def _require(holds: bool, failure: str) -> None:
    if not holds:
        sys.exit(f"The built program failed: {failure}")


def _run(program: list[str], folder: Path, *arguments: str) -> str:
    """With no Python to find, and a cache of its own."""
    apart = {
        "PATH": str(folder),
        "PYTHONPATH": "",
        "NUMBA_CACHE_DIR": str(folder / "cache"),
        "LANGUAGE": "en",
    }
    done = subprocess.run(
        [*program, *arguments], cwd=folder, env=os.environ | apart, capture_output=True, timeout=600
    )
    _require(done.returncode == 0, f"{' '.join(arguments)}\n{done.stderr.decode(errors='replace')}")
    return done.stdout.decode(errors="replace")


def _solves_and_exports(program: list[str], folder: Path) -> None:
    (folder / "São José.json").write_bytes(_SAMPLE.read_bytes())
    outputs = [word for name in _SIGNATURES for word in ("-o", name)]
    _run(program, folder, "solve", "São José.json", "-o", "plan.json", *outputs)
    result = json.loads((folder / "plan.json").read_bytes())
    _require(result["status"] == "optimal", f"the sample's plan is {result['status']}")
    for name, signature in _SIGNATURES.items():
        _require((folder / name).read_bytes().startswith(signature), f"{name} is not what its name says")


def _keeps_its_kernels(program: list[str], folder: Path) -> None:
    # Twice the sample is too large to solve without compiling.
    day = json.loads(_SAMPLE.read_bytes())
    for part in ("trips", "drivers"):
        day[part] += [entry | {"id": f"{entry['id']}b"} for entry in day[part]]
    (folder / "double.json").write_text(json.dumps(day), encoding="utf-8")
    caches = []
    for _ in range(2):
        _run(program, folder, "solve", "double.json", "--time-limit", "300", "--gap", "0.05")
        caches.append({path: path.stat().st_mtime_ns for path in folder.glob("cache/**/*.nbc")})
    _require(bool(caches[0]), "it cached no kernels")
    _require(caches[0] == caches[1], "it compiled its kernels a second time")


def _speaks_portuguese(program: list[str], folder: Path) -> None:
    printed = _run(program, folder, "solve", str(_SAMPLE), "--language", "pt_BR")
    _require("motoristas" in printed.lower(), f"this is not Portuguese:\n{printed}")


def main(program: list[str]) -> None:
    """Words before the program, such as an emulator, need their full paths."""
    program = [*program[:-1], str(Path(program[-1]).resolve())]
    with tempfile.TemporaryDirectory() as folder:
        for trial in (_keeps_its_kernels, _solves_and_exports, _speaks_portuguese):
            trial(program, Path(folder))
            print(f"Passed: {trial.__name__.replace('_', ' ').strip()}", flush=True)


if __name__ == "__main__":
    if not sys.argv[1:]:
        sys.exit(__doc__)
    main(sys.argv[1:])
