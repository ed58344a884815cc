from datetime import date, datetime

import pytest
from PySide6.QtCore import QLocale
from PySide6.QtWidgets import QApplication, QDateTimeEdit, QPushButton

from sfjssp_gui.shop import edits, schema
from sfjssp_gui.shop.tables import Unreadable
from sfjssp_gui.shop.units import Units
from sfjssp_gui.ui.widgets.cell_text import shown, typed
from sfjssp_gui.ui.widgets.fields import MomentField

UNITS, DUE = Units(start=datetime(2026, 12, 14, 6)), schema.JOBS.column("Due")
REFUSED = None


@pytest.fixture(autouse=True)
def computer():
    was = QLocale()
    yield lambda name: QLocale.setDefault(QLocale(name))
    QLocale.setDefault(was)


@pytest.mark.parametrize(
    ("place", "text", "meant"),
    [
        ("en_US", "3/4/2027", date(2027, 3, 4)),
        ("en_US", "3/4/27 2:30 PM", datetime(2027, 3, 4, 14, 30)),
        ("en_US", "25/12/2026", date(2026, 12, 25)),
        ("en_US", "3/4", date(2027, 3, 4)),
        ("en_US", "12/1", date(2026, 12, 1)),
        ("en_US", "Jan 5 2pm", datetime(2027, 1, 5, 14)),
        ("en_US", "03.04.2027", date(2027, 4, 3)),
        ("en_US", "5.9.", date(2027, 9, 5)),
        ("en_US", "90.5", 90.5),
        ("en_GB", "3/4/2027", date(2027, 4, 3)),
        ("en_GB", "3/4 14:00", datetime(2027, 4, 3, 14)),
        ("en_GB", "5 Jan", date(2027, 1, 5)),
        ("en_GB", "31/2", REFUSED),
        ("de_DE", "03.04.27", date(2027, 4, 3)),
        ("de_DE", "3.4.", date(2027, 4, 3)),
        ("de_DE", "3.4", date(2027, 4, 3)),
        ("de_DE", "3,4", 3.4),
        ("de_DE", "3. März", date(2027, 3, 3)),
        ("de_DE", "2027-03-04", date(2027, 3, 4)),
        ("ja_JP", "2027/03/04", date(2027, 3, 4)),
        ("ja_JP", "3/4", date(2027, 3, 4)),
        ("ja_JP", "27/01/31", REFUSED),
        ("hu_HU", "03.04.", date(2027, 3, 4)),
        ("sv_SE", "03/04/2027", REFUSED),
    ],
)
def test_a_typed_date_is_read_as_the_computer_writes_it(computer, place, text, meant):
    computer(place)
    value = typed(text, DUE, UNITS)
    assert isinstance(value, Unreadable) if meant is REFUSED else value == meant


@pytest.mark.parametrize(
    ("place", "text"), [("en_US", "03/04/2027 14:05"), ("en_GB", "04/03/2027 14:05"), ("de_DE", "04.03.2027 14:05")]
)
def test_cells_and_fields_show_it_so(qtbot, computer, place, text):
    computer(place)
    moment = datetime(2027, 3, 4, 14, 5)
    qtbot.addWidget(field := MomentField("When", UNITS, UNITS.to_time(moment)))
    assert shown(moment, DUE) == field.findChild(QDateTimeEdit).text() == text


def test_what_any_computer_shows_is_read_back():
    everywhere = QLocale.matchingLocales(QLocale.Language.AnyLanguage, QLocale.Script.AnyScript, QLocale.Country(0))
    for locale in everywhere:
        QLocale.setDefault(locale)
        for column in (DUE, schema.TARIFF.column("From")):
            for value in (date(2027, 3, 4), datetime(2027, 11, 12, 0, 30, 15)):
                assert typed(shown(value, column), column, UNITS) == value, locale.name()


@pytest.fixture
def paste_dues(window):
    def paste(*texts):
        window.files.new(edits.with_setting(edits.new_shop(), "Start", UNITS.start))
        (panel := window.show_table(schema.JOBS)).view.go_to(0, 0)
        QApplication.clipboard().setText("Job\tDue\n" + "".join(f"J{n}\t{text}\n" for n, text in enumerate(texts)))
        panel.view.paste()
        return panel

    return paste


def dues(panel):
    return [row["Due"] for row in panel.model.rows]


def test_a_pasted_block_that_shows_its_order_is_read_in_it(computer, paste_dues):
    computer("en_US")
    panel = paste_dues("03/04/2027", "25/04/2027")
    assert dues(panel) == [date(2027, 4, 3), date(2027, 4, 25)]
    assert "day first, so 03/04/2027 is Sat 3 Apr 2027" in panel.banner.text.text()


def test_a_block_that_bears_the_computer_out_needs_no_word(computer, paste_dues):
    computer("en_GB")
    assert paste_dues("03/04/2027", "25/04/2027").banner.isHidden()


def test_a_block_of_both_orders_leaves_the_doubtful_unread(computer, paste_dues):
    computer("en_GB")
    assert isinstance(dues(paste_dues("03/04/2027", "25/04/2027", "04/26/2027"))[0], Unreadable)


def test_a_doubtful_block_says_how_it_was_read_and_can_be_swapped(computer, paste_dues):
    computer("en_US")
    panel = paste_dues("03/04/2027", "05/04/2027")
    assert dues(panel) == [date(2027, 3, 4), date(2027, 5, 4)]
    panel.banner.findChild(QPushButton).click()
    assert dues(panel) == [date(2027, 4, 3), date(2027, 4, 5)]


def test_dates_sort_by_the_calendar(computer, paste_dues):
    computer("de_DE")
    panel = paste_dues("01.02.2027", "31.01.2027", "15.12.2026")
    panel.model.sort_rows(panel.model.number_of("Due"), descending=False)
    assert dues(panel) == [date(2026, 12, 15), date(2027, 1, 31), date(2027, 2, 1)]
