"""A duty ends at home, or in a city with lodging."""

from collections.abc import Iterator

from relay_planner.language import marked, tr
from relay_planner.rules.duty import DutyFacts
from relay_planner.rules.rule import Rule
from relay_planner.rules.violations import Breach, Violation, violation
from relay_planner.values.records import City, Driver


def may_sleep(driver: Driver, city: City) -> bool:
    return city.lodging or city.name == driver.home


def _check(_: object, duty: DutyFacts) -> Iterator[Violation]:
    if not may_sleep(duty.driver, duty.place):
        text = marked("Driver {driver} ends his duty in {city}, which has no lodging.")
        yield violation(Breach.LODGING, tr(text, driver=duty.driver.id, city=duty.end_city), duty.driver)


RULE = Rule(
    check_duty=_check,
    hindrances={Breach.LODGING: marked("{drivers} would end where there is no lodging")},
)
