"""Programs written against a released main keep working. Add to this, and never change what is here."""

import inspect
from importlib import import_module

import pytest

import relay_planner

_SEARCH = "time_limit gap iterations threads seed engine solver on_progress stop"
SIGNATURES = {
    "load": "path choices",
    "load_plan": "path",
    "save": "item path",
    "check": "problem plan",
    "solve": f"problem {_SEARCH}",
    "size_crew": "problem cities on_progress",
}
#: What the manual's examples import.
NAMES = {
    "relay_planner": "FeedChoices InputError SolverError",
    "relay_planner.samples": "SAMPLES",
    "relay_planner.places": "fill_coordinates",
    "relay_planner.files.feed": "FeedChoices nearby_cities",
    "relay_planner.files.gtfs": "list_gtfs read_gtfs",
    "relay_planner.files.antt": "list_antt read_antt",
    "relay_planner.files.sheets": "open_book pasted_book read_book block_as Layout Meaning TimeForm MEANINGS",
    "relay_planner.files.formats": "open_project",
    "relay_planner.files.tods": "write_tods",
    "relay_planner.model.merging": "add_problem",
    "relay_planner.ui.handouts": "write_duty_cards write_relay_sheets",
}


@pytest.mark.parametrize("name", SIGNATURES)
def test_a_function_keeps_its_arguments_in_their_order(name):
    released = SIGNATURES[name].split()
    assert [
        p for p in inspect.signature(getattr(relay_planner, name)).parameters if p in released
    ] == released


@pytest.mark.parametrize("module", NAMES)
def test_a_documented_name_is_still_there(module):
    assert [name for name in NAMES[module].split() if not hasattr(import_module(module), name)] == []
