"""What a row's cells cannot say is kept as JSON in its last column, so that nothing is lost.

That is the fields that have no column, the keys that this version does not know, and the rare value that
would read back as another.
"""

import json
from collections.abc import Hashable, Mapping
from functools import cache
from typing import Any, cast, get_type_hints

from pydantic import BaseModel, ConfigDict, TypeAdapter

from relay_planner.fileio.xlsx_reading import BLANK, Cell
from relay_planner.fileio.xlsx_writing import MAX_CELL_LENGTH
from relay_planner.language import ENGLISH, in_language
from relay_planner.model.problem import Problem
from relay_planner.storage.timetable_workbook.kinds import TIME, Kind
from relay_planner.storage.timetable_workbook.quoting import cell_json, quote, unquote
from relay_planner.values.records import Driver, Record

#: A field's value, and the text typed for it if that was not understood.
Reading = tuple[Any, str | None]

#: What the program carries from day to day, and nobody types.
_WITHOUT_COLUMNS: dict[type[Record], tuple[str, ...]] = {
    Driver: ("off", "earlier", "nights_away", "carried_from", "usual_from"),
    Problem: ("date", "only_on", "pins"),
}


@cache
def _adapter(kind: Any) -> TypeAdapter[Any]:
    return TypeAdapter(kind)


@cache
def _fields(record: Any) -> dict[str, tuple[TypeAdapter[Any], Any]]:
    """The adapter and the default of each field that has no column."""
    types, defaults = get_type_hints(record), record.__dataclass_fields__
    return {
        name: (_adapter(types[name]), defaults[name].default) for name in _WITHOUT_COLUMNS.get(record, ())
    }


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
    def of(cls, record: Record, fields: Mapping[str, object]) -> "Kept":
        unread = {name: text for name, text in record.unread.items() if name not in fields}
        values = {
            name: adapter.dump_python(getattr(record, name), mode="json", exclude_defaults=True)
            for name, (adapter, default) in _fields(cast(Hashable, type(record))).items()
            if getattr(record, name) != default
        }
        return cls.model_construct(extra=dict(record.extra), values=values, unread=unread, exact={})

    def values_for(self, record: type[Record]) -> dict[str, Any]:
        """Raises ValueError if they have been damaged."""
        fields = _fields(cast(Hashable, record))
        if not self.values.keys() <= fields.keys():
            raise ValueError("unknown field")  # untranslated
        return {name: fields[name][0].validate_python(value) for name, value in self.values.items()}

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

    def store(self, field: str, kind: Kind, value: Any, unread: str | None) -> Cell:
        """The cell for a field. If it would read back as something else, the truth is kept here."""
        if unread is not None and not kind.is_text:
            cell = Cell(quote(unread))
        else:
            cell = kind.nothing if value is None else kind.write(value)
        if _read(kind, cell) != (value, unread):
            plain = _adapter(kind.type).dump_python(value, mode="json") if isinstance(value, tuple) else value
            self.exact[field] = Exact(shown=cell.text, value=plain, unread=unread)
        return cell

    def recall(self, field: str, kind: Kind, cell: Cell) -> Reading:
        """Raises ValueError if what was kept for the field has been damaged."""
        if (exact := self.exact.get(field)) and exact.shown == cell.text:
            return _adapter(kind.type).validate_python(exact.value), exact.unread
        return _read(kind, cell)


NOTHING = Kept()


def _read(kind: Kind, cell: Cell) -> Reading:
    if not cell.text:
        return kind.blank, None
    try:
        # Whoever opens a file must get the same problem, and Portuguese would take a side on 04/01/2027.
        with in_language(ENGLISH):
            return kind.read(cell), None
    except ValueError:
        # The number as it was typed says more than the 127:12 that a time cell makes of it.
        return kind.blank, f"{cell.number:g}" if kind is TIME and cell.number else unquote(cell.text)
