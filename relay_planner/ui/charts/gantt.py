"""The tab of the Gantt chart."""

from functools import partial

from relay_planner.language import tr
from relay_planner.ui.charts.canvas import Canvas, picked
from relay_planner.ui.charts.drawing import Maker
from relay_planner.ui.charts.gantt_chart import GanttChart
from relay_planner.ui.charts.gantt_frame import Frame
from relay_planner.ui.charts.gantt_keys import follow_coach
from relay_planner.ui.charts.page import Page
from relay_planner.ui.selection import Selection
from relay_planner.view_models.filtering import Shown
from relay_planner.view_models.gantt_rows import GanttRows
from relay_planner.view_models.index import PlanIndex


class GanttView(Page):
    def __init__(self, selection: Selection) -> None:
        promise = tr(
            "Each driver's day will appear here: who drives what,<br>"
            "who hands over to whom, and who sleeps away."
        )
        super().__init__(selection, Canvas(selection, tr("Gantt chart of the drivers' duties")), promise)
        redraw = partial(self._redraw, keep_place=True)
        self.compact = self.add_button(tr("Compact"), tr("Compact rows"), tr("more drivers at once"), redraw)
        self.compact.setCheckable(True)
        self.canvas.activated.connect(self._follow_coach)

    @property
    def frame(self) -> Frame | None:
        chart, port = self.canvas.drawing, self.canvas.port
        return chart.frame(port) if isinstance(chart, GanttChart) and port else None

    def show_drivers(self) -> None:
        """Where uncovered legs fill the view, scrolls to the last two of their rows."""
        if (frame := self.frame) and frame.rows.row_of:
            first = min(frame.rows.row_of.values())
            if first > max(frame.visible, default=first):
                self.canvas.scroll_by(down=(first - 2 - frame.top) * frame.sizes.row)

    def _choose(self, index: PlanIndex, shown: Shown) -> Maker | None:
        rows = GanttRows(index.result, shown.drivers, shown.trips)
        return partial(GanttChart, index, rows, compact=self.compact.isChecked()) if rows.rows else None

    def _follow_coach(self) -> None:
        if self._index:
            self._selection.select(*follow_coach(self._index, picked(self._selection)))
