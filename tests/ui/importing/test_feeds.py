"""Small feeds through the dialog."""

from dataclasses import replace

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from relay_planner.values.records import Driver
from tests.files.feeds.made_feed import CALENDAR, STOPS, TRIPS, calls, minutes, write_feed
from tests.ui.importing.importer import import_file


def test_companies_routes_and_the_date_are_chosen(user, tmp_path):
    def steps(importer):
        page = importer.page
        assert len(importer.trips) == 3
        importer.tick(page.agencies, "South")
        assert (page.routes.list.count(), len(importer.trips)) == (2, 2)
        page.routes.filter.setFocus()
        QTest.keyClick(page.routes.filter, Qt.Key.Key_Return)
        assert importer.dialog.isVisible()
        importer.tick(page.routes, "S2")
        importer.set_date("2030-01-01")
        assert "no trip runs on Tuesday 2030-01-01" in importer.notes and not importer.dialog.go.isEnabled()
        importer.set_date("2024-5-1")
        importer.set_date("2024-02-31")
        assert (page.date.text.text(), page.date.remark.text()[:11]) == ("2024-05-01", "Not changed")

    feed = write_feed(
        tmp_path / "feed.zip",
        dict.fromkeys("xyz", "a 8:00, b 9:00"),
        agency="agency_id,agency_name,agency_timezone\nn,North,UTC\ns,South,UTC\n",
        routes="route_id,agency_id,route_short_name,route_type\n1,n,N1,3\n2,s,S1,3\n3,s,S2,3\n",
        trips=TRIPS + "x,1,all\ny,2,all\nz,3,all\n",
    )
    import_file(user, feed, steps)
    assert ([trip.id for trip in user.problem.trips], user.problem.name) == (["z"], "South, 2024-05-01")


def test_a_whole_week_is_planned_from_the_chosen_day(user, tmp_path):
    def steps(importer):
        importer.set_date("2024-01-03")
        importer.click(importer.page.whole_week)

    feed = write_feed(
        tmp_path / "feed.zip",
        {"x": "a 8:00, b 9:00", "y": "b 8:00, a 9:00"},
        calendar=CALENDAR + "w,1,1,1,1,1,0,0,20240101,20241231\ns,0,0,0,0,0,1,1,20240101,20241231\n",
        trips=TRIPS + "x,r,w\ny,r,s\n",
    )
    import_file(user, feed, steps)
    assert (len(user.problem.trips), [trip.id for trip in user.document.planned.trips]) == (2, ["x"])


def test_another_weekday_of_a_single_date_is_said_to_be_incomplete(user, qtbot, tmp_path):
    feed = write_feed(
        tmp_path / "feed.zip",
        {"x": "a 8:00, b 9:00", "y": "b 8:00, a 9:00"},
        calendar=CALENDAR + "w,1,1,1,1,1,0,0,20240101,20241231\ns,0,0,0,0,1,1,1,20240101,20241231\n",
        trips=TRIPS + "x,r,w\ny,r,s\n",
    )
    import_file(user, feed, lambda importer: importer.set_date("2024-01-03"))
    day, notices = user.window.controls.day, user.workspace.notices
    qtbot.keyClicks(day, "W")
    assert (user.document.day, notices.isHidden()) == ("wed", True)

    warning = "Thursday may be incomplete: only the trips of Wednesday 2024-01-03"
    qtbot.keyClick(day, Qt.Key.Key_Down)
    assert warning in notices.label.text()
    user.document.edit("hire", replace(user.problem, drivers=(Driver("1", user.problem.cities[0].name),)))
    user.solve()
    assert notices.label.text().count(warning) == 1

    qtbot.keyClick(day, Qt.Key.Key_Up)
    assert notices.isHidden()


def test_blank_times_are_passed_over_or_estimated_and_wrong_ones_name_their_row(user, tmp_path):
    def steps(importer):
        assert "row 6" in importer.notes and not importer.dialog.go.isEnabled()
        importer.click(importer.page.skip_faulty)
        assert calls(importer.dialog.outcome.problem.trips[0]) == [("A", None, 1436), ("C", 1442, None)]
        importer.click(importer.page.interpolate)

    runs = {"x": "a 23:56, b, c 00:02", "y": "a 10:00, b 9:55"}
    import_file(user, write_feed(tmp_path / "feed", runs), steps)
    assert [stop.arrive for stop in user.problem.trips[0].stops] == [None, 1439, 1442]


def test_nearby_stops_are_merged_on_request(user, tmp_path):
    stops = STOPS + "a,Leeds Station,53.79,-1.54\nb,Leeds Market,53.80,-1.55\nc,York,53.96,-1.08\n"
    feed = write_feed(tmp_path / "feed.zip", {"x": "a 8:00, c 9:00", "y": "c 10:00, b 11:00"}, stops=stops)
    import_file(user, feed, lambda importer: importer.merge("Leeds"))
    assert sorted(city.name for city in user.problem.cities) == ["Leeds", "York"]


def test_frequencies_duplicates_a_missing_stop_and_another_clock(user, tmp_path):
    def steps(importer):
        importer.set_date("2024-07-03")
        assert [trip[2] for trip in importer.trips] == ["07:00", "07:30", "09:00", "09:00"]
        assert all(words in importer.notes for words in ("1 duplicate", "Europe/London", "73"))
        importer.click(importer.page.merge_duplicates)

    feed = write_feed(
        tmp_path / "feed.zip",
        {"f": "a 6:00, b 7:00", "x": "a 8:00, 73 31:00", "y": "a 8:00, 73 31:00"},
        stops=STOPS + "a,A,51,0,,Europe/London\nb,B,52,0,,Europe/London\n",
        frequencies="trip_id,start_time,end_time,headway_secs\nf,6:00:00,7:00:00,1800\n",
    )
    import_file(user, feed, steps)
    assert (len(user.problem.trips), minutes(user.problem)) == (3, 25 * 60)


def test_antts_only_company_needs_no_choice_and_gets_its_arrivals_from_the_cities_names(user, tmp_path):
    columns = "cnpj;razao_social;prefixo;descricao_linha;sentido;horario"
    days = "segunda_feira;terca_feira;quarta_feira;quinta_feira;sexta_feira;sabado;domingo"
    months = "janeiro;fevereiro;marco;abril;maio;junho;julho;agosto;setembro;outubro;novembro;dezembro"
    row = "1;AZUL;01;GO/Goiânia - TO/Palmas;volta;08:00" + ";x" * 19
    (tmp_path / "horarios.csv").write_text(f"{columns};{days};{months}\n{row}", "latin-1")
    import_file(user, tmp_path / "horarios.csv")
    assert calls(user.problem.trips[0]) == [("Palmas (TO)", None, 480), ("Goiânia (GO)", None, None)]
    assert user.document.faults == []
