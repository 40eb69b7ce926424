"""The files are written, and the text is readable, whatever standard output and error are."""

import errno
import io
import os
import sys
from dataclasses import replace

import pytest

from relay_planner import check, load_plan, save
from relay_planner.cli import commands, main
from relay_planner.solver.result import Progress, Result
from tests.support import plan, problem

DAY = replace(problem(["A 300, B 400"], "A"), name="São → 東 −5")
RESULT = Result(problem=DAY, plan=plan("0.0"), report=check(DAY, plan("0.0")))
SOLVE = ["solve", "day.json", "-o", "plan.json"]


class Device(io.RawIOBase):
    """What lies under the text and buffer layers of a standard stream."""

    def __init__(self, failure=None, is_terminal=False):
        self.failure, self.is_terminal, self.data = failure, is_terminal, b""

    def writable(self):
        return True

    def isatty(self):
        return self.is_terminal

    def write(self, data):
        if self.failure:
            raise OSError(self.failure, os.strerror(self.failure))
        self.data += bytes(data)
        return len(data)


@pytest.fixture
def attach(folder, monkeypatch):
    def solve(_, on_progress, **__):
        on_progress(Progress(9.0, "Searching", RESULT))
        return RESULT

    def attach(name, device, encoding="cp1252"):
        monkeypatch.setattr(sys, name, io.TextIOWrapper(io.BufferedWriter(device), encoding))
        return device

    save(DAY, "day.json")
    monkeypatch.setattr(commands, "solve", solve)
    monkeypatch.delenv("PYTHONIOENCODING", raising=False)
    monkeypatch.setenv("TERM", "xterm")
    return attach


@pytest.mark.parametrize("name", ["stdout", "stderr"])
@pytest.mark.parametrize(
    ("failure", "is_terminal"),
    [(errno.EINVAL, False), (errno.EPIPE, False), (errno.ENOSPC, False), (errno.EIO, True)],
    ids=["closed pipe on Windows", "closed pipe", "full disk", "lost terminal"],
)
def test_a_stream_that_fails_costs_neither_the_plan_nor_the_exit_code(attach, name, failure, is_terminal):
    attach(name, Device(failure, is_terminal))
    assert (main(SOLVE), load_plan("plan.json")) == (0, RESULT.plan)
    # Python flushes each stream that is still open as it exits.
    assert getattr(sys, name).closed


@pytest.mark.parametrize(("failure", "is_told"), [(errno.ENOSPC, True), (errno.EINVAL, False)])
def test_a_lost_summary_is_reported_unless_its_reader_left(attach, failure, is_told):
    attach("stdout", Device(failure))
    errors = attach("stderr", Device())
    main(SOLVE)
    assert (b"Standard output cannot be written" in errors.data) is is_told


def test_a_program_without_streams_writes_its_files(attach, monkeypatch):
    monkeypatch.setattr(sys, "stdout", None)
    monkeypatch.setattr(sys, "stderr", None)
    assert (main(SOLVE), load_plan("plan.json")) == (0, RESULT.plan)


def test_redirected_output_is_utf_8_whatever_the_code_page(attach):
    file = attach("stdout", Device())
    main(SOLVE)
    assert file.data.decode().startswith(DAY.name)


@pytest.mark.parametrize(("encoding", "name"), [("cp1252", "São"), ("ascii", "Sao")])
@pytest.mark.parametrize("is_terminal", [True, False])
def test_a_chosen_encoding_gets_the_nearest_characters(attach, monkeypatch, encoding, name, is_terminal):
    if not is_terminal:
        monkeypatch.setenv("PYTHONIOENCODING", encoding)
    device = attach("stdout", Device(is_terminal=is_terminal), encoding)
    main(SOLVE)
    assert device.data.decode(encoding).startswith(f"{name} -> \\u6771 -5")
    assert b"?" not in device.data
