"""Tables that look like a known layout but mean something else are read rightly, or asked about."""

import datetime as dt

import pytest

from relay_planner import InputError
from tests.files.sheets.sheet_files import paste, said, trips

ENDS = "Origem|Destino|Saída|Chegada"

READ = {
    "a date of arrival": (
        """Origem|Destino|Data saída|Hora saída|Data chegada|Hora chegada
        Lapa|Recife|14/03/2025|06:00|16/03/2025|09:00""",
        ["Lapa 6:00, Recife 57:00"],
    ),
    "a date on each stop": (
        """Trip|Stop|Date|Time
        1|Lapa|14 Mar 2025|06:00
        1|Recife|2025/03/15|09:00""",
        ["Lapa 6:00, Recife 33:00"],
    ),
    "the line's ends, and a direction": (
        f"""{ENDS}|Sentido
        Lapa|Irati|06:00|07:00|Ida
        Lapa|Irati|08:00|09:00|Volta""",
        ["Lapa 6:00, Irati 7:00", "Irati 8:00, Lapa 9:00"],
    ),
    "the trip's ends, and a direction": (
        f"""{ENDS}|Sentido
        Lapa|Irati|06:00|07:00|Ida
        Irati|Lapa|08:00|09:00|Volta""",
        ["Lapa 6:00, Irati 7:00", "Irati 8:00, Lapa 9:00"],
    ),
    "namesakes beside their states": (
        """Origem|UF|Destino|UF|Saída
        Cascavel|PR|Lapa|PR|06:00
        Cascavel|CE|Fortaleza|CE|06:00""",
        ["Cascavel (PR) 6:00, Lapa", "Cascavel (CE) 6:00, Fortaleza"],
    ),
    "ditto marks": (
        f"""{ENDS}
        Lapa|Irati|06:00|07:00
        idem|〃|08:00|09:00""",
        ["Lapa 6:00, Irati 7:00", "Lapa 8:00, Irati 9:00"],
    ),
    "a cancelled trip": (
        f"""{ENDS}|Situação
        Lapa|Irati|06:00|07:00|Cancelada
        Lapa|Irati|08:00|09:00|Ativa""",
        ["Lapa 8:00, Irati 9:00"],
    ),
    "lines in place of ids": (
        """Linha|Cidade|Horário
        10|Lapa|06:00
        10|Irati|07:00
        20|Castro|08:00
        20|Piraí|10:00""",
        ["Lapa 6:00, Irati 7:00", "Castro 8:00, Piraí 10:00"],
    ),
    "a driver's times around the stops": (
        "Trip|Report|Leeds|York|Finish\n1|05:45|06:00|07:00|07:15",
        ["Leeds 6:00, York 7:00"],
    ),
    "a class after the route": ("Linha|Saída\nLapa - Irati - Leito|06:00", ["Lapa 6:00, Irati"]),
    "a direction after the route": ("Linha|Saída\nLapa - Irati (ida)|06:00", ["Lapa 6:00, Irati"]),
    "a spelt duration": ("From|To|Departs|Duration\nLeeds|York|06:00|1 hr 5 min", ["Leeds 6:00, York 7:05"]),
    "a long night on a 24-hour clock": (f"{ENDS}\nLapa|Santos|12:30|01:45", ["Lapa 12:30, Santos 25:45"]),
}


@pytest.mark.parametrize("name", READ)
def test_it_is_read_as_it_was_meant(name):
    text, expected = READ[name]
    assert list(trips(paste(text)).values()) == expected


ASKED = [
    ("From|To|Departs|AM/PM\nLeeds|York|6:00|PM", "does the column “AM/PM” belong to the times"),
    (f"{ENDS}|Dia chegada\nLapa|Recife|06:00|09:00|+2", "does the column “Dia chegada” belong"),
    ("Linha|Saída\nLapa - Irati (volta)|09:00", "cell A2: does this trip run as written"),
    (
        "Viagem|Destino|Saída|Chegada\n007|Lapa|05:30|07:10\n12|Irati|22:40|00:30\n13|Lapa|13:05|15:00",
        "needs both an origin and a destination",
    ),
    ("Trip|Albany|Boston\n1|12:30|1:45", "cell C2: is this the afternoon, or the next day"),
    ("From|To|Leaves|Arrives\nAlbany|Boston|11:30 AM|2:15", "cell D2: is this the afternoon"),
    ("Origem|Destino|Saída|Retorno\nLapa|Irati|06:00|18:00", "under “Retorno” more trips"),
    ("Linha|Origem|Destino|Saída ida|Saída volta\n1|Lapa|Irati|06:00|18:00", "give each trip a row"),
    ("Ida|Cidade|Volta\n06:00|Lapa|20:00\n07:00|Irati|19:00\n09:00|Castro|17:00", "give each trip a row"),
    ("Origem|Destino|Início|Fim|Intervalo\nLapa|Irati|06:00|18:00|60", "do these trips repeat"),
    ("Stop|1|2|3\nLeeds|06:00|then every|18:00\nYork|06:50|hour|18:50", "repeat at an interval"),
    ("Origem|Destino|Saída|Duração\nLapa|Santos|06:00|7", "cell D2: are these hours or minutes"),
    (
        "Trip|From|To|Departs|Days\n1|Leeds|York|06:00|Fri\n1|York|Leeds|08:00|Sat",
        "cell E3: one trip has two",
    ),
    (
        "Service|Stop|Time\nX|Leeds|06:00\nX|York|07:00\nX|Leeds|12:00\nX|York|13:00",
        "cell B4: the same stops",
    ),
]


@pytest.mark.parametrize(("text", "question"), ASKED)
def test_what_could_be_misread_is_asked(text, question):
    with pytest.raises(InputError, match=question):
        paste(text).settled()


@pytest.mark.parametrize(
    ("text", "days"),
    [
        (f"{ENDS}|L|M|X|J|V|S|D\nLapa|Irati|06:00|07:00|x||x||||", "mon wed"),
        (f"{ENDS}|D|S|T|Q|Q|S|S\nLapa|Irati|06:00|07:00|x||||x||", "thu sun"),
        (f"{ENDS}|Dias\nLapa|Irati|06:00|07:00|seg a sex, exceto qua", "mon tue thu fri"),
        (f"Horários de sábado\n{ENDS}\nLapa|Irati|06:00|07:00", "sat"),
        (f"Line 10 - Sundays\n{ENDS}\nLapa|Irati|06:00|07:00", "sun"),
    ],
)
def test_days_come_from_initials_exceptions_and_titles(text, days):
    assert paste(text).settled().trips[0].days == tuple(days.split())


def test_an_inactive_driver_is_left_out():
    reading = paste("Matrícula|Base|Situação\n1|Lapa|Ativo\n2|Lapa|Inativo")
    assert [driver.id for driver in reading.problem.drivers] == ["1"]
    assert "cell C3: left out: marked “Inativo”" in said(reading.notices)


def test_one_date_with_the_month_first_settles_the_others():
    reading = paste("Date|From|To|Departs\n03/04/2025|Albany|Boston|06:00\n03/13/2025|Albany|Boston|07:00")
    assert reading.dates == (dt.date(2025, 3, 4), dt.date(2025, 3, 13))


def test_a_stop_with_two_times_in_a_cell_is_not_left_out():
    reading = paste("Trip|Leeds|York|Hull\n1|06:00|07:00/07:10|08:30")
    assert reading.problem.trips[0].stops[1].unread["arrive"] == "07:00/07:10"
    assert "left out" not in said(reading.notices)
