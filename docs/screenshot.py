"""Photographs the solved first sample, and the import dialog: python docs/screenshot.py"""

import os
import sys
import tempfile
from pathlib import Path

from PySide6.QtCore import QEventLoop, QSettings
from PySide6.QtWidgets import QApplication, QWidget

from relay_planner.files.sheets import pasted_book
from relay_planner.model.problem import Problem
from relay_planner.samples import SAMPLES
from relay_planner.ui.importing.dialog import ImportDialog
from relay_planner.ui.window import MainWindow

IMAGES = Path(__file__).parent / "images"
CELLS = """Quadro de horários

Viagem;Origem;Destino;Saída;Chegada;Obs.
101;Curitiba;Joinville;5h30;7h40;
102;Joinville;CURITIBA;8h15;10h25;
103;Curitiba;Ponta Grossa;9h00;10h50;reforço
104;Ponta Grossa;Curitiba;12h00;13h50;
105;Curitiba;Joinville;14h30;16h40;
106;Joinvile;Curitiba;23h10;1h20;
"""


def keep(widget: QWidget, name: str) -> None:
    QApplication.processEvents()
    if not widget.grab().save(str(IMAGES / name)):
        sys.exit(f"{IMAGES / name} cannot be written")


def photograph_import(window: QWidget) -> None:
    dialog = ImportDialog(window, "horarios.csv", pasted_book(CELLS), Problem())
    dialog.resize(1100, 560)
    dialog.show()
    while dialog.bar.isVisible():
        QApplication.processEvents(QEventLoop.ProcessEventsFlag.WaitForMoreEvents)
    keep(dialog, "import.png")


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
    keep(window, "window.png")
    photograph_import(window)


if __name__ == "__main__":
    os.environ["QT_QPA_PLATFORM"] = "offscreen"
    application = QApplication(["relay-planner", "-style", "Fusion"])
    with tempfile.TemporaryDirectory() as folder:
        photograph(QSettings(f"{folder}/settings.ini", QSettings.Format.IniFormat))
