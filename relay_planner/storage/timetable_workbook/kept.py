"""What a row's cells cannot say is kept as JSON in its last column, so that nothing is lost.

That is the fields that have no column, the keys that this version does not know, and the rare value that
would read back as another.
"""

import json
from collections.abc import Container
from dataclasses import fields
from typing import Any, get_type_hints

from pydantic import BaseModel, ConfigDict, TypeAdapter

from relay_planner.fileio.xlsx_reading import BLANK, Cell
from relay_planner.fileio.xlsx_writing import MAX_CELL_LENGTH
from relay_planner.model.columns import CityNames, Column
from relay_planner.model.kinds import CITY, TEXT
from relay_planner.storage.timetable_workbook.cells import Reading, read_cell, write_cell
from relay_planner.storage.timetable_workbook.layout import stored_columns
from relay_planner.storage.timetable_workbook.quoting import cell_json, quote
from relay_planner.values.faults import Table
from relay_planner.values.records import Record

#: The fields that the workbook holds in some other way than a column.
_HELD = {"extra", "unread", "stops", "name", "picked_day", *Table}
_ADAPTERS: dict[tuple[type, str], TypeAdapter[Any]] = {}


def _adapter(record: type, field: str) -> TypeAdapter[Any]:
    if (record, field) not in _ADAPTERS:
        _ADAPTERS[record, field] = TypeAdapter(get_type_hints(record)[field])
    return _ADAPTERS[record, field]


def _without_columns(record: Any) -> dict[str, Any]:
    """The default of each such field. Most are what the program carries from day to day."""
    return {f.name: f.default for f in fields(record) if f.name not in {*_HELD, *stored_columns(record)}}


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
    values: dict[str, Any] = {}
    unread: dict[str, str] = {}
    exact: dict[str, Exact] = {}
    #: On a trip's first row: the trip's own part. It starts a new trip even if the id is the same.
    trip: "Kept | None" = None
    #: For a trip: a time that steps back is a fault to be kept, not a clock passing midnight.
    as_written: bool = False

    @classmethod
    def of(cls, record: Record, shown: Container[str]) -> "Kept":
        """`shown` are the fields that have cells."""
        unread = {name: text for name, text in record.unread.items() if name not in shown}
        kind: Any = type(record)
        values = {
            name: _adapter(kind, name).dump_python(getattr(record, name), mode="json", exclude_defaults=True)
            for name, default in _without_columns(kind).items()
            if getattr(record, name) != default
        }
        return cls.model_construct(extra=dict(record.extra), values=values, unread=unread, exact={})

    def values_for(self, record: Any) -> dict[str, Any]:
        """Raises ValueError if they have been damaged."""
        if not self.values.keys() <= _without_columns(record).keys():
            raise ValueError("unknown field")  # untranslated
        return {name: _adapter(record, name).validate_python(value) for name, value in self.values.items()}

    def to_cells(self) -> list[Cell]:
        """A problem's own. Pins that are too many for one cell go on in others."""
        cell, pins = self.to_cell(), self.values.get("pins", ())
        if len(cell.text) <= MAX_CELL_LENGTH or len(pins) < 2:
            return [cell] if cell.text else []
        half = len(pins) // 2
        first = self.model_copy(update={"values": self.values | {"pins": pins[:half]}})
        return [*first.to_cells(), *Kept(values={"pins": pins[half:]}).to_cells()]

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

    def store(self, name: str, column: Column, reading: Reading, cities: CityNames) -> Cell:
        """The cell under the heading `name`. If it would read back as something else, the truth is kept."""
        value, unread = reading
        if unread is not None and column.kind not in (TEXT, CITY):
            cell = Cell(quote(unread))
        else:
            cell = write_cell(column, value)
        if read_cell(column, cell, cities) != reading:
            if isinstance(value, tuple):
                value = _adapter(column.record, column.field).dump_python(value, mode="json")
            self.exact[name] = Exact(shown=cell.text, value=value, unread=unread)
        return cell

    def holds(self, name: str, cell: Cell) -> Exact | None:
        exact = self.exact.get(name)
        return exact if exact and exact.shown == cell.text else None

    def recall(self, name: str, column: Column, cell: Cell, cities: CityNames) -> Reading:
        """Raises ValueError if what was kept for the cell has been damaged."""
        if exact := self.holds(name, cell):
            return _adapter(column.record, column.field).validate_python(exact.value), exact.unread
        return read_cell(column, cell, cities)


NOTHING = Kept()
