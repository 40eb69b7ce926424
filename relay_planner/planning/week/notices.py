"""What a scheduler must be told of a new roster."""

from collections import Counter
from collections.abc import Iterator, Sequence

from relay_planner.language import marked, tr, tr_count
from relay_planner.solver.tours.jobs import FoundRoster
from relay_planner.values.records import Driver

TOO_LITTLE_TIME = marked("There was too little time to plan every day well. Allow more.")
UNFIT_ROTATIONS = marked(
    "The rotations were not made for this timetable as it stands, "
    "so only their tours that are still legal are used."
)


def notices_of(found: FoundRoster, are_placed: bool) -> Iterator[str]:
    if found.away and are_placed:
        yield tr_count(
            "{count:,} driver must already be away on the first morning: {drivers}.",
            "{count:,} drivers must already be away on the first morning: {drivers}.",
            len(found.away),
            drivers=places_of(found.away),
        )
    elif found.away:
        yield tr_count(
            "The first days would be better covered if {count:,} driver were already away: {drivers}.",
            "The first days would be better covered if {count:,} drivers were already away: {drivers}.",
            len(found.away),
            drivers=places_of(found.away),
        )
    if found.is_hurried:
        yield tr(TOO_LITTLE_TIME)
    if found.wanted:
        homes = Counter(driver.home for driver in found.wanted).most_common()
        yield tr_count(
            "With {count:,} more driver ({places}), the uncovered legs would be fewer by {legs:,}.",
            "With {count:,} more drivers ({places}), the uncovered legs would be fewer by {legs:,}.",
            len(found.wanted),
            legs=found.legs_wanting,
            places=", ".join(tr("{count} in {city}", count=n, city=home) for home, n in homes),
        )


def places_of(drivers: Sequence[Driver]) -> str:
    places = [
        tr("driver {driver} in {city}", driver=driver.label, city=driver.start_city) for driver in drivers
    ]
    return ", ".join(places)
