"""Pins follow edits of the plan and of the problem, and a bound lasts only while it is a proof."""

from dataclasses import replace

import pytest

from relay_planner.model.edits import rename_city
from relay_planner.model.following import carry_pins
from relay_planner.planning.manual_edits.moves import Moves, Piece
from relay_planner.planning.manual_edits.pinning import follow_change, pin_duties, unpin_legs
from relay_planner.planning.manual_edits.revising import recheck, revise
from relay_planner.reporting.summary import verdict
from relay_planner.solver.result import Status, StoppedBy
from relay_planner.values.plan import Pin
from tests.support import plan, problem, trip
from tests.ui.charts.plans import result_of

DAY = problem(["A 300, B 400, C 500", "C 520, A 600"], "AAC")
BEST = plan("0.0 0.1 1.0")


def legs(text):
    return plan(text).duties[0].legs


def pin(driver, text, whole=False):
    return Pin(driver, legs(text), whole)


def proven(day=DAY):
    return result_of(day, BEST, lower_bound=900, stopped_by=StoppedBy.PROOF, engine="duties")


@pytest.mark.parametrize(
    ("pinned", "taker", "expected"),
    [
        (pin("0", "0.0 1.0"), "2", (pin("0", "0.0"), pin("2", "1.0"))),
        (pin("0", "1.0"), None, ()),
        (pin("0", "0.0"), "2", (pin("0", "0.0"),)),
        (pin("0", "0.0 0.1 1.0", True), "2", (pin("0", "0.0 0.1", True), pin("2", "1.0"))),
        (Pin("2", (), True), "2", (pin("2", "1.0", True),)),
    ],
)
def test_a_pin_moves_or_goes_with_its_leg(pinned, taker, expected):
    moves = Moves(proven())
    assert follow_change((pinned,), moves, moves.move(Piece("0", legs("1.0")), taker)) == expected


def test_unpinning_a_leg_of_a_duty_leaves_the_others_pinned():
    assert unpin_legs((pin("0", "0.0 0.1", True),), "0", legs("0.1")) == (pin("0", "0.0"),)


def test_pinning_a_duty_replaces_his_pins_of_this_day_only():
    pins = pin_duties((pin("0", "0.0"), pin("0", "9.0")), {"0": legs("1.0")}, {"0", "1"})
    assert pins == (pin("0", "9.0"), pin("0", "1.0", True))


def first_trip(text, id="0"):
    return lambda day: replace(day, trips=(trip(id, text), day.trips[1]))


@pytest.mark.parametrize(
    ("edit", "expected", "losers"),
    [
        (first_trip("A 300, B 400, C 500", "X"), [pin("0", "X.0 X.1 1.0", True)], []),
        (first_trip("A 310, B 400, C 505"), [pin("0", "0.0 0.1 1.0", True)], []),
        (first_trip("A 300, D 350, B 400, C 500"), [pin("0", "0.0 0.1 0.2 1.0", True)], []),
        (first_trip("D 200, A 300, B 400, C 500"), [pin("0", "0.1 0.2 1.0", True)], []),
        (first_trip("A 300, C 500"), [pin("0", "0.0 1.0", True)], []),
        (lambda day: rename_city(day, "B", "Z"), [pin("0", "0.0 0.1 1.0", True)], []),
        (lambda day: replace(day, trips=day.trips[1:]), [pin("0", "1.0")], ["0"]),
        (lambda day: replace(day, drivers=day.drivers[1:]), [], ["0"]),
        (
            lambda day: replace(day, drivers=(replace(day.drivers[0], id="N"), *day.drivers[1:])),
            [pin("N", "0.0 0.1 1.0", True)],
            [],
        ),
    ],
)
def test_pins_follow_an_edit_of_the_timetable(edit, expected, losers):
    before = replace(DAY, pins=(pin("0", "0.0 0.1 1.0", True),))
    after, lost = carry_pins(before, edit(before))
    assert (list(after.pins), lost) == (expected, losers)


def test_a_rechecked_plan_loses_a_deleted_driver_and_all_that_was_proven():
    result = recheck(proven(), replace(DAY, drivers=DAY.drivers[1:]))
    assert (len(result.report.uncovered), result.report.legal) == (3, True)
    assert (result.lower_bound, result.stopped_by) == (None, None)


@pytest.mark.parametrize(
    ("duties", "bound", "words"),
    [
        (("", "0.0 0.1 1.0"), 900, "Proven the best possible plan"),
        (("0.0 0.1", "", "1.0"), 900, "Within 67.4% of the best possible cost"),
        ((), None, "A legal plan, not proven the best"),
        (("", "", "0.0 0.1 1.0"), None, "The plan breaks the rules in 1 place"),
    ],
)
def test_a_bound_holds_for_a_legal_edit_that_covers_as_many_legs(duties, bound, words):
    result = revise(proven(), DAY, plan(*duties))
    assert (result.lower_bound, result.stopped_by) == (bound, None)
    assert verdict(result) == f"Edited by hand. {words}"


def test_a_bound_outlives_more_pins_but_not_fewer_nor_another_rule():
    loose, tight = (replace(DAY, pins=(p,)) for p in (pin("0", "0.0"), pin("0", "0.0 0.1 1.0", True)))
    assert verdict(revise(proven(loose), tight, BEST)) == "Proven the best plan that keeps the pins"
    cheaper = replace(tight, rules=replace(DAY.rules, cost_ride=0))
    for day in (loose, DAY, cheaper):
        result = revise(replace(proven(tight), uncovered_bound=1), day, BEST)
        assert (result.status, result.lower_bound, result.uncovered_bound) == (Status.FEASIBLE, None, 0)
