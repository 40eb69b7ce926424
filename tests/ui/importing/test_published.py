"""Real timetables, through the dialog. Minutes are summed from each first departure to its last arrival."""

import pytest

from tests.files.sheets.sheet_files import minutes
from tests.support import shared
from tests.ui.importing.importer import import_file


@pytest.mark.parametrize(
    ("name", "date", "trips", "total", "words"),
    [
        ("flixbus-de-2014", "2014-06-18", 220, 71_389, "73"),
        ("flixbus-uk-excerpt", "2024-04-17", 17, 4175, "Europe/London"),
        ("amtrak-thruway-buses", "2024-01-03", 694, 109_882, "306 duplicate"),
    ],
)
def test_feeds(user, name, date, trips, total, words):
    notes = import_file(user, shared(f"timetables/gtfs/{name}"), lambda importer: importer.set_date(date))
    assert (len(user.problem.trips), minutes(user.problem)) == (trips, total)
    assert words in notes
    assert user.document.faults == []


def test_frequencies(user):
    path = shared("timetables/gtfs/spec-sample-feed/stops.txt")
    import_file(user, path, lambda importer: importer.set_date("2007-01-03"))
    assert len(user.problem.trips) == 140


def test_a_company_of_the_regulators_list_is_ready_to_be_sized(user):
    def steps(importer):
        assert "tick the company" in importer.notes and not importer.dialog.go.isEnabled()
        importer.set_date("2021-06-16")
        importer.tick(importer.page.agencies, "CATARINENSE")
        assert len(importer.trips) == 289 and "116 duplicate" in importer.notes
        importer.click(importer.page.merge_duplicates)

    import_file(user, shared("timetables/sheets/antt-horarios.csv"), steps)
    assert (len(user.problem.trips), user.document.faults) == (173, [])
    assert user.workspace.crew_offer.isVisible()


@pytest.mark.parametrize(
    ("name", "trips", "total"),
    [("paradas.csv", 60, 17_683), ("stops-across.xlsx", 90, 4935), ("stops-down.csv", 24, 1849)],
)
def test_spreadsheets(user, name, trips, total):
    import_file(user, shared(f"timetables/sheets/{name}"))
    assert (len(user.problem.trips), minutes(user.problem), user.document.faults) == (trips, total, [])


def test_a_roster_with_head_counts_solves_to_its_known_best(user):
    import_file(user, shared("timetables/sheets/escala-sul.xlsx"))
    assert (len(user.problem.trips), len(user.problem.drivers)) == (76, 69)
    user.window.controls.effort.setCurrentText("Prove")
    user.solve()
    assert user.document.result.cost == pytest.approx(74996.8)
    assert sum(bool(duty.legs) for duty in user.document.result.plan.duties) == 60


def test_decimal_times_with_a_sheet_for_each_date(user):
    def steps(importer):
        assert importer.trips[0] == ["1", "STD", "00:00", "LIV", "01:15"]
        assert "Mistake: sheet “24-12-2024”, cell G49" in importer.notes
        importer.choose(importer.page.date, "2024-12-26")

    assert "only 2024-12-26 is read" in import_file(
        user, shared("timetables/sheets/decimal-times.xlsx"), steps
    )
