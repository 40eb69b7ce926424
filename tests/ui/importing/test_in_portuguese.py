"""The dialog's choices do not depend on their words."""

import datetime as dt

from tests.files.feeds.made_feed import write_feed
from tests.ui.importing.importer import import_cells, import_file


def test_a_layout_a_column_and_a_date_are_chosen(portuguese, user):
    def steps(importer):
        importer.choose(importer.page.read_as, "uma linha por viagem")
        importer.name_column(1, "destino")
        importer.choose(importer.page.date, "9 jan 2027")
        assert importer.dialog.headline.text() == "1 viagem, 2 cidades"

    import_cells(user, "De|Ziel|Saída|Data\nLapa|Irati|8:00|2/1/2027\nLapa|Castro|9:00|9/1/2027", steps)
    assert [stop.city for trip in user.problem.trips for stop in trip.stops] == ["Lapa", "Castro"]


def test_a_date_is_typed_with_its_day_first(portuguese, user, tmp_path):
    def steps(importer):
        importer.set_date("2024-03-02")
        assert importer.page.date.text.text() == "02/03/2024"
        importer.set_date("1/5/2024")
        assert importer.page.date.remark.text() == "Quarta-feira"

    import_file(user, write_feed(tmp_path / "feed.zip"), steps)
    assert user.problem.only_on == dt.date(2024, 5, 1)
