"""The one way in which a file is exported: ask for its name, write it, and say how that went."""

from collections.abc import Callable, Mapping
from functools import partial
from pathlib import Path

from relay_planner.language import marked, tr
from relay_planner.ui.document import Document
from relay_planner.ui.project_files.dialogs import FileDialogs
from relay_planner.ui.project_files.waiting import wait_for
from relay_planner.values.faults import InputError

WORKBOOK = {".xlsx": marked("Excel workbook")}


def export_file(
    document: Document,
    dialogs: FileDialogs,
    write: Callable[[Path], None],
    *,
    title: str,
    name: str,
    kinds: Mapping[str, str],
    failure: str,
    remark: Callable[[str], object] | None = None,
) -> None:
    """`kinds` has a marked name for each suffix, and `write` runs on a thread of its own.

    Success is told to `remark`, or else to the main window.
    """
    named = {suffix: tr(kind) for suffix, kind in kinds.items()}
    if (path := dialogs.choose_new(title, name, named)) is None:
        return

    def export() -> None:
        if document.path and path.resolve() == document.path.resolve():
            raise InputError(tr("this is the open project, which would be lost; choose another name"), path)
        wait_for(dialogs.parent, tr("Writing {name}…", name=path.name), partial(write, path))

    if dialogs.attempt(failure, export):
        (remark or document.remarked.emit)(tr("Exported {file}", file=path))
