"""What the views' widgets share: the row under a chart, and what is said in place of an empty one."""

from collections.abc import Callable
from html import escape

from PySide6.QtWidgets import QHBoxLayout, QToolButton, QWidget

from relay_planner.language import tr, tr_as


def notice(title: str, *lines: str) -> str:
    """As rich text, which `lines` are too."""
    return f"<h3>{escape(title)}</h3><p>{'<br>'.join(lines)}</p>"


def no_trips_notice() -> str:
    return notice(
        tr("Nothing to drive"), tr("This timetable has no trips. Add some, then click <b>Solve</b>.")
    )


class Footer(QHBoxLayout):
    """The legend, and the buttons that zoom."""

    def __init__(self, legend: QWidget, zoom_out: Callable[[], None], zoom_in: Callable[[], None]) -> None:
        super().__init__()
        self.setContentsMargins(6, 2, 2, 2)
        self.setSpacing(2)
        self.addWidget(legend, 1)
        self.add_button("−", tr("Zoom out"), tr("− or Ctrl+wheel")).clicked.connect(lambda: zoom_out())
        self.add_button("+", tr("Zoom in"), tr("+ or Ctrl+wheel")).clicked.connect(lambda: zoom_in())

    def add_fit(self, name: str, fit: Callable[[], None]) -> None:
        self.add_button(tr_as("zoom", "Fit"), name, "0").clicked.connect(lambda: fit())

    def add_button(self, text: str, name: str, hint: str) -> QToolButton:
        button = QToolButton(autoRaise=True)
        button.setText(text)
        button.setToolTip(f"{name} ({hint})")
        button.setAccessibleName(name)
        self.addWidget(button)
        return button
