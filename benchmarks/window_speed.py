"""Times what the scheduler waits for in the window: `python -m benchmarks.window_speed PROBLEM`."""

import argparse
import math
import os
import statistics
import sys
import tempfile
import time
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import QRectF, QSettings, Qt
from PySide6.QtWidgets import QApplication

from relay_planner import check, load, load_plan, save, solve
from relay_planner.solver.result import Result
from relay_planner.ui.charts.canvas import Canvas
from relay_planner.ui.charts.page import Page
from relay_planner.ui.window import MainWindow

_FRAMES = 100
_PLANS = 10


def _seconds(action: Callable[[], object]) -> float:
    """Includes the layout and the painting that the action causes."""
    started = time.perf_counter()
    action()
    # Laying out may ask for one more painting.
    QApplication.processEvents()
    QApplication.processEvents()
    return time.perf_counter() - started


def _print_once(name: str, action: Callable[[], object]) -> None:
    print(f"{name:<30}{_seconds(action):.2f} s")


def _print_spread(name: str, times: list[float]) -> None:
    print(f"{name:<30}median {statistics.median(times) * 1000:5.1f} ms, worst {max(times) * 1000:5.1f} ms")


def _time_plans(window: MainWindow, result: Result) -> None:
    workspace = window.workspace
    # The slowest panel to fill.
    workspace.panels.setCurrentWidget(workspace.connections)
    times = []
    for _ in range(_PLANS):
        # The views skip a report that they already show.
        times.append(
            _seconds(partial(window.document.preview, replace(result, report=replace(result.report))))
        )
    _print_spread("Show a new plan", times)
    _time_selection(window, result, "Select a driver")


def _time_selection(window: MainWindow, result: Result, name: str) -> None:
    workspace, timelines = window.workspace, result.report.timelines
    drivers = [timeline.driver.id for timeline in timelines[:: max(1, len(timelines) // _FRAMES)]]
    _print_spread(name, [_seconds(partial(workspace.selection.select, driver=d)) for d in drivers])


def _pan(canvas: Canvas, share: float) -> None:
    """To that share of the way across and down."""
    assert canvas.port
    to = (canvas.port.sheet.size() - canvas.port.plot.size()) * share
    canvas.scroll_by(to.width() - canvas.port.scrolled.x(), to.height() - canvas.port.scrolled.y())


def _time_frames(canvas: Canvas, style: str) -> None:
    shares = [step / _FRAMES for step in range(_FRAMES)]
    canvas.fit()
    pans = [_seconds(partial(_pan, canvas, share)) for share in shares]
    canvas.zoom_by(3)
    pans += [_seconds(partial(_pan, canvas, share)) for share in shares]
    _print_spread(f"Pan, {style} rows", pans)
    canvas.fit()
    _pan(canvas, 0.5)
    middle = QRectF(canvas.rect()).center()
    factors = [math.exp(0.06 if share < 0.5 else -0.06) for share in shares]
    _print_spread(f"Zoom, {style} rows", [_seconds(partial(canvas.zoom_by, f, middle)) for f in factors])


def _time_view(window: MainWindow, page: Page, result: Result) -> None:
    views, canvas = window.workspace.views, page.canvas
    name = views.tabText(views.indexOf(page))
    window.workspace.selection.select()
    _print_once(f"{name}: open", partial(views.setCurrentWidget, page))
    plans = [replace(result, report=replace(result.report)) for _ in range(_PLANS)]
    _print_spread(f"{name}: a new plan", [_seconds(partial(window.document.preview, p)) for p in plans])
    factors = [math.exp(0.06 if step < _FRAMES / 2 else -0.06) for step in range(_FRAMES)]
    _print_spread(f"{name}: zoom", [_seconds(partial(canvas.zoom_by, factor)) for factor in factors])
    canvas.zoom_by(3)
    _print_spread(
        f"{name}: pan", [_seconds(partial(_pan, canvas, step / _FRAMES)) for step in range(_FRAMES)]
    )
    canvas.fit()
    _time_selection(window, result, f"{name}: select")


def _time_filter(window: MainWindow, result: Result) -> None:
    views, city = window.workspace.views, result.problem.trips[0].stops[0].city
    views.setCurrentWidget(views.drivers)
    typed = [city[:length] for length in (*range(1, len(city) + 1), 0)]
    _print_spread(
        "Type a letter of a search", [_seconds(partial(views.filter_bar.search.setText, t)) for t in typed]
    )


def _time_window(path: Path, result: Result, size: tuple[int, int], folder: Path) -> None:
    window = MainWindow(QSettings(str(folder / "window.ini"), QSettings.Format.IniFormat))
    window.setWindowState(Qt.WindowState.WindowNoState)
    window.resize(*size)
    _seconds(window.show)
    _print_once("Open the problem", partial(window.projects.open, path))
    _time_plans(window, result)
    canvas = window.workspace.chart.canvas
    _time_frames(canvas, "roomy")
    window.workspace.chart.compact.click()
    _time_frames(canvas, "compact")
    views = window.workspace.views
    window.workspace.panels.setCurrentWidget(window.workspace.duty)
    for page in (views.coaches, views.time_distance, views.map):
        _time_view(window, page, result)
    _time_filter(window, result)
    _print_once("Write the schedule workbook", partial(save, result, folder / "schedule.xlsx"))
    # With a plan on show, the window would ask whether to save it.
    window.document.preview(None)
    window.close()


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.window_speed", description=__doc__)
    parser.add_argument("problem", type=Path)
    parser.add_argument("--plan", type=Path, help="a plan of the problem, to show instead of solving")
    parser.add_argument("--time-limit", type=float, default=20, help="seconds to solve for (default: 20)")
    parser.add_argument("--size", type=int, nargs=2, default=(1366, 768), metavar=("WIDTH", "HEIGHT"))
    arguments = parser.parse_args()

    problem = load(arguments.problem)
    if arguments.plan:
        plan = load_plan(arguments.plan)
        result = Result(problem=problem, plan=plan, report=check(problem, plan))
    else:
        result = solve(problem, time_limit=arguments.time_limit)
    report = result.report
    if not report.timelines:
        parser.error("the plan has no duties to draw")

    if sys.platform == "linux" and not (os.environ.get("DISPLAY") or os.environ.get("WAYLAND_DISPLAY")):
        os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    application = QApplication([])
    application.setStyle("Fusion")
    width, height = arguments.size
    print(
        f"{len(problem.trips):,} trips, {len(report.timelines):,} duties, {len(report.relays):,} relays,",
        f"{len(report.uncovered):,} uncovered legs; {width}×{height} window on {application.platformName()}",
    )
    with tempfile.TemporaryDirectory() as folder:
        _time_window(arguments.problem, result, (width, height), Path(folder))


if __name__ == "__main__":
    main()
