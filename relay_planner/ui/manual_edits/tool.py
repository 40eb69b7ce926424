"""The commands that change the plan by hand and pin it: in the Plan menu, the chart's menu and its keys."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QEvent, QObject, QPoint, Qt
from PySide6.QtGui import QAction, QKeyEvent, QKeySequence
from PySide6.QtWidgets import QMenu

from relay_planner.language import (
    marked,
    tr,
)
from relay_planner.planning.manual_edits.pinning import pinned_legs
from relay_planner.ui.actions import icon, make_action
from relay_planner.ui.manual_edits.chooser import choose_taker
from relay_planner.ui.manual_edits.dragging import Dragging
from relay_planner.ui.manual_edits.plan_editor import PlanEditor
from relay_planner.ui.tool_context import ToolContext
from relay_planner.values.plan import Role

_ALL_THE_WAY = 10**9
_DELETE_KEYS = "Del", "Backspace"  # untranslated
_STRETCHES = {"Left": -1, "Right": 1, marked("Home"): -_ALL_THE_WAY, "End": _ALL_THE_WAY}  # untranslated


class ManualEdits(QObject):
    def __init__(self, context: ToolContext) -> None:
        super().__init__(context.window)
        self._context, self._chart = context, context.workspace.chart
        self.editor = editor = PlanEditor(context.document, context.day_solver, context.workspace.selection)
        self._keys: dict[QKeySequence, QAction] = {}
        # First, so that a drag sees the keys before this does.
        self._chart.canvas.installEventFilter(self)
        self.dragging = Dragging(self._chart, editor)
        action = self._action
        self.move = action(tr("&Move to another driver…"), partial(self._choose, swap=False), "M")
        self.uncover = action(tr("Leave with &no driver"), editor.uncover, *_DELETE_KEYS)
        self.swap = action(tr("&Swap the rest of the duty…"), partial(self._choose, swap=True), "S")
        self.ride = action(tr("&Ride instead of driving"), editor.ride, "R")
        self.drive = action(tr("&Drive instead of riding"), editor.drive, "D")
        self.pin_legs = action(tr("&Pin the driver to these legs"), editor.pin_legs, "P")
        self.pin_duty = action(tr("Pin the &whole duty"), editor.pin_duty, "Shift+P")
        self.unpin = action(tr("&Unpin"), editor.unpin, "U")
        self.pin_all = action(tr("Pin &all duties"), editor.pin_all)
        self.unpin_all = action(tr("Unpin a&ll"), editor.unpin_all)
        for key, legs in _STRETCHES.items():
            action("", partial(editor.stretch_by, legs), f"Shift+{key}")

        edits = [self.move, self.uncover, self.swap, self.ride, self.drive]
        pins = [self.pin_legs, self.pin_duty, self.unpin]
        context.menu.addSeparator()
        context.menu.addMenu(tr("Change by &hand")).addActions(edits)
        pin_menu = context.menu.addMenu(icon("pin"), tr("&Pins"))
        pin_menu.addActions([*pins, self.pin_all, self.unpin_all])
        pin_menu.insertSeparator(self.pin_all)
        self.context_menu = QMenu(self._chart)
        self.context_menu.addActions([*edits, *pins, self.pin_all, self.unpin_all])
        for first in (self.pin_legs, self.pin_all):
            self.context_menu.insertSeparator(first)

        self._chart.canvas.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        self._chart.canvas.customContextMenuRequested.connect(self._pop_up)
        editor.changed.connect(self._enable)
        self._enable()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if isinstance(event, QKeyEvent) and event.type() == QEvent.Type.KeyPress:
            modifiers = event.modifiers() & ~Qt.KeyboardModifier.KeypadModifier
            if action := self._keys.get(QKeySequence(event.key() | modifiers.value)):
                action.trigger()
                return True
        return False

    def _action(self, text: str, piece: Callable[[], None], *keys: str) -> QAction:
        """Its keys work in the chart only. As shortcuts, they would take the letters of an open menu."""
        action = make_action(self, "\t".join((text, *keys[:1])), partial(self._after_typing, piece))
        self._keys |= dict.fromkeys(map(QKeySequence, keys), action)
        return action

    def _after_typing(self, piece: Callable[[], None]) -> None:
        self._context.document.typing_must_end.emit()
        piece()

    def _choose(self, swap: bool) -> None:
        if (options := self.editor.options(swap)) and (
            taker := choose_taker(self._chart, options)
        ) is not None:
            self.editor.give(options, taker)

    def _pop_up(self, point: QPoint) -> None:
        self.context_menu.popup(self._chart.canvas.viewport().mapToGlobal(point))

    def _enable(self) -> None:
        editor, pins = self.editor, self._context.document.pins
        moves, piece, driver = editor.moves, editor.piece, editor.driver
        legs = piece.legs if piece and driver is not None else ()
        pinned = pinned_legs(pins, driver) if driver is not None else ()
        whole_row = editor.selection.trip is None
        for action, possible in (
            (self.move, piece),
            (self.uncover, legs),
            (self.swap, legs),
            (self.ride, any(item.role is not Role.RIDE for item in legs)),
            (self.drive, any(item.role is not Role.DRIVE for item in legs)),
            (self.pin_legs, any(item not in pinned for item in legs)),
            (self.pin_duty, driver is not None),
            (self.unpin, any(p.driver == driver for p in pins) if whole_row else set(legs) & set(pinned)),
            (self.pin_all, moves and moves.result.plan.duties),
            (self.unpin_all, pins and not self._context.day_solver.running),
        ):
            action.setEnabled(bool(possible))
