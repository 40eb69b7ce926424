"""What a re-plan would do, before it is applied."""

from PySide6.QtWidgets import QVBoxLayout, QWidget

from relay_planner.checking.report import Report
from relay_planner.exporting.call_list import NOBODY
from relay_planner.language import tr
from relay_planner.planning.replanning.adopting import Adopted
from relay_planner.planning.replanning.calls import Calls
from relay_planner.planning.replanning.wording import effect
from relay_planner.ui.labels import plain_label
from relay_planner.ui.replanning.call_table import CallTable
from relay_planner.ui.theme import current_theme

_MOST_LINES = 4


def _few(lines: list[str]) -> str:
    if len(lines) > _MOST_LINES:
        lines = [*lines[: _MOST_LINES - 1], tr("… and {more:,} more.", more=len(lines) - _MOST_LINES + 1)]
    return "\n".join(lines)


class Review(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.headline = plain_label(bold=True)
        self.trouble, self.effects, self.nobody = plain_label(), plain_label(), plain_label(tr(NOBODY))
        self.trouble.setStyleSheet(f"color: {current_theme().error.name()}")
        self.effects.setStyleSheet(f"color: {current_theme().muted.name()}")
        self.table = CallTable()
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 6, 0, 0)
        for widget in (self.headline, self.trouble, self.nobody, self.table, self.effects):
            layout.addWidget(widget, int(widget in (self.table, self.nobody)))

    def show_outcome(self, before: Report, adopted: Adopted, now: int) -> None:
        outcome = adopted.outcome
        result, known = outcome.result, {item.leg.key for item in before.uncovered}
        self.headline.setText(effect(before, outcome))
        trouble = [str(violation) for violation in result.report.violations]
        trouble += [
            tr(
                "No driver for trip {trip} from {origin} to {destination}.",
                trip=item.whole.trip,
                origin=item.whole.origin,
                destination=item.whole.destination,
            )
            for item in result.report.uncovered_stretches
            if any(leg.key not in known for leg in item.legs)
        ]
        self.trouble.setText(_few(trouble))
        self.trouble.setVisible(bool(trouble))
        saving = tr("Apply writes the events into this project. Use Save As to keep your usual timetable.")
        self.effects.setText(f"{_few([*adopted.effects, *result.notices])}\n{saving}".strip())
        self.nobody.setVisible(not outcome.messages)
        self.table.setVisible(bool(outcome.messages))
        self.table.show_calls(Calls(now, outcome.messages))
