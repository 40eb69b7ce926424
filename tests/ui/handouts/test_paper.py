import errno
import os
import re
import shutil
import subprocess
import sys
from dataclasses import replace

import pytest
from PySide6.QtCore import QBuffer, QRectF, QSettings, Qt, QTimer
from PySide6.QtGui import QPdfWriter
from PySide6.QtWidgets import QApplication, QComboBox, QLabel, QLineEdit, QPushButton, QRadioButton, QSpinBox

from relay_planner.ui.handouts import HandoutPreview, write_duty_cards, write_relay_sheets
from relay_planner.ui.handouts.duty_cards import duty_cards
from relay_planner.ui.handouts.pages import Booklet, default_layout
from relay_planner.ui.handouts.relay_sheets import relay_sheets
from relay_planner.ui.handouts.sheet import Row, Sheet, Table, Text
from relay_planner.values.faults import InputError
from relay_planner.values.records import Driver
from tests.support import ROOT, problem
from tests.ui.handouts.days import busy_day, result

pytestmark = pytest.mark.usefixtures("qapp")


def page_count(path):
    return len(re.findall(rb"/Type /Page\b", path.read_bytes()))


@pytest.mark.parametrize("make", [duty_cards, relay_sheets])
def test_long_names_and_long_duties_lose_no_letter_and_overlap_nothing(make):
    """One trip has more stops than a page has lines, and thirty more follow it."""
    town = "Q" * 70
    stops = ", ".join(f"{town if n % 2 else 'A'} {n * 5}" for n in range(61))
    shuttles = [f"A {1500 + n * 20}, {town} {1505 + n * 20}, A {1510 + n * 20}" for n in range(30)]
    day = problem([stops, *shuttles], [Driver("0", "A", "Maria 😀 da Conceição " * 6)], regular_minutes=3000)
    duty = [f"0.{n}" for n in range(60)] + [f"{n}.{leg}" for n in range(1, 31) for leg in (0, 1)]
    sheet = make(result(day, " ".join(duty)))[0]
    buffer = QBuffer()
    pdf = QPdfWriter(buffer)
    pdf.setPageLayout(default_layout())
    pages = Booklet([sheet], pdf).pages
    assert len(pages) > 2

    paper = QRectF(pdf.pageLayout().paintRect(pdf.pageLayout().Unit.Point))
    paper = QRectF(0, 0, paper.width() * 10 + 10, paper.height() * 10 + 10)
    for page in pages:
        boxes = [QRectF(left, top, line.width, line.height - 1) for line, left, top in page.lines]
        assert all(paper.contains(box) for box in boxes)
        assert not any(a.intersects(b) for n, a in enumerate(boxes) for b in boxes[:n])
        assert any(line.words.startswith(sheet.title[:12]) for line, _, _ in page.lines[:2])
    cells = [cell for table in sheet.tables for row in table.rows for cell in row.cells]
    meant = "".join(text.words for cell in (sheet.lead, *cells) for text in cell)
    printed = "".join(line.words for page in pages for line, _, _ in page.lines)
    assert [printed.count(sign) for sign in "Q:→"] == [meant.count(sign) for sign in "Q:→"]


def test_a_table_does_not_begin_with_one_row_at_the_foot_of_a_page():
    buffer = QBuffer()
    pdf = QPdfWriter(buffer)
    pdf.setPageLayout(default_layout())
    day = Table({"What": 1}, [Row([[Text("Sign on")]]), Row([[Text("Drive")]])], "Monday")
    found = set()
    for lines in range(45, 65):
        pages = Booklet([Sheet("Driver", "Roster", [Text("x")] * lines, [day])], pdf).pages
        where = {line.words: number for number, page in enumerate(pages) for line, _, _ in page.lines}
        found.add((where["Sign on"], where["Drive"]))
    assert found == {(0, 0), (1, 1)}


@pytest.mark.skipif(not shutil.which("pdftotext"), reason="needs poppler to read the PDF")
@pytest.mark.parametrize("write", [write_duty_cards, write_relay_sheets])
def test_markup_in_a_name_is_printed_as_typed(write, tmp_path):
    day = replace(problem(["A 0, B 100"], [Driver("0", "A", "<b>Zé&amp;")]), name="<h1>\x00Sul")
    write(result(day, "0.0"), tmp_path / "out.pdf")
    text = subprocess.check_output(["pdftotext", "-enc", "UTF-8", tmp_path / "out.pdf", "-"]).decode()
    assert "<b>Zé&amp;" in text and "<h1> Sul" in text


def test_a_full_disk_gives_one_message_and_keeps_the_old_file(tmp_path, monkeypatch):
    def full(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    path = tmp_path / "cards.pdf"
    path.write_bytes(b"old")
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(InputError, match=r"cards\.pdf: cannot be written: No space left on device$"):
        write_duty_cards(busy_day(), path)
    assert [file.read_bytes() for file in tmp_path.iterdir()] == [b"old"]


def test_a_plan_with_no_duties_still_gives_a_page(tmp_path):
    write_duty_cards(result(problem(["A 0, B 100"], "A")), tmp_path / "cards.pdf")
    assert page_count(tmp_path / "cards.pdf") == 1


def test_pdfs_need_no_display(tmp_path):
    code = (
        "import pathlib, sys; from tests.ui.handouts.days import busy_day;"
        "from relay_planner.ui.handouts import write_duty_cards;"
        "write_duty_cards(busy_day(), pathlib.Path(sys.argv[1]))"
    )
    bare = {k: v for k, v in os.environ.items() if k not in ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")}
    subprocess.run([sys.executable, "-c", code, tmp_path / "cards.pdf"], cwd=ROOT, env=bare, check=True)
    assert page_count(tmp_path / "cards.pdf") == 4


@pytest.fixture
def preview(qtbot, tmp_path):
    dialog = HandoutPreview(busy_day(), QSettings(str(tmp_path / "s.ini"), QSettings.Format.IniFormat))
    qtbot.addWidget(dialog)
    dialog.show()
    return dialog


def click(qtbot, dialog, label, *answers):
    """Each answer works the next dialog that opens."""

    def answer(first, *rest):
        first(QApplication.activeModalWidget())
        if rest:
            QTimer.singleShot(0, lambda: answer(*rest))

    QTimer.singleShot(0, lambda: answer(*answers))
    button = next(button for button in dialog.findChildren(QPushButton) if button.text() == label)
    qtbot.mouseClick(button, Qt.MouseButton.LeftButton)


def naming(path, field):
    def answer(dialog):
        dialog.findChild(QLineEdit, field).setText(str(path))
        dialog.accept()

    return answer


def test_the_preview_shows_and_saves_what_was_chosen(preview, qtbot, tmp_path):
    (kind, who), status = preview.findChildren(QComboBox), preview.findChild(QLabel)
    assert status.text() == "4 pages"
    qtbot.keyClick(kind, Qt.Key.Key_Down)
    assert (who.currentText(), status.text()) == ("All cities", "3 pages")
    qtbot.keyClick(who, Qt.Key.Key_End)
    assert (who.currentText(), status.text()) == ("C", "1 page")
    click(qtbot, preview, "&Save as PDF…", naming(tmp_path / "c.pdf", "fileNameEdit"))
    assert page_count(tmp_path / "c.pdf") == 1


def test_the_preview_says_why_a_file_was_not_saved(preview, qtbot, tmp_path):
    said = []

    def read(box):
        said.append(box.text())
        box.accept()

    (tmp_path / "file").touch()
    click(qtbot, preview, "&Save as PDF…", naming(tmp_path / "file" / "c.pdf", "fileNameEdit"), read)
    assert "c.pdf: cannot be written" in said[0]


@pytest.mark.skipif(sys.platform != "linux", reason="elsewhere the print dialog is the system's own")
def test_printing_takes_the_pages_that_were_asked_for(preview, qtbot, tmp_path):
    def answer(dialog):
        printers = dialog.findChild(QComboBox, "printers")
        printers.setCurrentIndex(printers.count() - 1)  # To a file, never to paper.
        dialog.findChild(QRadioButton, "printRange").setChecked(True)
        dialog.findChild(QSpinBox, "from").setValue(2)
        dialog.findChild(QSpinBox, "to").setValue(3)
        naming(tmp_path / "printed.pdf", "filename")(dialog)

    click(qtbot, preview, "&Print…", answer)
    assert page_count(tmp_path / "printed.pdf") == 2
    assert preview.findChild(QLabel).text() == "4 pages"


def test_the_longest_portuguese_words_fit_their_column(portuguese):
    buffer = QBuffer()
    pdf = QPdfWriter(buffer)
    pdf.setPageLayout(default_layout())
    (page,) = Booklet(duty_cards(busy_day())[:1], pdf).pages
    assert {"Apresentação", "Encerramento"} <= {line.words for line, _, _ in page.lines}
