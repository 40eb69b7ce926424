"""The chart as a file."""

import os
import re
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from xml.etree import ElementTree

import pytest
from PySide6.QtGui import QImage

from relay_planner import InputError
from relay_planner.ui.charts.picture import write_picture
from relay_planner.ui.theme import LIGHT
from tests.support import ROOT, plan, problem
from tests.ui.charts.plans import big_day, held_day, relay_day, result_of

pytestmark = pytest.mark.usefixtures("qapp")

SIGNATURES = {".png": b"\x89PNG", ".svg": b"<?xml", ".pdf": b"%PDF"}


def svg_texts(result, folder):
    write_picture(result, folder / "chart.svg")
    return [text.text for text in ElementTree.parse(folder / "chart.svg").iterfind(".//{*}text")]


def pdf_pages(result, folder):
    write_picture(result, folder / "chart.pdf")
    return len(re.findall(rb"/Type /Page\b", (folder / "chart.pdf").read_bytes()))


def test_the_picture_says_who_drives_what_who_hands_over_and_who_sleeps_away(tmp_path):
    texts = svg_texts(relay_day(), tmp_path)
    assert {"0 Ann", "to 1", "from 0", "home", "C", "+0:25", "00:00+1", "Uncovered"} <= set(texts)
    assert any(text.endswith("0: A → B") for text in texts)
    assert "No driver can be in D by 23:20." in texts


def test_holds_breaks_and_meals_are_marked(tmp_path):
    assert {"held 10 min", "BM"} <= set(svg_texts(held_day(), tmp_path))


def test_a_relay_with_a_hold_keeps_both_facts(tmp_path):
    day = problem(["A 300, B 400, C 500", "C 300, B 410"], "AC", max_hold=15)
    assert "from 0, held 10 min" in svg_texts(result_of(day, plan("0.0", "1.0 0.1")), tmp_path)


def test_a_bar_too_short_for_its_trip_is_named_in_the_relays_tag(tmp_path):
    day = problem(["A 300, B 800, C 802"], "AB")
    assert "0 from 0" in svg_texts(result_of(day, plan("0.0", "0.1")), tmp_path)


def test_markup_in_a_name_stays_text_and_the_svg_stays_valid(tmp_path):
    assert '0 <b>"A"& ' in svg_texts(relay_day(name='<b>"A"&\x01'), tmp_path)


def test_a_png_has_the_bars(tmp_path):
    write_picture(relay_day(), tmp_path / "chart.PNG")
    image = QImage(str(tmp_path / "chart.PNG"))
    seen = {image.pixel(x, y) for x in range(0, image.width(), 10) for y in range(0, image.height(), 10)}
    assert {LIGHT.trips[0].rgb(), LIGHT.trips[1].rgb(), LIGHT.error_fill.rgb()} <= seen


def test_a_long_chart_has_every_driver_once_and_is_paged_as_a_pdf(tmp_path):
    day = big_day()
    texts = svg_texts(day, tmp_path)
    assert all(texts.count(str(driver)) == 1 for driver in range(60, 120))
    assert pdf_pages(day, tmp_path) == 5


@pytest.mark.parametrize(("drivers", "pages"), [(28, 1), (32, 2)])
def test_a_pdf_shrinks_a_little_to_save_a_second_page(tmp_path, drivers, pages):
    assert pdf_pages(big_day(trips=drivers // 2), tmp_path) == pages


@pytest.mark.parametrize("suffix", SIGNATURES)
def test_an_empty_plan_is_written_from_a_background_thread(tmp_path, suffix):
    path = tmp_path / f"chart{suffix}"
    with ThreadPoolExecutor(1) as pool:
        pool.submit(write_picture, result_of(problem([], []), plan()), path).result()
    assert path.read_bytes().startswith(SIGNATURES[suffix])


def test_pictures_need_no_display_and_no_application(tmp_path):
    script = (
        "import sys; from relay_planner import save; from tests.ui.charts.plans import relay_day\n"
        "for path in sys.argv[1:]: save(relay_day(), path)"
    )
    paths = [tmp_path / f"chart{suffix}" for suffix in SIGNATURES]
    bare = {k: v for k, v in os.environ.items() if k not in ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")}
    subprocess.run([sys.executable, "-c", script, *paths], cwd=ROOT, env=bare, check=True)
    assert all(path.read_bytes().startswith(SIGNATURES[path.suffix]) for path in paths)


@pytest.mark.parametrize(
    ("name", "cause"), [("chart.gif", ".png, .svg, .pdf"), ("in.svg", "cannot be written")]
)
def test_a_bad_path_is_named_and_leaves_nothing_behind(tmp_path, name, cause):
    (tmp_path / "in.svg").mkdir()
    with pytest.raises(InputError, match=f"{name}.*{cause}"):
        write_picture(relay_day(), tmp_path / name)
    assert [path.name for path in tmp_path.iterdir()] == ["in.svg"]
