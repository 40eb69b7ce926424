"""Each kind of damage to one duty of a legal plan is caught under its own name.

A damage works from the timetable and the wording of the rules, never from the checker's report. It gives
the damaged problem and plan, or None where it does not apply to the duty.
"""

from dataclasses import replace
from itertools import pairwise

import pytest

from relay_planner import check
from relay_planner.checking.report import Activity
from relay_planner.model.legs import legs_of
from relay_planner.rules.violations import Breach
from relay_planner.values.plan import Duty, DutyLeg, Pin, Plan, Role
from relay_planner.values.records import Driver, EarlierDuty, Stop, Trip
from tests.checking.random_days import legal_day
from tests.checking.test_company_rules import BROKEN

SEEDS = range(120)


def is_stay(a, b):
    return (a.trip, a.index + 1) == b.key


class Target:
    """One duty of a legal plan, and ways to change what is around it."""

    def __init__(self, problem, plan, duty):
        self.problem, self.plan, self.duty, self.rules = problem, plan, duty, problem.rules
        self.timetable = {leg.key: leg for leg in legs_of(problem)}
        self.legs = [self.timetable[item.trip, item.leg] for item in duty.legs]
        self.driven = [leg for leg, item in zip(self.legs, duty.legs, strict=True) if item.role is Role.DRIVE]
        self.start = self.legs[0].departure - self.rules.sign_on
        self.end = self.legs[-1].arrival + self.rules.sign_off

    def with_duties(self, *duties):
        return self.problem, Plan((*(d for d in self.plan.duties if d is not self.duty), *duties))

    def with_legs(self, legs):
        return self.with_duties(replace(self.duty, legs=tuple(legs)))

    def with_rules(self, **rules):
        return replace(self.problem, rules=replace(self.rules, **rules)), self.plan

    def with_driver(self, **changes):
        drivers = (replace(d, **changes) if d.id == self.duty.driver else d for d in self.problem.drivers)
        return replace(self.problem, drivers=tuple(drivers)), self.plan

    def with_newcomers(self, number, city, *legs):
        drivers = tuple(Driver(f"new{n}", city) for n in range(number))
        plan = Plan(self.plan.duties + tuple(Duty(driver.id, legs) for driver in drivers))
        return replace(self.problem, drivers=self.problem.drivers + drivers), plan


def give_to_a_stranger(t):
    return t.with_duties(replace(t.duty, driver="stranger"))


def add_a_leg_past_the_last_stop(t):
    return t.with_legs([*t.duty.legs, DutyLeg(t.legs[-1].trip, 3)])


def split_in_two(t):
    id, legs = t.duty.driver, t.duty.legs
    return t.with_duties(Duty(id, legs[:1]), Duty(id, legs[1:])) if len(legs) > 1 else None


def add_a_second_driver(t):
    return t.with_newcomers(1, t.driven[0].origin, DutyLeg(*t.driven[0].key)) if t.driven else None


def leave_the_wheel(t):
    return t.with_legs(replace(item, role=Role.RIDE) for item in t.duty.legs) if t.driven else None


def crowd_a_leg(t):
    return t.with_newcomers(t.rules.max_riders + 1, t.legs[0].origin, DutyLeg(*t.legs[0].key, Role.RIDE))


def skip_a_leg(t):
    return t.with_legs(t.duty.legs[:-2] + t.duty.legs[-1:]) if len(t.legs) > 1 else None


def start_elsewhere(t):
    return t.with_driver(starts_at=t.legs[0].destination)


def close_the_city_of_boarding(t):
    boarded = [t.legs[0], *(b for a, b in pairwise(t.legs) if not is_stay(a, b))]
    return close(t, {leg.origin for leg in boarded if leg.index > 0})


def close_the_city_of_leaving(t):
    left = [t.legs[-1], *(a for a, b in pairwise(t.legs) if not is_stay(a, b))]
    return close(t, {leg.destination for leg in left if not leg.is_last})


def close(t, names):
    cities = tuple(replace(city, relay=city.name not in names) for city in t.problem.cities)
    return (replace(t.problem, cities=cities), t.plan) if names else None


def make_a_change_a_minute_too_slow(t):
    waits = [b.departure - a.arrival for a, b in pairwise(t.legs) if not is_stay(a, b)]
    return t.with_rules(min_connection=min(waits) + t.rules.max_hold + 1) if waits else None


def hold_a_coach_until_its_driver_misses_the_next(t):
    for a, b in pairwise(t.legs):
        if not is_stay(a, b):
            arrival = a.departure + max(1, b.departure - a.arrival + 1)
            feeder = Trip("feeder", (Stop(a.destination, None, 0), Stop(a.origin, arrival)))
            problem, plan = t.with_newcomers(
                1, a.destination, DutyLeg("feeder", 0), DutyLeg(*a.key, Role.RIDE)
            )
            return replace(problem, trips=(*problem.trips, feeder)), plan
    return None


def become_available_a_minute_late(t):
    return t.with_driver(available_from=t.start + 1, available_until=None)


def stop_being_available_a_minute_early(t):
    return t.with_driver(available_from=None, available_until=t.end - 1)


def allow_a_minute_less_driving(t):
    return t.with_rules(max_driving=sum(leg.minutes for leg in t.driven) - 1) if t.driven else None


def ask_for_a_break_longer_than_the_duty(t):
    driving = sum(leg.minutes for leg in t.driven)
    return t.with_rules(max_continuous_driving=driving - 1, break_minutes=1440) if t.driven else None


def ask_for_a_meal_longer_than_any_pause(t):
    longest = max([0, *(b.departure - a.arrival for a, b in pairwise(t.legs))])
    return t.with_rules(
        meal_minutes=longest + 1, meal_required_over=t.end - t.start - 1, riding_is_break=False
    )


def allow_a_minute_less_work(t):
    return t.with_rules(regular_minutes=t.end - t.start - 11, max_overtime=10, meal_paid=True)


def pin_to_no_duty(t):
    return replace(t.problem, pins=(Pin(t.duty.driver, (), whole=True),)), t.plan


def give_the_day_off(t):
    return t.with_driver(off=True)


def rest_a_minute_too_little(t):
    end = t.start + 1440 - t.rules.min_rest + 1
    return t.with_driver(earlier=(EarlierDuty(1, end - 60, end, 0, 60),))


def start_the_week_a_minute_too_early(t):
    return t.with_driver(earlier=tuple(EarlierDuty(ago, t.end - 1, t.end, 0, 1) for ago in range(6, 0, -1)))


def allow_a_minute_less_driving_a_week(t):
    return t.with_rules(max_weekly_driving=sum(leg.minutes for leg in t.driven) - 1) if t.driven else None


def allow_a_minute_less_work_a_week(t):
    return t.with_rules(max_weekly_work=t.end - t.start - 1, meal_paid=True)


def allow_no_night_away(t):
    home = next(driver.home for driver in t.problem.drivers if driver.id == t.duty.driver)
    return t.with_rules(max_nights_away=0) if t.legs[-1].destination != home else None


DAMAGES = {
    give_to_a_stranger: Breach.UNKNOWN_DRIVER,
    add_a_leg_past_the_last_stop: Breach.UNKNOWN_LEG,
    split_in_two: Breach.TWO_DUTIES,
    add_a_second_driver: Breach.TWO_DRIVERS,
    leave_the_wheel: Breach.RIDE_UNCOVERED,
    crowd_a_leg: Breach.MAX_RIDERS,
    skip_a_leg: Breach.WRONG_CITY,
    start_elsewhere: Breach.WRONG_CITY,
    close_the_city_of_boarding: Breach.CLOSED_CITY,
    close_the_city_of_leaving: Breach.CLOSED_CITY,
    make_a_change_a_minute_too_slow: Breach.MAX_HOLD,
    hold_a_coach_until_its_driver_misses_the_next: Breach.DELAY_SPREADS,
    become_available_a_minute_late: Breach.AVAILABILITY,
    stop_being_available_a_minute_early: Breach.AVAILABILITY,
    allow_a_minute_less_driving: Breach.MAX_DRIVING,
    ask_for_a_break_longer_than_the_duty: Breach.MAX_CONTINUOUS_DRIVING,
    ask_for_a_meal_longer_than_any_pause: Breach.MEAL,
    allow_a_minute_less_work: Breach.MAX_OVERTIME,
    pin_to_no_duty: Breach.PIN,
    give_the_day_off: Breach.DAY_OFF,
    rest_a_minute_too_little: Breach.MIN_REST,
    start_the_week_a_minute_too_early: Breach.WEEKLY_REST,
    allow_a_minute_less_driving_a_week: Breach.MAX_WEEKLY_DRIVING,
    allow_a_minute_less_work_a_week: Breach.MAX_WEEKLY_WORK,
    allow_no_night_away: Breach.MAX_NIGHTS_AWAY,
}


def test_every_kind_of_violation_has_a_damage_or_a_case():
    """Those of a rotation as a whole are in `test_rotations.py`."""
    assert set(DAMAGES.values()) | set(BROKEN) == set(Breach) - {Breach.ROTATION}


@pytest.mark.parametrize("damage", DAMAGES, ids=lambda damage: damage.__name__)
def test_damage_is_caught(damage):
    tried = 0
    for seed in SEEDS:
        problem, plan = legal_day(seed)
        for duty in plan.duties:
            if damaged := damage(Target(problem, plan, duty)):
                tried += 1
                blamed = {v.driver for v in check(*damaged).violations if v.rule is DAMAGES[damage]}
                assert blamed & {duty.driver, "stranger", None}, f"seed {seed}, driver {duty.driver}"
    assert tried >= 50


def test_the_random_plans_have_every_feature():
    reports = [check(*legal_day(seed)) for seed in SEEDS]
    for feature in ("relays", "rides", "holds", "overnights", "uncovered"):
        assert sum(bool(getattr(report, feature)) for report in reports) >= 10, feature


def test_segments_fill_each_span_and_add_up_to_its_totals():
    for seed in SEEDS:
        for timeline in check(*legal_day(seed)).timelines:
            segments = timeline.segments
            assert [timeline.start, *(s.end for s in segments)] == [
                *(s.start for s in segments),
                timeline.end,
            ]
            assert all(s.start < s.end for s in segments)
            assert sum(s.end - s.start for s in segments if s.activity is Activity.DRIVE) == timeline.driving
            assert sum(s.end - s.start for s in segments if s.activity is Activity.RIDE) == timeline.riding


def test_the_order_of_duties_changes_nothing():
    for seed in SEEDS:
        problem, plan = legal_day(seed)
        assert check(problem, Plan(plan.duties[::-1])) == check(problem, plan)
