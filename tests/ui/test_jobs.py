"""The one owner of background work: its queue, its Stop, its progress and its end."""

import threading

import pytest
from PySide6.QtCore import QEventLoop, QObject, QTimer

from relay_planner.solver.result import StoppedBy
from relay_planner.ui.jobs import Job, job_queue
from relay_planner.ui.solving import day_solver
from tests.planning.scenarios.days import MEETING, RELAY, result


@pytest.fixture
def make_job(qapp):
    """Each job lists what is heard of it in `heard`."""
    parent = QObject()

    def make(**options):
        job = Job(parent, **options)
        job.heard = []
        for signal in (job.progressed, job.done, job.failed):
            signal.connect(job.heard.append)
        return job

    yield make
    job_queue().shut_down()


def until_stopped(stop, _):
    stop.wait()
    return "best so far"


def test_solves_take_turns_in_the_order_of_their_start(make_job, qtbot):
    first, second, third = make_job(), make_job(), make_job()
    first.start(until_stopped)
    second.start(until_stopped)
    third.start(lambda *_: "third")
    assert [job.is_waiting for job in (first, second, third)] == [False, True, True]
    with qtbot.waitSignal(first.done):
        first.stop()
    assert [job.is_waiting for job in (second, third)] == [False, True]
    with qtbot.waitSignal(third.done):
        second.abandon()
    assert (first.heard, second.heard, third.heard) == (["best so far"], [], ["third"])


def test_one_stop_ends_every_solve_with_its_result_and_leaves_a_file_being_written(make_job, qtbot):
    running, waiting, writing = make_job(), make_job(), make_job(queued=False)
    for job in (running, waiting, writing):
        job.start(until_stopped)
    assert not writing.is_waiting
    with qtbot.waitSignals([running.stopping, waiting.stopping, waiting.done]):
        job_queue().stop()
    assert running.heard == waiting.heard == ["best so far"]
    assert writing.running and not writing.is_stopping


def test_reports_that_come_faster_than_the_window_looks_give_way_to_the_latest(make_job, qtbot):
    def chatter(_, report):
        for number in range(1000):
            report(number)
        return "end"

    job = make_job()
    with qtbot.waitSignal(job.done):
        job.start(chatter).result()
    assert job.heard == [999, "end"]


@pytest.mark.parametrize("queued", [True, False])
def test_nothing_is_heard_of_work_that_a_new_start_has_replaced(make_job, qtbot, queued):
    job = make_job(queued=queued)
    job.start(lambda _, report: report("stale") or "stale").result()
    with qtbot.waitSignal(job.done):
        job.start(lambda *_: "fresh")
    assert job.heard == ["fresh"]


def test_a_failure_is_handed_over_and_the_queue_goes_on(make_job, qtbot):
    failing, after = make_job(), make_job()
    with qtbot.waitSignal(after.done):
        failing.start(lambda *_: 1 / 0)
        after.start(lambda *_: None)
    assert [type(error) for error in failing.heard] == [ZeroDivisionError]


def test_a_slot_may_wait_for_another_job(make_job, qtbot):
    outer, inner, loop = make_job(), make_job(queued=False), QEventLoop()
    inner.done.connect(loop.quit)
    QTimer.singleShot(10_000, loop, lambda: loop.exit(1))
    codes = []
    outer.done.connect(lambda: (inner.start(lambda *_: None), codes.append(loop.exec())))
    outer.start(lambda *_: None)
    qtbot.waitUntil(lambda: codes == [0])


def test_shutting_down_ends_what_runs_and_starts_nothing_more(make_job):
    began = threading.Event()
    futures = [make_job().start(until_stopped), make_job(queued=False).start(until_stopped)]
    make_job().start(lambda *_: began.set())
    job_queue().shut_down()
    assert all(future.done() for future in futures)
    assert not began.is_set() and not job_queue().tasks


def test_solve_says_that_it_waits_and_the_windows_stop_ends_the_other_job_too(user, make_job, monkeypatch):
    def solve(day, stop, **_):
        stop.wait()
        return result(day, RELAY, stopped_by=StoppedBy.USER)

    monkeypatch.setattr(day_solver, "solve", solve)
    user.load(MEETING)
    controls, other = user.window.controls, make_job()
    assert not controls.stop.isEnabled()
    other.start(until_stopped)
    assert controls.stop.isEnabled()
    user.press("F5")
    assert controls.status.text() == "Waiting for another solve to end…"
    with user.qtbot.waitSignal(user.window.day_solver.finished):
        user.press("Shift+F5")
    assert (other.heard, user.document.result.plan) == (["best so far"], RELAY)
    assert not controls.stop.isEnabled()
