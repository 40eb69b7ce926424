import json
import os
import re
import signal
import subprocess
import sys
import zipfile
from dataclasses import replace
from pathlib import Path

import pytest

from relay_planner import SolverError, check, load, load_plan, save, solve
from relay_planner.cli import commands, main
from relay_planner.cli.progress import progress_display
from relay_planner.samples import SAMPLES
from relay_planner.solver.result import Progress, Result
from tests.support import ROOT, plan, problem

#: Two coaches meet in B, where their drivers swap and drive home: 2 × 900 + 2 changes.
DAY = problem(["A 300, B 400 410, C 500", "C 300, B 405 430, A 520"], "AC")
SWAP = plan("0.0 1.1", "1.0 0.1")
RESULT = Result(problem=DAY, plan=SWAP, report=check(DAY, SWAP), lower_bound=1700)


@pytest.fixture(autouse=True)
def files(folder):
    save(DAY, "day.json")
    save(RESULT, "swap.json")


def python(*arguments, stdout=subprocess.PIPE, **variables):
    """A process of its own, with no display."""
    hidden = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    env = {k: v for k, v in os.environ.items() if k not in hidden} | {"PYTHONPATH": str(ROOT)} | variables
    command = [sys.executable, *arguments]
    return subprocess.run(command, stdout=stdout, stderr=subprocess.PIPE, env=env, encoding="utf-8")


def written(name):
    return json.loads(Path(name).read_bytes())


def test_solve_prints_the_summary_apart_from_the_timings(run):
    done = run("solve day.json -o out/plan.json")
    assert (done.code, written("out/plan.json")["status"]) == (0, "optimal")
    assert done.out.splitlines() == [
        "2 trips, 4 legs",
        "Proven the best possible plan.",
        "2 of 2 drivers · 2 home · 0 overnights · 0:00 overtime · cost 1,802.00",
        "2 relays · 0 rides · 0 holds",
        "",
        "  Drivers                 1,800.00",
        "  Changes mid-trip            2.00",
        "  Total                   1,802.00",
    ]
    assert "Finished after" in done.err
    assert run("check day.json out/plan.json").code == 0


def test_uncovered_legs_exit_1_with_the_plan_written(run):
    """The driver in A has driving enough for one leg, and the only coach out of C takes too long."""
    done = run("solve day.json --rule max_driving=100 -o plan.json")
    assert (done.code, len(written("plan.json")["uncovered"])) == (1, 3)
    assert "Trip 1, C 05:00 to A 08:40. C–B: It takes 1:45; nobody may drive over 1:40 in a day." in done.out


def test_the_dissertation_engine_reports_its_own_objective(run):
    done = run("solve day.json --engine dissertation --solver highs -o plan.json")
    assert (done.code, written("plan.json")["status"]) == (0, "feasible")
    assert "The dissertation's own objective is" in done.out


def test_the_search_flags_reach_the_solver(run, monkeypatch):
    given = {}
    monkeypatch.setattr(commands, "solve", lambda _, **options: given.update(options) or RESULT)
    done = run("solve day.json --time-limit 900 --gap .1 --iterations 3 --threads 2 --seed 7 --solver gurobi")
    assert given.items() >= {"gap": 0.1, "iterations": 3, "threads": 2, "seed": 7, "solver": "gurobi"}.items()
    assert 800 < given["time_limit"] <= 900
    assert "Within 5.67% of the best possible cost" in done.out


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_stops_the_search_and_keeps_its_plan(run, monkeypatch, number):
    def interrupted(problem, **options):
        return solve(problem, **options | {"on_progress": lambda _: signal.raise_signal(number)})

    monkeypatch.setattr(commands, "solve", interrupted)
    save(load(SAMPLES[1].path), "long.json")
    handler = signal.getsignal(number)
    done = run("solve long.json --engine dissertation --solver highs -o plan.json")
    assert written("plan.json")["stopped_by"] == "user"
    assert "Stopped on request" in done.err
    assert signal.getsignal(number) is handler


@pytest.mark.parametrize("best", [None, RESULT])
def test_a_failed_solver_exits_3_with_its_last_plan(run, monkeypatch, best):
    def failing(*_, **__):
        raise SolverError("The solver stopped unexpectedly", best)

    monkeypatch.setattr(commands, "solve", failing)
    done = run("solve day.json -o plan.json")
    assert (done.code, Path("plan.json").exists()) == (3, best is not None)
    assert "stopped unexpectedly" in done.err


def test_an_output_that_fails_late_does_not_cost_the_others(run, monkeypatch):
    monkeypatch.setattr(commands, "solve", lambda *_, **__: Path("first.json").mkdir() or RESULT)
    done = run("solve day.json -o first.json -o second.json")
    assert (done.code, load_plan("second.json")) == (2, SWAP)
    assert "first.json: cannot be written" in done.err


@pytest.mark.parametrize("terminal", [True, False])
def test_progress_shows_the_best_plan_and_each_notice_once(capsys, monkeypatch, terminal):
    monkeypatch.setattr(sys.stderr, "isatty", lambda: terminal)
    monkeypatch.setattr(os, "environ", {"TERM": "xterm", "COLUMNS": "100"})
    with progress_display(60) as display:
        for seconds in (1, 30):
            display.update(Progress(seconds, "Searching", RESULT, ("Using [HiGHS].",)))
    out, err = capsys.readouterr()
    assert "cost 1,802.00 · gap 5.67% · Searching" in err
    assert (out, err.count("Using [HiGHS]."), "\x1b[" in err) == ("", 1, terminal)


def test_check_prints_the_violations_and_the_cost(run):
    done = run("check day.json swap.json --rule min_connection=6 --rule cost_driver=100")
    assert done.code == 1
    assert "Driver 1 is 1 min late for trip 0 from B at 06:50" in done.out
    assert "cost 202.00" in done.out


def test_convert_applies_the_day_and_the_rules_and_needs_no_travel_times(run):
    bare = problem(["A 300, B", "B 500, A"], "")
    save(replace(bare, trips=(bare.trips[0], replace(bare.trips[1], days=("sun",)))), "bare.json")
    done = run("convert bare.json --day Mon --rule max_driving=9:00 -o monday.json -o monday.xlsx")
    assert (done.code, done.out) == (0, "1 trip · 0 drivers · 2 cities\n")
    for name in ("monday.json", "monday.xlsx"):
        assert (load(name).trips, load(name).rules.max_driving) == (bare.trips[:1], 540)
    assert "bare.json: trip “0”, stop 2 (B): no travel time" in run("solve bare.json").err


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("solve missing.json", "missing.json: no such file"),
        ("solve swap.json", "swap.json: this is not a problem file"),
        ("solve notes.txt", "notes.txt: cannot read this kind of file"),
        ("solve .", ".: this is not a GTFS feed"),
        ("solve day.json -o plan.csv", "plan.csv: cannot write this kind of file"),
        ("solve day.json -o notes.txt/plan.json", "plan.json: cannot be written"),
        ("solve day.json -o new/../day.json", "this is the input"),
        ("solve day.json --rule max_hlod=5", "did you mean “max_hold”?"),
        ("solve day.json --rule max_hold=soon", "max_hold: “soon” is not a duration"),
        ("solve day.json --rule max_hold", "write NAME=VALUE"),
        ("solve day.json --day someday", "invalid choice"),
        ("solve day.json --time-limit -1", "the time limit must be 0 seconds or more, not -1"),
        ("solve day.json --time-limit nan", "the time limit must be"),
        ("solve day.json --gap 5", "the gap must be a fraction"),
        ("solve day.json --engine dissertation --rule sign_on=5", "day.json: rule sign_on: the dissertation"),
        ("check day.json day.json", "day.json: this is not a plan file"),
        ("check day.json swap.json --duty-cards cards.png", "end its name in .pdf"),
        ("solve day.json -o a.pdf --duty-cards a.pdf", "two outputs have this name"),
        ("solve day.json --date 14/03/2025", "write a date like"),
        ("solve day.json --date 2025-03-14 --day mon", "2025-03-14 falls on fri, not on mon"),
        ("convert day.json", "required"),
        ("convert day.json -o day.json", "this is the input"),
        ("convert day.json -o day.png", "cannot write this kind of file"),
        ("slove day.json", "unknown command “slove”; did you mean “solve”?"),
        ("day.json -o plan.json", "use: solve day.json"),
        ("missing.json", "missing.json: no such file"),
    ],
)
def test_bad_input_exits_2_before_any_work(run, line, message):
    Path("notes.txt").write_text("trip;city")
    before = {path: path.read_bytes() for path in Path().iterdir()}
    done = run(line)
    assert (done.code, done.out) == (2, "")
    assert message in done.err
    assert {path: path.read_bytes() for path in Path().iterdir()} == before


def test_a_fault_in_a_workbook_names_its_cell(run):
    save(replace(DAY, drivers=(replace(DAY.drivers[0], home="Z"),)), "day.xlsx")
    done = run("solve day.xlsx")
    assert done.code == 2
    assert re.match(r"day.xlsx: sheet “Drivers”, cell [A-Z]\d+, .*unknown city “Z”", done.err)


def test_a_name_cannot_steer_the_terminal(run):
    save(replace(DAY, name="\x1b[2JSul"), "day.json")
    assert run("check day.json swap.json").out.startswith("?[2JSul: 2 trips")


@pytest.mark.parametrize(
    ("path", "as_copy"), [(None, False), (Path("day.json"), False), (SAMPLES[0].path, True)]
)
def test_the_window_opens_a_sample_as_a_copy(monkeypatch, path, as_copy):
    opened = []
    monkeypatch.setenv("QT_QPA_PLATFORM", "offscreen")
    monkeypatch.setattr(
        "relay_planner.ui.app.run", lambda path, as_copy, language: opened.append((path, as_copy)) or 0
    )
    assert main([str(path)] if path else []) == 0
    assert opened == [(path, as_copy)]


def test_the_window_knows_a_sample_by_any_path(monkeypatch):
    opened = []
    monkeypatch.setenv("QT_QPA_PLATFORM", "offscreen")
    monkeypatch.setattr("relay_planner.ui.app.run", lambda path, **_: opened.append(path) or 0)
    monkeypatch.chdir(SAMPLES[0].path.parent)
    assert (main([SAMPLES[0].path.name]), opened) == (0, [SAMPLES[0].path])


@pytest.mark.skipif(sys.platform != "linux", reason="other systems always have a display")
def test_the_window_says_when_there_is_no_display():
    done = python("-m", "relay_planner", "day.json")
    assert (done.returncode, "no display" in done.stderr) == (2, True)


def test_a_plan_file_loads_no_heavy_library_and_a_workbook_no_qt():
    script = """
import sys
from relay_planner.cli import main
assert main(["solve", "day.json", "-o", "plan.json"]) == 0
assert not {"PySide6", "pandas", "openpyxl", "numba", "rich"} & sys.modules.keys()
assert main(["solve", "day.json", "-o", "plan.xlsx"]) == 0
assert "PySide6" not in sys.modules
"""
    done = python("-c", script)
    assert done.returncode == 0, done.stderr


def test_the_package_loads_nothing_until_it_is_used():
    script = "import sys, relay_planner.cli; print(*(m for m in sys.modules if m.count('relay_planner.')))"
    loaded = python("-c", script).stdout.split()
    assert {name.split(".")[1] for name in loaded} == {"cli", "language", "resources"}


def test_an_interrupt_while_loading_prints_no_traceback():
    script = """
import sys
from relay_planner.cli import main
class Interrupt:
    def find_spec(self, *_):
        raise KeyboardInterrupt
sys.meta_path.insert(0, Interrupt())
sys.exit(main(["solve", "day.json"]))
"""
    done = python("-c", script)
    assert (done.returncode, done.stderr) == (130, "Interrupted.\n")


@pytest.mark.parametrize("bound", [0, 1e-9])
def test_a_bound_of_nothing_is_no_guarantee(run, monkeypatch, bound):
    monkeypatch.setattr(commands, "solve", lambda *_, **__: replace(RESULT, lower_bound=bound))
    out = run("solve day.json").out
    assert ("not proven yet" in out, "100%" in out, "less than" in out) == (True, False, False)


def test_check_hands_out_a_saved_plan():
    flags = "--duty-cards cards.pdf --relay-sheets relays.pdf --tods run_events.txt"
    done = python("-m", "relay_planner", "check", "day.json", "swap.json", *flags.split())
    assert done.returncode == 0, done.stderr
    cards, relays = (Path(name).read_bytes() for name in ("cards.pdf", "relays.pdf"))
    # Two drivers, and three cities.
    assert [len(re.findall(rb"/Type /Page\b", pdf)) for pdf in (cards, relays)] == [2, 3]
    assert Path("run_events.txt").read_text().count(",Drive,") == 4


def test_a_crew_is_sized_and_saved_with_its_plan(run):
    save(replace(DAY, drivers=()), "bare.json")
    assert "Add --size-crew" in run("solve bare.json --threads 1").err
    done = run("solve bare.json --size-crew --threads 1 --project crew.json --tods t.zip --date 2025-03-14")
    assert done.code == 0
    assert done.out.endswith("A crew of 2, by home city:\n     1  A\n     1  C\n")
    assert "cost 1,802.00" in run("check crew.json crew.json").out
    with zipfile.ZipFile("t.zip") as tods:
        assert b"20250314" in tods.read("employee_run_dates.txt")


@pytest.mark.skipif(sys.platform == "win32", reason="it has no limit on the size of files")
def test_no_room_even_for_temporary_files_gets_one_message_for_each_output():
    script = """
import resource, sys
from relay_planner.cli import main
resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100))
sys.exit(main("convert day.json -o swap.json -o new.xlsx".split()))
"""
    done = python("-B", "-c", script)
    assert done.stderr.splitlines() == [
        f"{name}: cannot be written: File too large" for name in ("swap.json", "new.xlsx")
    ]
    assert (done.returncode, load_plan("swap.json"), len(list(Path().iterdir()))) == (2, SWAP, 2)


def test_pictures_need_no_display():
    done = python("-m", "relay_planner", "solve", "day.json", "-o", "a.png", "-o", "a.svg", "-o", "a.pdf")
    assert done.returncode == 0, done.stderr
    starts = [Path(name).read_bytes()[:4] for name in ("a.png", "a.svg", "a.pdf")]
    assert starts == [b"\x89PNG", b"<?xm", b"%PDF"]


def test_an_ascii_pipe_that_nobody_reads_is_no_error():
    read, write = os.pipe()
    os.close(read)
    with os.fdopen(write) as pipe:
        arguments = "-m", "relay_planner", "check", "day.json", "swap.json"
        done = python(*arguments, stdout=pipe, PYTHONIOENCODING="ascii")
    assert (done.returncode, done.stderr) == (0, "")
