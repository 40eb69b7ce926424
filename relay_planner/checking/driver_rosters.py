"""A checked roster, driver by driver: each one's days, weekly rests and sums."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from statistics import fmean, pstdev

from relay_planner.checking.report import Timeline
from relay_planner.checking.roster_report import DriverDay, DriverRoster, RosterDay, Spread, WeeklyRest
from relay_planner.model.roster import Roster
from relay_planner.rules.catalogue import Rules
from relay_planner.rules.daily_rest import last_end
from relay_planner.rules.weekly_limits import weekly_overtime
from relay_planner.rules.weekly_rest import may_rest_weekly, weekly_rest_length
from relay_planner.values.clock import DAY
from relay_planner.values.records import Driver, weekday_of
from relay_planner.values.zones import clock_of


def by_driver(roster: Roster, days: Sequence[RosterDay]) -> Iterator[DriverRoster]:
    standby = {(each.driver, each.day): each for each in roster.standby}
    own: list[list[DriverDay]] = [[] for _ in roster.problem.drivers]
    for number, day in enumerate(days):
        timelines = {timeline.driver.id: timeline for timeline in day.report.timelines}
        worked: dict[str, dict[str, Timeline]] = defaultdict(dict)
        codes = {duty.driver: duty.code for duty in day.plan.duties}
        for name, id in day.drivers.items():
            if name in timelines:
                worked[id][name] = timelines[name]
        nights = Counter(day.drivers.get(n.driver.id, n.driver.id) for n in day.report.overnights)
        for row, morning, driver in zip(own, day.timetable.drivers, day.evening, strict=True):
            duties, on_leave = worked.get(driver.id, {}), driver.on_leave(day.date)
            is_away = driver.start_city != driver.home
            is_off = morning.off or on_leave or weekday_of(day.date) in driver.days_off
            row.append(
                DriverDay(
                    day.date, next(iter(duties.values()), None), driver.start_city, is_away, is_off, on_leave,
                    duties=tuple(duties.values()),
                    codes=tuple(codes[name] for name in duties),
                    nights=nights[driver.id],
                    standby=None if duties or is_away or is_off else standby.get((driver.id, number)),
                )
            )  # fmt: skip
    for driver, row in zip(roster.problem.drivers, own, strict=True):
        rules = roster.problem.rules_of(driver)
        yield DriverRoster(
            driver,
            tuple(row[: roster.days]),
            tuple(_weekly_rests(roster, rules, driver, row)),
            _past_full_week(roster, rules, driver, row),
            later=tuple(row[roster.days :]),
        )


def _weekly_rests(
    roster: Roster, rules: Rules, driver: Driver, days: Sequence[DriverDay]
) -> Iterator[WeeklyRest]:
    """Of a rest that was already complete when the roster began, only the part within it counts."""
    since, city, due = last_end(driver.earlier), driver.start_city, weekly_rest_length(rules)
    clock = clock_of(roster.problem.time_zone, roster.start)
    if since is None or since + due <= 0:
        since = 0
    spans = [
        (index * DAY + duty.start, index * DAY + duty.end, duty.end_city)
        for index, day in enumerate(days)
        for duty in day.duties
    ]
    for start, end, reached in (*spans, (roster.days * DAY, 0, "")):
        if clock.between(since, start) >= due and may_rest_weekly(rules, city != driver.home):
            yield WeeklyRest(since, start, city, city == driver.home)
        since, city = max(since, end), reached


def _past_full_week(roster: Roster, rules: Rules, driver: Driver, days: Sequence[DriverDay]) -> int:
    """What the earlier duties had already passed was reported with them."""
    weekday = roster.start.weekday()
    done = sum(duty.work for duty in driver.earlier if duty.days_ago <= weekday)
    weeks = Counter({0: done})
    for index, day in enumerate(days, weekday):
        weeks[index // 7] += day.work
    return sum(weekly_overtime(rules, work) for work in weeks.values()) - weekly_overtime(rules, done)


def spread_of(drivers: Sequence[DriverRoster]) -> Spread:
    work = [one.work for one in drivers if not all(day.off for day in one.days)]
    return Spread(min(work), max(work), fmean(work), pstdev(work)) if work else Spread()
