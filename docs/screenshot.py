"""Solves the first sample in the real window and photographs it: python docs/screenshot.py"""

import os
import sys
import tempfile
from pathlib import Path

from PySide6.QtCore import QEventLoop, QSettings
from PySide6.QtWidgets import QApplication

from relay_planner.samples import SAMPLES
from relay_planner.ui.window import MainWindow

TARGET = Path(__file__).parent / "images" / "window.png"


def photograph(settings: QSettings) -> None:
    window = MainWindow(settings)
    window.showNormal()
    window.resize(1500, 900)
    window.projects.open(SAMPLES[0].path, as_copy=True)
    solving = QEventLoop()
    window.runner.finished.connect(solving.quit)
    window.controls.effort.setCurrentText("Prove")
    window.controls.solve.trigger()
    solving.exec()
    workspace, result = window.workspace, window.document.result
    if result is None:
        sys.exit(workspace.notices.label.text())

    # The first driver on the chart who both hands over and rides shows the most in one duty.
    riders = {ride.driver for ride in result.report.rides}
    relays = {relay.giver: relay for relay in result.report.relays if relay.giver in riders}
    if relay := next((relays[s.driver] for s in workspace.chart.segments() if s.driver in relays), None):
        workspace.selection.select(relay.leg.trip, relay.giver, relay.leg.index - 1)
    QApplication.processEvents()
    if not window.grab().save(str(TARGET)):
        sys.exit(f"{TARGET} cannot be written")


if __name__ == "__main__":
    os.environ["QT_QPA_PLATFORM"] = "offscreen"
    application = QApplication(["relay-planner", "-style", "Fusion"])
    with tempfile.TemporaryDirectory() as folder:
        photograph(QSettings(f"{folder}/settings.ini", QSettings.Format.IniFormat))
