import random
from dataclasses import replace

import pytest

from relay_planner import InputError, check, load
from relay_planner.checking.checker import Checker
from relay_planner.planning.replanning import replan as replanning
from relay_planner.planning.replanning.events import Added, Cancelled, Late, Sick
from relay_planner.planning.replanning.past import find_past
from relay_planner.planning.replanning.replan import replan
from relay_planner.values.plan import Pin
from tests.solver.brute_force import legal_reports, tiny_day
from tests.solver.in_process import run, solve_with
from tests.support import CASES, plan, problem, trip

SHUTTLE = ["A 480, B 560", "B 600, A 680", "A 700, B 780", "B 800, A 880"]


@pytest.fixture(autouse=True)
def in_process(monkeypatch):
    monkeypatch.setattr(replanning, "solve_with", solve_with)


def mishap(rng, day, now):
    running = [t for t in day.trips if t.stops[-2].depart >= now]
    extra = trip("extra", f"{rng.choice('AB')} {now + 20}, C {now + 70}")
    events = [Sick(rng.choice(day.drivers).id), Added(extra)]
    if running:
        events += [Late(rng.choice(running).id, rng.choice((5, 25, 90))), Cancelled(rng.choice(running).id)]
    return rng.choice(events)


def before(report, now):
    return {
        key: (c.driver, set(c.riders), c.departure)
        for key, c in report.crews.items()
        if c.leg.departure < now
    }


@pytest.mark.parametrize("seed", range(24))
def test_the_past_is_never_altered_and_the_rest_is_the_best_for_its_price(seed):
    rng, day = random.Random(seed), tiny_day(seed)
    findings, old = run(day)
    now, price = rng.randrange(290, 420), rng.choice((0, 300, 5000))
    outcome = replan(day, findings.plan, now, [mishap(rng, day, now)], change_price=price, time_limit=60)
    after, new = outcome.result.problem, outcome.result.report
    assert before(new, now) == before(old, now)
    started = {t.driver.id: t.start for t in old.timelines}
    assert all(t.start >= min(now, started.get(t.driver.id, now)) for t in new.timelines)
    assert {m.driver for m in outcome.messages if m.driver} >= set(outcome.changed)

    past = find_past(after, findings.plan, now)
    if not new.legal:
        assert {v.driver for v in new.violations} <= {v.driver for v in check(after, past.plan).violations}
    elif not day.rules.max_hold:
        was = {duty.driver: duty.legs for duty in findings.plan.duties}
        gone = {t.driver.id: t.end for t in old.timelines if t.end <= now}

        def value(plan, report):
            legs = {duty.driver: duty.legs for duty in plan.duties}
            return len(report.uncovered), report.cost + price * sum(
                was.get(d) != legs.get(d) for d in was | legs
            )

        best = min(
            value(plan, report)
            for plan, report in legal_reports(after)
            if set(find_past(after, plan, now).plan.duties) == set(past.plan.duties)
            and all(t.start >= min(now, started.get(t.driver.id, now)) for t in report.timelines)
            and all(t.end == gone.get(t.driver.id, t.end) for t in report.timelines)
        )
        assert value(outcome.result.plan, new) == pytest.approx(best, rel=3e-4, abs=0.01)


@pytest.mark.parametrize("name", ["holds", "brazil-holds", "closed-cities"])
def test_the_past_of_a_larger_day_survives_one_mishap_after_another(name):
    rng, day = random.Random(1), load(CASES / "rules" / f"{name}.json")
    findings, report = run(day)
    current = findings.plan
    for now in (580, 800):
        aboard = [crew for crew in report.crews.values() if crew.driver and crew.arrival > now]
        events = [Sick(rng.choice(aboard).driver), Late(rng.choice(aboard).leg.trip, 20)]
        result = replan(day, current, now, events, time_limit=60).result
        assert before(result.report, now) == before(report, now)
        day, current, report = result.problem, result.plan, result.report


def test_a_sick_driver_brings_his_coach_in_and_the_spare_is_told_to_take_over():
    outcome = replan(problem(SHUTTLE, "AA"), plan("0.0 1.0 2.0 3.0"), 620, [Sick("0")])
    assert set(outcome.result.plan.duties) == set(plan("0.0 1.0", "2.0 3.0").duties)
    assert {m.recipient: m.sentences for m in outcome.messages} == {
        "Driver 0": (
            "Do not drive trip 2 from A at 11:40 to B.",
            "Do not drive trip 3 from B at 13:20 to A.",
            "Finish at 11:20, at home in A.",
        ),
        "Driver 1": (
            "Start in A at 11:40.",
            "Drive trip 2 from A at 11:40 to B at 13:00.",
            "Drive trip 3 from B at 13:20 to A at 14:40.",
            "Finish at 14:40, at home in A.",
        ),
    }


def test_nobody_is_called_in_without_warning_and_the_dispatcher_hears_of_it():
    outcome = replan(problem(SHUTTLE, "AA"), plan("0.0 1.0 2.0 3.0"), 620, [Sick("0")], warning=90)
    assert [u.leg.trip for u in outcome.result.report.uncovered] == ["2", "3"]
    assert ("Dispatcher in A", ("Trip 2 has no driver from A at 11:40 to B.",)) in [
        (m.recipient, m.sentences) for m in outcome.messages
    ]


@pytest.mark.parametrize(("price", "changed"), [(449, ("0", "1")), (451, ())])
def test_a_duty_changes_only_where_that_saves_its_price(price, changed):
    assert (
        replan(problem(SHUTTLE, "AA"), plan("0.0 1.0", "2.0 3.0"), 500, change_price=price).changed == changed
    )


def test_a_driver_who_has_signed_off_is_not_brought_back():
    outcome = replan(problem(SHUTTLE, "AA"), plan("0.0 1.0", "2.0 3.0"), 690, [Sick("1")])
    assert len(outcome.result.report.uncovered) == 2


def test_a_late_coach_that_puts_its_driver_over_the_limit_is_reported_and_he_goes_no_further():
    day = problem(SHUTTLE[:3], "AA", max_continuous_driving=100)
    outcome = replan(day, plan("0.0 1.0", "2.0"), 500, [Late("0", 30)])
    assert [v.rule for v in outcome.result.report.violations] == ["max_continuous_driving"]
    assert outcome.result.plan.duties[0] == plan("0.0").duties[0]


def test_a_pin_goes_only_where_its_duty_cannot_stay():
    old = plan("0.0 1.0", "2.0 3.0")
    day = replace(problem(SHUTTLE, "AAB"), pins=tuple(Pin(d.driver, d.legs, True) for d in old.duties))
    result = replan(day, old, 500, [Late("0", 60)], change_price=0).result
    assert [pin.driver for pin in result.problem.pins] == ["1"]
    assert Checker(result.problem).check(result.plan).legal and not result.report.uncovered
    assert "Driver 0 is no longer pinned" in result.notices[-1]


@pytest.mark.parametrize(
    ("event", "cause"),
    [
        (Sick("00"), "unknown driver “00”; did you mean “0”"),
        (Late("0", 10), "Trip “0” was due in B at 09:20, so it counts as over"),
        (Late("2", 0), "late by a minute or more"),
        (Cancelled("1"), "on its last leg, so nothing is left to cancel"),
        (Cancelled("0", from_stop=0), "before 10:20: Driver 0 is in A, so cannot board trip 1"),
        (Added(trip("9", "A 600, B 700")), "would leave at 10:00, but it is already 10:20"),
        (Added(trip("9", "A 700, Z 800")), "unknown city “Z”"),
    ],
)
def test_an_event_that_cannot_be_is_refused(event, cause):
    with pytest.raises(InputError, match=cause):
        replan(problem(SHUTTLE, "AA"), plan("0.0 1.0 2.0 3.0"), 620, [event])


def told(outcome):
    return [(m.recipient, m.by, " ".join(m.sentences)) for m in outcome.messages]


def test_a_driver_hears_of_a_delay_before_the_old_time_and_so_does_the_dispatcher():
    outcome = replan(problem(SHUTTLE[:2], "A"), plan("0.0 1.0"), 500, [Late("0", 10), Late("1", 30)])
    assert told(outcome)[1:] == [
        ("Dispatcher in B", 560, "Trip 0 arrives at 09:30 instead of 09:20."),
        ("Dispatcher in B", 600, "Trip 1 leaves at 10:30 instead of 10:00."),
    ]
    assert outcome.messages[0].sentences[0] == "Trip 0 now reaches B at 09:30."
    assert told(replan(problem(SHUTTLE[:2], "A"), plan("0.0 1.0"), 500, [Late("1", 30)]))[0][1] == 600


def test_a_rider_is_told_in_one_sentence_to_take_the_wheel():
    day = problem(["A 480, B 560, C 640"], "AA")
    assert told(replan(day, plan("0.0 0.1", "0.0r 0.1r"), 500, [Sick("0")]))[1] == (
        "Driver 1",
        560,
        "Drive trip 0 from B at 09:20 to C, instead of riding.",
    )


def test_the_dispatcher_hears_once_of_a_trip_cut_short_left_without_a_driver_or_given_one():
    day = problem(["A 480, B 560, C 640, D 700"], "A")

    def news(old, now, *events):
        return [text for who, _, text in told(replan(day, old, now, events)) if who.startswith("Dispatcher")]

    whole = plan("0.0 0.1 0.2")
    assert news(whole, 500, Cancelled("0")) == ["Trip 0 ends in B, and does not go on at 09:20."]
    assert news(whole, 500, Sick("0")) == ["Trip 0 has no driver from B at 09:20 to D."]
    assert news(plan(), 400) == ["Trip 0 now has a driver from A at 08:00 to D."]
