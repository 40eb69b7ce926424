"""What the editors need to know about a table of records."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from relay_planner.model.columns import Column
from relay_planner.model.problem import Problem
from relay_planner.model.travel import Travel
from relay_planner.values.faults import Place, Table


class Sheet:
    """One table. A row here is a record's position in the problem, however the table is sorted."""

    table: Table
    #: Marked texts, for one record and for the table.
    noun: str
    title: str
    columns: tuple[Column, ...]
    #: The record that a new row starts as.
    blank: Any
    #: Whether the order of the rows means nothing, so that they may be sorted.
    sortable = True

    @property
    def takes_rows(self) -> bool:
        return True

    def count(self, number: int) -> str:
        raise NotImplementedError

    def records(self, problem: Problem) -> Sequence[Any]:
        records: Sequence[Any] = getattr(problem, self.table)
        return records

    def with_records(self, problem: Problem, records: Sequence[Any]) -> Problem:
        change: dict[str, Any] = {self.table: tuple(records)}
        return replace(problem, **change)

    def as_new(self, problem: Problem, records: Sequence[Any]) -> list[Any]:
        """The records, made fit to join the table."""
        return list(records)

    def value(self, problem: Problem, row: int, column: Column, travel: Travel) -> Any:
        """What the column sorts by. Unlike the text, it includes estimates."""
        record = self.records(problem)[row]
        return column.text(record) if column.kind.is_text else getattr(record, column.field)

    def retype(self, problem: Problem, row: int, column: Column, text: str) -> tuple[str, Problem] | None:
        """A labelled edit, where typing over this one cell means more than a change to its record."""
        return None

    def place(self, row: int, column: Column) -> Place:
        return Place(self.table, row, column.field)

    def locate(self, problem: Problem, place: Place) -> tuple[int, int] | None:
        """The row and the column that show a place, if this table does."""
        if place.table is not self.table or place.row is None:
            return None
        return place.row, self._column_of(place.field)

    def _column_of(self, field: str | None) -> int:
        return next((index for index, column in enumerate(self.columns) if column.field == field), 0)
