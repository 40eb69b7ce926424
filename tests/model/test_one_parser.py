"""A text means the same in an editor, in the workbook and in an imported table."""

import pytest
from openpyxl import load_workbook

from relay_planner import load, save
from relay_planner.fileio.xlsx_reading import Cell
from relay_planner.importing.sheets.times import duration_of
from relay_planner.model.columns import CityNames, columns_of
from relay_planner.model.problem import Problem
from relay_planner.rules.catalogue import RULES
from relay_planner.values.records import City, Driver, TravelTime

BASE = Problem(
    cities=(City("Leeds"), City("York")),
    travel_times=(TravelTime("Leeds", "York", 1),),
    drivers=(Driver("1", "York"),),
)


@pytest.mark.parametrize(
    ("table", "field", "cell", "text", "meant"),
    [
        *(("travel_times", "minutes", "Travel times!C3", t, 135) for t in ("135 min", "2:15", "2 h 15 min")),
        *(("drivers", "available_from", "Drivers!E3", t, 795) for t in ("13.15", "13h15", "1315", "1:15 pm")),
        ("drivers", "home", "Drivers!C3", "leeds", "Leeds"),
        ("drivers", "days_off", "Drivers!G3", "weekends", ("sat", "sun")),
    ],
)
def test_a_text_means_the_same_typed_and_in_the_workbook(table, field, cell, text, meant, tmp_path):
    record = getattr(BASE, table)[0]
    typed = columns_of(type(record))[field].write(record, text, CityNames(["Leeds", "York"]))
    save(BASE, path := tmp_path / "day.xlsx")
    book = load_workbook(path)
    title, address = cell.split("!")
    book[title][address] = text
    book.save(path)
    assert getattr(typed, field) == meant
    assert getattr(load(path), table) == (typed,)


@pytest.mark.parametrize("text", ["135 min", "2:15", "2h15", "2 h 15 min", "135'"])
def test_a_duration_means_the_same_in_a_rule_and_in_an_imported_table(text):
    assert RULES["max_hold"].parse(text) == duration_of(Cell(text), "Time", None) == 135
