"""What a row's cells cannot say is kept as JSON in its last column, so that nothing is lost.

That is the keys that this version does not know, and the rare value that would read back as another.
"""

import json
from collections.abc import Mapping
from typing import Any

from pydantic import BaseModel, ConfigDict, TypeAdapter

from relay_planner.files.timetable_workbook.kinds import TIME, Kind
from relay_planner.files.timetable_workbook.quoting import cell_json, quote, unquote
from relay_planner.files.xlsx_reading import BLANK, Cell
from relay_planner.model.problem import Record

#: A field's value, and the text typed for it if that was not understood.
Reading = tuple[Any, str | None]


class Exact(BaseModel):
    """Holds only while its cell still shows `shown`, so that an edit wins."""

    model_config = ConfigDict(extra="forbid")
    shown: str
    value: Any
    unread: str | None = None


class Kept(BaseModel):
    model_config = ConfigDict(extra="forbid")
    extra: dict[str, Any] = {}
    #: For fields that have no column.
    unread: dict[str, str] = {}
    exact: dict[str, Exact] = {}
    #: On a trip's first row: the trip's own part. It starts a new trip even if the id is the same.
    trip: "Kept | None" = None
    #: For a trip: a time that steps back is a fault to be kept, not a clock passing midnight.
    as_written: bool = False

    @classmethod
    def of(cls, record: Record, fields: Mapping[str, object]) -> "Kept":
        unread = {name: text for name, text in record.unread.items() if name not in fields}
        return cls.model_construct(extra=dict(record.extra), unread=unread, exact={})

    @classmethod
    def from_cell(cls, cell: Cell) -> "Kept":
        """Raises ValueError if the cell has been damaged."""
        return cls.model_validate(json.loads(cell.text)) if cell.text else NOTHING

    def to_cell(self) -> Cell:
        return BLANK if self == NOTHING else Cell(cell_json(self._data()))

    def _data(self) -> dict[str, Any]:
        data = {name: value for name, value in self if value}
        if self.exact:
            data["exact"] = {name: dict(exact) for name, exact in self.exact.items()}
        if self.trip is not None:
            data["trip"] = self.trip._data()
        return data

    def store(self, field: str, kind: Kind, value: Any, unread: str | None) -> Cell:
        """The cell for a field. If it would read back as something else, the truth is kept here."""
        if unread is not None and not kind.is_text:
            cell = Cell(quote(unread))
        else:
            cell = BLANK if value is None else kind.write(value)
        if _read(kind, cell) != (value, unread):
            self.exact[field] = Exact(shown=cell.text, value=value, unread=unread)
        return cell

    def recall(self, field: str, kind: Kind, cell: Cell) -> Reading:
        """Raises ValueError if what was kept for the field has been damaged."""
        if (exact := self.exact.get(field)) and exact.shown == cell.text:
            return TypeAdapter(kind.type).validate_python(exact.value), exact.unread
        return _read(kind, cell)


NOTHING = Kept()


def _read(kind: Kind, cell: Cell) -> Reading:
    if not cell.text:
        return kind.blank, None
    try:
        return kind.read(cell), None
    except ValueError:
        # The number as it was typed says more than the 127:12 that a time cell makes of it.
        return kind.blank, f"{cell.number:g}" if kind is TIME and cell.number else unquote(cell.text)
