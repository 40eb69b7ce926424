"""Opens each part of the window in turn, and notes its texts, its keys and where Tab goes."""

import re
from dataclasses import dataclass, field, replace

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QShortcut
from PySide6.QtWidgets import (
    QAbstractButton,
    QApplication,
    QComboBox,
    QFileDialog,
    QHeaderView,
    QLabel,
    QMenu,
    QMenuBar,
    QTabBar,
    QTableView,
    QWidget,
)

from relay_planner import Duty, DutyLeg, RotationResult, check
from relay_planner.checking.rotations import check_rotations
from relay_planner.model.rotation import Rotation
from relay_planner.solver.result import Result
from relay_planner.storage.project import Project
from tests.files.feeds.made_feed import write_feed
from tests.support import plan
from tests.ui.user import is_busy, shown
from tests.ui.week.rosterer import SHUTTLE, draft

_TEXTS = ("text", "title", "windowTitle", "toolTip", "placeholderText", "accessibleName", "plainText")
_WHOLE_WINDOW = (Qt.ShortcutContext.WindowShortcut, Qt.ShortcutContext.ApplicationShortcut)


@dataclass
class Notes:
    texts: set[str] = field(default_factory=set)
    #: Each is the (key, owner) pairs of one menu or one window.
    key_groups: list[list[tuple[str, str]]] = field(default_factory=list)
    #: The fields that Tab never comes to.
    out_of_reach: list[str] = field(default_factory=list)


def _texts(window):
    widgets = [window, *window.findChildren(QWidget)]
    for part in (*widgets, *(action for widget in widgets for action in widget.actions())):
        yield from (part.property(name) for name in _TEXTS)
        if isinstance(part, QTabBar):
            yield from map(part.tabText, range(part.count()))
        elif isinstance(window, QFileDialog):
            # Its lists hold the names of files.
            continue
        elif isinstance(part, QComboBox):
            yield from map(part.itemText, range(part.count()))
        elif isinstance(part, QHeaderView) and part.model():
            yield from (part.model().headerData(n, part.orientation()) for n in range(part.count()))
        elif isinstance(part, QTableView) and part.model():
            yield from (cell for row in shown(part) for cell in row)


def _letters(texts):
    return [(key.lower(), text) for text in texts for key in re.findall("&([^&])", text.replace("&&", ""))]


def _key_groups(window):
    widgets = [each for each in window.findChildren(QWidget) if each.window() is window and each.isVisible()]
    for menu in window.findChildren(QMenu):
        yield _letters(action.text() for action in menu.actions() if action.isVisible())
    yield _letters(
        [
            *(each.text() for each in widgets if isinstance(each, QAbstractButton)),
            *(each.text() for each in widgets if isinstance(each, QLabel) and each.buddy()),
            *(action.text() for each in widgets if isinstance(each, QMenuBar) for action in each.actions()),
        ]
    )
    if isinstance(window, QFileDialog):
        return
    actions = {action for each in (window, *widgets) for action in each.actions()}
    menus = [each for each in QApplication.allWidgets() if isinstance(each, QMenu)]
    for _ in ("menus", "submenus"):
        actions |= {inner for menu in menus if menu.menuAction() in actions for inner in menu.actions()}
    yield [
        *(
            (key.toString(), action.text())
            for action in actions
            if action.isVisible() and action.shortcutContext() in _WHOLE_WINDOW
            for key in action.shortcuts()
        ),
        *(
            (key.toString(), "shortcut")
            for each in window.findChildren(QShortcut)
            if each.context() in _WHOLE_WINDOW and each.parent().window() is window
            for key in each.keys()  # noqa: SIM118
        ),
    ]


def _out_of_reach(dialog):
    """Follows Qt's chain, since some tables take the key for themselves."""
    chain, widget = set(), dialog
    while widget not in chain:
        chain.add(widget)
        widget = widget.nextInFocusChain()
    for each in dialog.findChildren(QWidget):
        takes_tab = each.focusPolicy() & Qt.FocusPolicy.TabFocus
        if takes_tab and each.isVisible() and each.window() is dialog and each not in chain:
            yield f"{dialog.windowTitle()}: {type(each).__name__} in {type(each.parent()).__name__}"


def take_tour(user, folder):
    notes, window = Notes(), user.window

    def look(at):
        notes.texts |= {str(text) for text in _texts(at) if isinstance(text, str)}
        notes.key_groups += _key_groups(at)
        notes.out_of_reach += _out_of_reach(at)

    def visit(open_it):
        seen = []

        def look_and_leave():
            if (dialog := QApplication.activeModalWidget()) and not is_busy(dialog):
                seen.append(dialog)
                try:
                    look(dialog)
                finally:
                    dialog.close()

        timer = QTimer(interval=5)
        timer.timeout.connect(look_and_leave)
        timer.start()
        open_it()
        user.qtbot.waitUntil(lambda: bool(seen))
        timer.stop()
        user.activate()

    look(window)
    one_uncovered = plan("0.0")
    result = Result(problem=SHUTTLE, plan=one_uncovered, report=check(SHUTTLE, one_uncovered))
    tour = Duty("", (DutyLeg("0", 0),)), Duty("", (DutyLeg("1", 0, day=1),))
    rotations = RotationResult(report=check_rotations(SHUTTLE, [Rotation("A", 1, tour)]))
    user.document.load(Project(SHUTTLE, result, roster=draft(), rotations=rotations), None)
    user.workspace.selection.select("0", "0", 0)
    for tabs in (user.workspace.panels, user.workspace.views, user.editors):
        for index in reversed(range(tabs.count())):
            tabs.setCurrentIndex(index)
            look(window)
    user.workspace.chart.setFocus()
    for key in ("M", "F7", "Ctrl+Shift+W", "Ctrl+Shift+T", "Ctrl+Shift+N", "Ctrl+P", "Ctrl+O", "Ctrl+E"):
        visit(lambda key=key: user.press(key))
    visit(window.controls.size_crew.trigger)
    visit(window.commands.rename.trigger)
    visit(lambda: window.projects.import_file(write_feed(folder / "1.zip", {"1": "a 8:00, b 9:00"})))
    QApplication.clipboard().setText("De\tPara\tSaída\tChegada\nA\tB\t8:00\t9:00\n")
    visit(window.commands.import_pasted.trigger)
    user.document.edit("", replace(SHUTTLE, name="1"))
    visit(window.commands.new.trigger)
    user.press("Ctrl+Shift+I")
    look(window.scenarios.window)
    visit(window.scenarios.window.try_rules.trigger)
    window.scenarios.window.close()
    return notes
