"""The files that a command writes: tried before the work, and written after it."""

from argparse import Namespace
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Generic, TypeVar

from relay_planner.api.saving import save
from relay_planner.cli.qt_libraries import require_qt
from relay_planner.cli.streams import tell
from relay_planner.exporting.formats import DATA_SUFFIXES
from relay_planner.fileio.disk import require_suffix, require_writable
from relay_planner.language import tr
from relay_planner.planning.replanning.calls import Calls
from relay_planner.solver.result import Result
from relay_planner.storage.project import Project, write_project
from relay_planner.values.faults import InputError

_DRAWN = (".png", ".svg", ".pdf")
_Item = TypeVar("_Item")


@dataclass(frozen=True, slots=True)
class Output(Generic[_Item]):
    path: Path
    suffixes: tuple[str, ...]
    write: Callable[[_Item, Path], None]


def handouts(options: Namespace) -> list[Output[Result]]:
    """Those that were asked for. Their writers load only when they are called."""

    def duty_cards(result: Result, path: Path) -> None:
        from relay_planner.ui.handouts import write_duty_cards

        write_duty_cards(result, path)

    def relay_sheets(result: Result, path: Path) -> None:
        from relay_planner.ui.handouts import write_relay_sheets

        write_relay_sheets(result, path)

    wanted = ((options.duty_cards, duty_cards), (options.relay_sheets, relay_sheets))
    outputs = [Output(path, (".pdf",), write) for path, write in wanted if path]
    if options.tods:
        from relay_planner.exporting.tods import TODS_SUFFIXES, write_tods

        def tods(result: Result, path: Path) -> None:
            write_tods(result, path, tell, options.date)

        outputs.append(Output(options.tods, TODS_SUFFIXES, tods))
    return outputs


def project(path: Path, calls: Callable[[], Calls | None] = lambda: None) -> Output[Result]:
    """`calls` is asked as the file is written, since a re-plan has them only then."""

    def write(result: Result, to: Path) -> None:
        write_project(Project(result.problem, result, calls=calls()), to)

    return Output(path, (".json",), write)


def timetable(path: Path) -> Output[Result]:
    return Output(path, DATA_SUFFIXES, _save_timetable)


def _save_timetable(result: Result, path: Path) -> None:
    save(result.problem, path)


def require_possible(outputs: Sequence[Output[_Item]], inputs: Iterable[Path]) -> None:
    """Finds out before a long solve what would fail after it."""
    read = [path for path in inputs if path.exists()]
    taken: dict[Path, Output[_Item]] = {}
    for output in outputs:
        path = output.path
        suffix = require_suffix(path, output.suffixes)
        require_writable(path)
        target = path.resolve()
        if target.exists() and any(map(target.samefile, read)):
            raise InputError(tr("this is the input, which would be lost; give the output another name"), path)
        if taken.setdefault(target, output).write is not output.write:
            raise InputError(tr("two outputs have this name; give each its own"), path)
        if suffix in _DRAWN:
            require_qt(tr("{path}: drawing it", path=path))


def write_all(item: _Item, outputs: Sequence[Output[_Item]]) -> bool:
    """Whether all were written. One that fails does not cost the others."""
    complete = True
    for output in dict.fromkeys(outputs):
        try:
            output.write(item, output.path)
        except InputError as error:
            tell(str(error))
            complete = False
        else:
            tell(tr("Wrote {path}", path=output.path))
    return complete
