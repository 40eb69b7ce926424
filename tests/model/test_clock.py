import pytest

from relay_planner.values.clock import DAY, format_clock, format_duration, parse_clock


@pytest.mark.parametrize(
    ("minutes", "texts"),
    [
        (330, ["5:30", "05:30:00", "530", "0530", "5h30", "5h30min", "5.30", " 5:30 AM ", "5:30:15"]),
        (300, ["5", "5h"]),
        (1050, ["17:30", "5:30 pm"]),
        (10, ["12:10 am", "0:10"]),
        (1510, ["25:10", "01:10+1", "1:10 +1"]),
    ],
)
def test_times_as_people_write_them(minutes, texts):
    assert [parse_clock(text) for text in texts] == [minutes] * len(texts)


@pytest.mark.parametrize("text", ["", "soon", "5:60", "5:3", "13:00 pm", "5:30:75", "-5"])
def test_what_is_not_a_time_is_refused(text):
    with pytest.raises(ValueError, match="is not a time"):
        parse_clock(text)


def test_every_formatted_time_reads_back():
    assert all(parse_clock(format_clock(minutes)) == minutes for minutes in range(-DAY, 3 * DAY))


def test_a_duration_does_not_wrap_at_midnight():
    assert [format_duration(minutes) for minutes in (0, 406, 1510, -5)] == ["0:00", "6:46", "25:10", "-0:05"]
