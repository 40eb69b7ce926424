"""Fills in a problem's missing coordinates, and says what was assumed."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from relay_planner.language import first_few, marked, tr, tr_count
from relay_planner.model.problem import Problem
from relay_planner.model.validation import find_faults
from relay_planner.places.choosing import Chooser
from relay_planner.places.gazetteer import LARGE, Town, gazetteer
from relay_planner.places.matching import Match, match
from relay_planner.values.faults import Table, closest
from relay_planner.values.records import City

_MOST_NAMED = 12
_NEAR_MISS = 0.82


def fill_coordinates(problem: Problem) -> tuple[Problem, list[str]]:
    """The problem with coordinates for the cities that had none and whose names are known, and notices.

    The notices are sentences for the user. The problem may have faults.
    """
    matches = {city.name: match(city.name) for city in problem.cities if _is_blank(city)}
    if not matches:
        return problem, []
    chosen = Chooser(problem, matches).choose()
    contradicted = _contradicted(problem, chosen)
    fitting = {name: town for name, town in chosen.items() if name not in contradicted}
    notices = [*_placed_notices(matches, fitting), *_unplaced_notices(matches, chosen)]
    if contradicted:
        names = first_few([f"“{name}”" for name in contradicted], _MOST_NAMED)
        notices.append(
            tr(
                "No coordinates were filled in for {names}: the arrivals that they give come too late "
                "for the timetable's own times. Give the arrivals or the travel times.",
                names=names,
            )
        )
    return _placed(problem, fitting), notices


def _placed(problem: Problem, chosen: Mapping[str, Town]) -> Problem:
    def placed(city: City) -> City:
        town = chosen.get(city.name) if _is_blank(city) else None
        return replace(city, lat=town.city.lat, lon=town.city.lon) if town else city

    return replace(problem, cities=tuple(map(placed, problem.cities)))


def _contradicted(problem: Problem, chosen: Mapping[str, Town]) -> list[str]:
    """The cities whose estimated arrivals would give a sound trip a fault."""

    def faulty(case: Problem) -> set[int | None]:
        places = (fault.place for fault in find_faults(case, need_times=False))
        return {place.row for place in places if place and place.table is Table.TRIPS}

    rows = faulty(_placed(problem, chosen))
    rows = rows and rows - faulty(problem)
    stops = (stop for row, trip in enumerate(problem.trips) if row in rows for stop in trip.stops[1:])
    return sorted({stop.city for stop in stops if stop.arrive is None and stop.city in chosen})


def _is_blank(city: City) -> bool:
    """Half a position, or one that was mistyped, is the user's to correct."""
    untouched = city.lat is None and city.lon is None and not {"lat", "lon"} & city.unread.keys()
    return untouched and bool(city.name.strip())


def _placed_notices(matches: Mapping[str, Match], chosen: Mapping[str, Town]) -> Iterator[str]:
    describe = gazetteer().describe
    plain, guesses = [], []
    # The smallest towns lead the list, being the likeliest to be wrong.
    for name, town in sorted(chosen.items(), key=lambda item: item[1].population):
        found = matches[name]
        others = sorted((t for t in found.towns if t is not town), key=lambda t: (t.by_alias, -t.population))
        if found.partial:
            text = marked("“{name}” was put at the centre of {town}.")
        elif others[1:]:
            text = marked(
                "“{name}” was taken to be {town}, which suits the network "
                "better than {rival} or another namesake."
            )
        elif others:
            text = marked("“{name}” was taken to be {town}, which suits the network better than {rival}.")
        elif town.by_alias and town.population < LARGE:
            text = marked("“{name}” was taken to be {town}, which is also known by that name.")
        else:
            if not found.areas:
                plain.append(describe(town))
            continue
        guesses.append(tr(text, name=name, town=describe(town), rival=describe(others[0]) if others else ""))
    if chosen:
        yield _filled_in(len(chosen), plain)
    yield from sorted(guesses)


def _filled_in(cities: int, towns: Sequence[str]) -> str:
    filled = tr_count(
        "Filled in the coordinates of 1 city from its name",
        "Filled in the coordinates of {count:,} cities from their names",
        cities,
    )
    if not towns:
        return f"{filled}."
    names = first_few(towns, _MOST_NAMED, "; ")
    if len(towns) == cities:
        return f"{filled}: {names}."
    return tr("{filled}, among them {towns}.", filled=filled, towns=names)


def _unplaced_notices(matches: Mapping[str, Match], chosen: Mapping[str, Town]) -> Iterator[str]:
    countries = frozenset(town.country for town in chosen.values())
    unknown = [name for name, found in matches.items() if not found.towns]
    for name, found in matches.items():
        if found.towns and name not in chosen:
            largest = gazetteer().describe(max(found.towns, key=lambda town: town.population))
            yield (
                tr(
                    "“{name}” was left without coordinates: {town} does not fit the rest of the "
                    "timetable. If it is meant, add the state or country to the name.",
                    name=name,
                    town=largest,
                )
            )
    if unknown:
        shown = [_with_suggestion(name, matches[name], countries) for name in unknown[:_MOST_NAMED]]
        names = first_few([*shown, *unknown[_MOST_NAMED:]], _MOST_NAMED)
        yield tr(
            "No coordinates were found for {names}. Correct the name, or type the coordinates.", names=names
        )


def _with_suggestion(name: str, found: Match, countries: frozenset[str]) -> str:
    alike = closest(found.name, gazetteer().names_in(found.areas or countries), _NEAR_MISS)
    if alike and len(found.name) > 5:
        return tr("“{name}” (did you mean “{match}”?)", name=name, match=alike)
    return f"“{name}”"
