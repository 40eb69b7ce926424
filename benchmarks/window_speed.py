"""Times what the scheduler waits for in the window: `python -m benchmarks.window_speed PROBLEM`."""

import argparse
import math
import os
import statistics
import sys
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QApplication, QVBoxLayout, QWidget

from relay_planner import check, load, load_plan, save, solve
from relay_planner.solver.result import Result
from relay_planner.ui.charts.gantt import GanttView
from relay_planner.ui.panels.plan_connections import ConnectionsPanel
from relay_planner.ui.panels.plan_duty import DutyPanel
from relay_planner.ui.panels.plan_totals import TotalsPanel
from relay_planner.ui.selection import Selection

_FRAMES = 100
_PLANS = 10


class _PlanViews(QWidget):
    """Every view of a plan at once, with a chart at least as large as the window's on the same screen."""

    def __init__(self, width: int, height: int) -> None:
        super().__init__()
        self.selection = Selection(self)
        self.chart = GanttView(self.selection)
        self._views: tuple[TotalsPanel | GanttView | ConnectionsPanel | DutyPanel, ...] = (
            TotalsPanel(),
            self.chart,
            ConnectionsPanel(self.selection),
            DutyPanel(self.selection),
        )
        layout = QVBoxLayout(self)
        for view in self._views:
            layout.addWidget(view)
        self.chart.setFixedSize(width, height * 3 // 4)

    def set_result(self, result: Result) -> None:
        for view in self._views:
            view.set_result(result)


def _seconds(action: Callable[[], object]) -> float:
    """Includes the layout and the painting that the action causes."""
    started = time.perf_counter()
    action()
    # Laying out may ask for one more painting.
    QApplication.processEvents()
    QApplication.processEvents()
    return time.perf_counter() - started


def _print(name: str, times: list[float]) -> None:
    print(f"{name:<32}median {statistics.median(times) * 1000:6.1f} ms   worst {max(times) * 1000:6.1f} ms")


def _time_frames(views: _PlanViews, style: str) -> None:
    canvas = views.chart.canvas
    assert canvas.rows is not None
    rows, start, end = len(canvas.rows.rows), canvas.rows.start, canvas.rows.end
    shares = [step / _FRAMES for step in range(_FRAMES)]
    canvas.fit()
    pans = [_seconds(partial(canvas.scroll_to, top=share * rows)) for share in shares]
    canvas.zoom(3)
    pans += [_seconds(partial(canvas.scroll_to, start + s * (end - start), s * rows)) for s in shares]
    _print(f"Pan, {style} rows", pans)
    canvas.fit()
    canvas.scroll_to(top=rows / 2)
    zooms = [_seconds(partial(canvas.zoom, math.exp(0.06 if share < 0.5 else -0.06))) for share in shares]
    _print(f"Zoom, {style} rows", zooms)


def _time_views(result: Result, width: int, height: int) -> None:
    views = _PlanViews(width, height)
    _seconds(views.show)
    times = []
    for _ in range(_PLANS):
        # The views skip a report that they already show.
        fresh = Result(problem=result.problem, plan=result.plan, report=check(result.problem, result.plan))
        times.append(_seconds(partial(views.set_result, fresh)))
    _print("Show a new plan", times)
    timelines = result.report.timelines
    drivers = [timeline.driver.id for timeline in timelines[:: max(1, len(timelines) // _FRAMES)]]
    _print("Select a driver", [_seconds(partial(views.selection.select, driver=d)) for d in drivers])
    _time_frames(views, "roomy")
    views.chart.canvas.set_compact(True)
    _time_frames(views, "compact")
    views.close()


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.window_speed", description=__doc__)
    parser.add_argument("problem", type=Path)
    parser.add_argument("--plan", type=Path, help="a plan of the problem, to show instead of solving")
    parser.add_argument("--time-limit", type=float, default=20, help="seconds to solve for (default: 20)")
    parser.add_argument("--screen", type=int, nargs=2, default=(1366, 768), metavar=("WIDTH", "HEIGHT"))
    arguments = parser.parse_args()

    problem = load(arguments.problem)
    plan = (
        load_plan(arguments.plan) if arguments.plan else solve(problem, time_limit=arguments.time_limit).plan
    )
    result = Result(problem=problem, plan=plan, report=check(problem, plan))
    report = result.report
    if not report.timelines:
        parser.error("the plan has no duties to draw; allow more time")

    if sys.platform == "linux" and not (os.environ.get("DISPLAY") or os.environ.get("WAYLAND_DISPLAY")):
        os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    application = QApplication([])
    print(
        f"{len(problem.trips):,} trips, {len(report.timelines):,} duties, {len(report.relays):,} relays,",
        f"{len(report.uncovered):,} uncovered legs; Qt platform {application.platformName()}",
    )
    _time_views(result, *arguments.screen)
    with tempfile.TemporaryDirectory() as folder:
        seconds = _seconds(partial(save, result, Path(folder, "schedule.xlsx")))
        print(f"{'Write the schedule workbook':<32}{seconds:.2f} s")


if __name__ == "__main__":
    main()
