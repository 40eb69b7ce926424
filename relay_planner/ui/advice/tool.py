from PySide6.QtCore import QObject

from relay_planner.ui.bench import Bench


class Advice(QObject):
    def __init__(self, bench: Bench) -> None:
        super().__init__(bench.window)

    def shut_down(self) -> None:
        pass
