"""What the reader has to say, and the cells that it is about."""

from collections.abc import Iterable
from dataclasses import dataclass

from relay_planner.importing.sheets.block import Area
from relay_planner.language import first_few, tr
from relay_planner.values.faults import Fault

_MOST_NAMED = 12


@dataclass(frozen=True, slots=True)
class Note:
    """`areas` is complete, though the sentence names only the first few. With none, it is about the sheet."""

    text: str
    sheet: str = ""
    areas: tuple[Area, ...] = ()

    @property
    def where(self) -> str:
        cells = first_few(list(map(str, self.areas)), _MOST_NAMED)
        parts = (
            self.sheet and tr("sheet “{title}”", title=self.sheet),
            cells
            and (tr("cell {cell}", cell=cells) if cells.isalnum() else tr("cells {cells}", cells=cells)),
        )
        return ", ".join(filter(None, parts))

    def as_fault(self) -> Fault:
        return Fault(self.where, self.text)

    def __str__(self) -> str:
        return str(self.as_fault())


class Notes:
    """Gathers the cells of which the same is said."""

    def __init__(self) -> None:
        self._areas: dict[tuple[str, str], dict[Area, None]] = {}

    def add(self, text: str, sheet: str = "", *areas: Area) -> None:
        self._areas.setdefault((text, sheet), {}).update(dict.fromkeys(areas))

    def gathered(self) -> tuple[Note, ...]:
        return tuple(Note(text, sheet, _joined(areas)) for (text, sheet), areas in self._areas.items())


def _joined(areas: Iterable[Area]) -> tuple[Area, ...]:
    """Neighbours become one range: down each column first, and then across."""
    down: list[Area] = []
    for area in sorted(areas, key=lambda a: (a.left, a.right, a.top)):
        if down and area._replace(top=down[-1].top, bottom=area.top - 1) == down[-1]:
            area = area._replace(top=down.pop().top)
        down.append(area)
    across: list[Area] = []
    for area in sorted(down, key=lambda a: (a.top, a.bottom, a.left)):
        if across and area._replace(left=across[-1].left, right=area.left - 1) == across[-1]:
            area = area._replace(left=across.pop().left)
        across.append(area)
    return tuple(sorted(across))
