"""Drivers' days off and leave, from the columns of a staff list."""

import re
from dataclasses import replace
from typing import Any

from relay_planner.importing.sheets.block import Meaning
from relay_planner.importing.sheets.days import is_month_first, weekdays_of, with_iso_dates
from relay_planner.importing.sheets.table import Table
from relay_planner.importing.sheets.times import is_not_served
from relay_planner.language import tr
from relay_planner.values.dates import parse_leave
from relay_planner.values.faults import fold
from relay_planner.values.records import Driver, Leave

_NONE = ("none", "no", "nenhum", "nenhuma", "nao", "ninguno", "ninguna")


class Absences:
    def __init__(self, table: Table) -> None:
        self.table = table
        columns = table.columns(Meaning.LEAVE, Meaning.LEAVE_END)
        texts = (cells[at].text for cells in table.body.values() for at in columns if at in cells)
        self.month_first = is_month_first(" ".join(texts))

    def added_to(self, driver: Driver, row: int) -> Driver:
        """What is not understood is kept as text, and is a fault until it is corrected."""
        values: dict[str, Any] = {}
        unread = dict(driver.unread)
        if text := self._text(row, Meaning.DAYS_OFF):
            if days := weekdays_of(text):
                values["days_off"] = days
            else:
                unread["days_off"] = text
        first, last = self._text(row, Meaning.LEAVE), self._text(row, Meaning.LEAVE_END)
        if first or last:
            has_ends = bool(self.table.column(Meaning.LEAVE_END))
            text = tr("{first} to {last}", first=first, last=last).strip() if has_ends else first
            try:
                values["leave"] = self._leave(text, row)
            except ValueError:
                unread["leave"] = text
        return replace(driver, **values, unread=unread)

    def _text(self, row: int, meaning: Meaning) -> str:
        cell = self.table.cell(row, self.table.column(meaning))
        if is_not_served(cell) or fold(cell.text) in _NONE:
            return ""
        return cell.text.removesuffix(" 00:00:00")

    def _leave(self, text: str, row: int) -> tuple[Leave, ...]:
        dated = with_iso_dates(text, month_first=self.month_first)
        leave = parse_leave(re.sub(r"\s(?:and|e|y)\s", ",", re.sub(r"\b(?:from|del?)\s", "", fold(dated))))
        if dated != with_iso_dates(text, month_first=not self.month_first):
            if self.month_first:
                order = tr("dates of leave are read with the month before the day")
            else:
                order = tr("dates of leave are read with the day before the month")
            self.table.notice(order, row, self.table.column(Meaning.LEAVE))
        return leave
