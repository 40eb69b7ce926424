"""Sizing, bases, hand edits, re-planning and weeks, on days with a company's rules."""

import datetime
import random
from dataclasses import replace
from functools import cache

import pytest

from relay_planner import Cancelled, Driver, InputError, Late, Result, Sick, Transfer, check, plan_week
from relay_planner.model.edits import rename_city
from relay_planner.planning import bases, crew_size
from relay_planner.planning.manual_edits.moves import Moves, Piece
from relay_planner.planning.manual_edits.options import Options
from relay_planner.planning.manual_edits.revising import recheck
from relay_planner.planning.replanning import replan as replanning
from relay_planner.solver import supervisor
from relay_planner.values.plan import DutyLeg, Plan
from tests.solver import in_process
from tests.solver.company_days import company_day
from tests.support import plan, problem, with_cities, with_trips

TAXI = replace(problem(["B 300, C 400", "C 500, B 600"], "A"), transfers=(Transfer("A", "B", 30, 20),))


@pytest.fixture(autouse=True)
def solving_in_process(monkeypatch):
    for module in (supervisor, replanning):
        monkeypatch.setattr(module, "solve_with", in_process.solve_with)


@cache
def solved(seed):
    return supervisor.solve(company_day(seed))


def checked(day, duties):
    return Result(problem=day, plan=duties, report=check(day, duties))


def test_sizing_hires_only_at_bases_and_gives_only_the_skills_that_are_used():
    day = with_trips(problem(["B 300, C 400", "B 300, C 400", "C 100, B 200"], ""), "0", needs=("x",))
    day = replace(day, cities=TAXI.cities, transfers=TAXI.transfers)
    result = crew_size.size_crew(with_cities(day, "A", base=True))
    assert sorted((d.home, d.skills) for d in result.problem.drivers) == [("A", ()), ("A", ("x",))]
    assert [item.leg.trip for item in result.report.uncovered] == ["2"]
    with pytest.raises(InputError, match="“C” is not a base"):
        crew_size.size_crew(with_cities(day, "A", base=True), ["C"])


@pytest.mark.parametrize("seed", range(20))
def test_a_sized_crew_is_legal_and_no_worse_than_the_given_one(seed):
    sized, given = crew_size.size_crew(company_day(seed)), solved(seed)
    assert sized.status == "optimal"
    assert (len(sized.report.uncovered), sized.cost) <= (len(given.report.uncovered), given.cost)


def test_each_further_base_says_what_it_gains():
    trips = ["A 300, B 400", "A 310, B 410", "B 500, A 600", "C 300, A 400", "B 100, A 200"]
    chosen = bases.best_bases(problem(trips, "C"), 5)
    assert (chosen[0].effect(), sum(choice.more_legs for choice in chosen)) == ("Covers 4 more legs.", 5)
    assert sorted(choice.city for choice in chosen) == ["A", "B", "C"]
    for number, choice in enumerate(chosen, 1):
        homes = {city.name for city in choice.result.problem.cities if city.base}
        assert homes == {each.city for each in chosen[:number]}
        assert {driver.home for driver in choice.result.problem.drivers} <= homes
    assert [choice.city for choice in bases.best_bases(problem(trips, ""), 1, among=["C"])] == ["C"]


@pytest.mark.parametrize("seed", range(25))
def test_what_an_edit_is_said_to_do_is_what_the_checker_finds(seed):
    result = solved(seed)
    moves = Moves(result)
    pieces = [Piece(d.driver, d.legs[n:]) for d in result.plan.duties for n in range(len(d.legs))]
    pieces += [Piece(None, (DutyLeg(*item.leg.key),)) for item in result.report.uncovered]
    for piece in pieces:
        options = Options(moves, piece)
        tried = [option for option in map(options.of, (None, *moves.drivers)) if option]
        for option in tried:
            after = check(result.problem, moves.apply(result.plan, option.change))
            assert option.outcome.cost == pytest.approx(after.cost - result.cost)
            assert set(option.outcome.violations) == set(after.violations)
        assert {o.taker for o in options.legal} == {o.taker for o in tried if not o.obstacles} - {None}


def test_an_edited_duty_gets_the_transfer_home_and_keeps_it_when_the_city_is_renamed():
    moves = Moves(result := checked(TAXI, plan("0.0")))
    edited = moves.apply(result.plan, moves.move(Piece(None, (DutyLeg("1", 0),)), "0"))
    assert edited.duties[0].ends_at == "A"
    assert recheck(checked(TAXI, edited), rename_city(TAXI, "A", "Z")).plan.duties[0].ends_at == "Z"


def test_a_crew_of_two_is_given_and_taken_away_together():
    day = with_trips(problem(["A 300, B 400 410, C 500"], "AA"), crew=2)
    moves = Moves(checked(day, Plan()))
    crewed = moves.apply(Plan(), moves.move(Piece(None, plan("0.0 0.1").duties[0].legs), "0"))
    assert crewed == plan("0.0 0.1s", "0.0s 0.1")
    moves = Moves(checked(day, crewed))
    assert moves.apply(crewed, moves.move(Piece("0", moves.duty("0")), None)) == Plan()
    assert moves.apply(crewed, moves.drive(Piece("0", moves.duty("0")))) == plan("0.0 0.1", "0.0s 0.1s")


@pytest.mark.parametrize("seed", range(40))
def test_a_replan_keeps_the_past_and_changes_nothing_without_an_event(seed):
    result, rng = solved(seed), random.Random(seed)
    day, times = result.problem, sorted(crew.departure for crew in result.report.crews.values())
    now = rng.choice(times) + rng.choice((-20, 0, 1, 30))
    quiet = replanning.replan(day, result.plan, now)
    assert (quiet.changed, quiet.messages) == ((), ())
    later = [
        crew.leg.trip for crew in result.report.crews.values() if not crew.leg.index and crew.departure >= now
    ]
    events = [Cancelled(rng.choice(later)), Late(rng.choice(later), 25)] if later else []
    for event in events:
        after = replanning.replan(day, result.plan, now, [event]).result.report
        for key, crew in result.report.crews.items():
            assert crew.leg.departure >= now or after.crews[key].aboard == crew.aboard
        begun = {
            name for crew in result.report.crews.values() if crew.leg.departure < now for name in crew.aboard
        }
        assert {violation.driver for violation in after.violations} <= begun | {None}


def test_a_stand_in_is_told_of_his_transfers():
    day = replace(TAXI, drivers=(*TAXI.drivers, Driver("1", "A")))
    before = Plan((replace(plan("0.0 1.0").duties[0], ends_at="A"),))
    outcome = replanning.replan(day, before, 200, [Sick("0")])
    assert next(m.sentences for m in outcome.messages if m.driver == "1") == (
        "Start in A at 04:30.",
        "Take a transfer from A at 04:30 to B at 05:00.",
        "Drive trip 0 from B at 05:00 to C at 06:40.",
        "Drive trip 1 from C at 08:20 to B at 10:00.",
        "Take a transfer from B at 10:00 to A at 10:30.",
        "Finish at 10:30, at home in A.",
    )


def test_a_week_with_transfers_brings_the_driver_home_each_night():
    week = plan_week(TAXI, start=datetime.date(2027, 1, 4), days=3)
    assert [[duty.ends_at for duty in day.plan.duties] for day in week.report.days] == [["A"]] * 3
