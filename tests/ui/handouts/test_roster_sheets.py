"""Each driver's handout of a roster."""

from datetime import date

from relay_planner.checking.roster import check_roster
from relay_planner.model.roster import Roster
from relay_planner.ui.handouts.roster_sheets import roster_sheets, write_roster_pdfs
from relay_planner.values.records import Driver
from tests.support import plan, problem

CASE = problem(["A 600, B 900", "B 600, A 800"], [Driver("0", "A", days_off=("tue",)), "A", "B"])
PLANS = (plan("0.0"), plan("", "0.0"), plan("1.0"))


def test_a_driver_gets_every_day_and_only_his_own_duties():
    first, second, idle = roster_sheets(check_roster(Roster.of_plans(CASE, date(2027, 1, 4), PLANS)))
    assert [[cell[0].words for cell in row.cells if cell] for row in first.tables[0].rows] == [
        ["Mon 4 Jan", "10:00–15:00", "A1 · A → B", "5:00", "B"],
        ["Tue 5 Jan", "Day off", "B"],
        ["Wed 6 Jan", "10:00–13:20", "B1 · B → A", "3:20", "At home"],
    ]
    captions = [[table.caption for table in sheet.tables[1:]] for sheet in (first, second, idle)]
    assert captions == [["Mon 4 Jan · A1", "Wed 6 Jan · B1"], ["Tue 5 Jan · A1"], []]


def test_each_driver_gets_a_pdf(qapp, tmp_path):
    paths = write_roster_pdfs(check_roster(Roster.of_plans(CASE, date(2027, 1, 4), PLANS)), tmp_path)
    assert [path.name for path in paths] == ["driver-0.pdf", "driver-1.pdf", "driver-2.pdf"]
    assert all(path.read_bytes().startswith(b"%PDF") for path in paths)
