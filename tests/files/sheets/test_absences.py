"""A staff list's days off and leave, and timetables that are for one date."""

from datetime import date

import pytest

from relay_planner.model.validation import find_faults
from relay_planner.values.dates import format_leave
from tests.files.sheets.sheet_files import paste, read_saved, said, trips, workbook


def absences(reading):
    return [(" ".join(d.days_off), format_leave(d.leave)) for d in reading.settled().drivers]


@pytest.mark.parametrize(
    "text",
    [
        "Driver|Home|Days off|Leave\n1|A|Sat, Sun|2027-01-04 to 2027-01-15\n2|A|-|",
        "Driver|City|Leave|Day off\n1|A|01/04/2027 - 01/15/2027|weekends\n2|A||none",
        "Motorista|Base|Dias de folga|Férias\n1|A|sáb e dom|de 04/01/2027 a 15/01/2027\n2|A||",
        "Nome|Base|Folga|Início das férias|Fim das férias\nAna|A|sab-dom|04/01/27|15/01/27\nRui|A|||",
        "Driver|Home|Rest days|Leave from|Leave to\n1|A|sat/sun|4 Jan 2027|15 Jan 2027\n2|A|||",
        "Chofer|Base|Días libres|Vacaciones\n1|A|sábado y domingo|del 4/1/2027 al 15/1/2027\n2|A||",
    ],
)
def test_days_off_and_leave_are_read_as_companies_write_them(text):
    assert absences(paste(text)) == [("sat sun", "2027-01-04 to 2027-01-15"), ("", "")]


def test_leave_may_be_in_date_cells(tmp_path):
    rows = [["Driver", "Home", "Leave", "Leave until"], ["1", "A", date(2027, 2, 1), date(2027, 2, 3)]]
    assert absences(read_saved(workbook({"Staff": rows}), tmp_path)) == [("", "2027-02-01 to 2027-02-03")]


def test_a_date_that_reads_two_ways_gets_a_notice():
    reading = paste("Driver|Home|Leave\n1|A|01/02/2027; 03/02/2027")
    assert absences(reading) == [("", "2027-02-01, 2027-02-03")]
    assert "the day before the month" in said(reading.notices)


def test_what_is_not_understood_is_a_fault_rather_than_a_driver_who_is_always_there():
    reading = paste("Motorista|Base|Folga|Início férias|Fim férias\n1|A|6x1|04/01/2027|")
    assert [fault.place.field for fault in find_faults(reading.problem)] == ["days_off", "leave"]


@pytest.mark.usefixtures("portuguese")
def test_the_two_ends_of_leave_are_joined_in_the_users_language():
    text = "Motorista|Base|Início férias|Fim férias\n1|A|04/01/2027|15/01/2027\n2|A|04/01/2027|Carnaval"
    sound, faulty = paste(text).problem.drivers
    assert format_leave(sound.leave) == "4 jan 2027 a 15 jan 2027"
    assert faulty.unread == {"leave": "04/01/2027 a Carnaval"}


def test_in_a_timetable_leave_still_heads_departures_and_descanso_is_a_town():
    assert trips(paste("Trip|Stop|Leave|Driver\n1|A|8:00|Ana\n1|B|9:00|Ana")) == {"1": "A 8:00, B 9:00"}
    assert trips(paste("Trip|Xaxim|Descanso\n1|8:00|9:00\n2|9:00|10:00"))["1"] == "Xaxim 8:00, Descanso 9:00"


def test_the_problem_says_when_it_holds_one_date_only():
    dated = "Date|From|To|Departure\n2027-01-04|A|B|8:00\n2027-01-05|A|B|9:00"
    assert paste(dated).problem.only_on == date(2027, 1, 4)
    assert paste(dated, date=date(2027, 1, 5)).problem.only_on == date(2027, 1, 5)
    assert paste("From|To|Departure\nA|B|8:00").problem.only_on is None
