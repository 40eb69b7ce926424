import math
import tempfile
import threading

import psutil
import pytest

from relay_planner import InputError, SolverError, load, solve
from relay_planner.solver.calls import call
from relay_planner.solver.supervisor import one_process
from tests.support import CASES, problem


def children():
    return {child.pid for child in psutil.Process().children()}


def test_solves_share_a_process_and_each_gets_its_own_answer():
    before, stop = children(), threading.Event()
    with one_process():
        assert solve(problem(["A 300, B 400"], "A")).cost == 1380
        (first,) = children() - before
        assert solve(problem(["A 300, B 400", "B 500, A 600"], "A")).cost == 900
        assert children() - before == {first}
        # Neither a stop nor a refusal reaches the solve after it.
        solve(load(CASES / "scale" / "made-up-107.json"), stop=stop, on_progress=lambda _: stop.set())
        with pytest.raises(InputError):
            solve(problem(["A 300, B 400"], "A", sign_on=5), engine="dissertation")
        last = solve(problem(["A 300, B 400"] * 2, "AA"))
        assert (last.status, last.cost) == ("optimal", 2760)
    assert children() == before


def test_a_solve_needs_no_temporary_folder(monkeypatch, tmp_path):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "missing"))
    assert solve(problem(["A 300, B 400"], "A")).cost == 1380


def test_a_process_that_fails_gives_its_last_words():
    with pytest.raises(SolverError, match=r"stopped unexpectedly: ValueError: math domain error$"):
        call(math.sqrt, -1)
