"""Workbooks as planners type them give the right value, or say what is in doubt."""

import csv
from pathlib import Path

import pytest

from sfjssp_gui.files.workbook import open_shop, save_shop
from sfjssp_gui.shop import edits, schema
from sfjssp_gui.shop.names import ShopNames
from sfjssp_gui.shop.problems import ShopError
from sfjssp_gui.shop.schema import Names
from tests.files.typed_books import opened_from
from tests.shops import searched

pytestmark = pytest.mark.usefixtures("kernels")
FOLDER = Path(__file__).parent.parent / "fixtures" / "as_typed"
CASES = {
    case["file"]: case["expect"] for case in csv.DictReader((FOLDER / "cases.csv").read_text("utf-8").splitlines())
}
STEPS = "Operations: Job|Step|Stations|Time"
SAW, LONG = f"{STEPS} ; A|10|Saw|2", f"{STEPS} ; A|10|Saw|600"
MONDAY = "Shop: Setting|Value ; Start|2027-03-01 08:00"
WEEK = f"{MONDAY} # {LONG} # Shifts: Days|From|To ; Mon-Fri|08:00|16:00"


def hundred(headings, *rows):
    lines = " ; ".join(f"A|10|Saw|{row}" for row in rows)
    return f"Jobs: Job|Quantity ; A|100 # Operations: Job|Step|Stations|{headings} ; {lines}"


def shift(headings, row):
    return f"{MONDAY} # {LONG} # Shifts: Days|{headings} ; Mon-Fri|{row}"


def either(stations):
    return f"{STEPS} ; A|10|{stations}|60 ; B|10|{stations}|50"


def figure(opened, name="makespan"):
    return getattr(searched(opened.model(), work=0.005, threads=1, engine="search").chosen_schedule, name)


@pytest.mark.parametrize("name", CASES)
def test_a_workbook_has_its_value(name):
    opened, (kind, _, value) = open_shop(FOLDER / name), CASES[name].partition("=")
    if kind == "names":
        assert value in " ".join(opened.file_notices)
    else:
        assert (figure(opened, kind), opened.warnings) == (pytest.approx(float(value)), ())


def edited(shop):
    """Every kind of edit: new names, a changed time and a new step."""
    names = ShopNames(shop)
    shop = edits.rename(
        edits.rename(shop, Names.JOB, names.jobs[0], "New job"), Names.STATION, names.stations[0], "Zed"
    )
    first, *others = shop.rows(schema.OPERATIONS)
    added = type(first)({"Job": first["Job"], "Step": 99.0, "Stations": ("Zed",), "Time": 7.0})
    return shop.with_rows(schema.OPERATIONS, [first.with_cell("Time", 12.0), *others, added])


def assert_it_survives_a_save(opened, path):
    shop = edited(opened.shop)
    save_shop(path, shop, opened.plan, opened.source)
    assert {rule for rule in open_shop(path).shop.rules() ^ shop.rules() if rule[0] != "Shop"} == set()


@pytest.mark.parametrize("name", CASES)
def test_an_edit_of_it_is_read_back(tmp_path, name):
    assert_it_survives_a_save(open_shop(FOLDER / name), tmp_path / name)


MEANT = {
    f"Jobs: Job|No. off ; A|40 # {SAW}": 80,
    f"Jobs: Job|Menge [Stk] ; A|40 # {SAW}": 80,
    f"Jobs: Job|Qty|Open qty ; A|40|40 # {SAW}": 80,
    f"{MONDAY} # Jobs: Job|Not before ; A|3 de marzo de 2027 # {SAW}": 2402,
    f"{MONDAY} # Jobs: Job|Release ; A|03.03.2027 # {SAW}": 2402,
    f"Shop: Setting|Value ; Start|46447.25 # Jobs: Job|Release ; A|20270302 # {SAW}": 1082,
    f"Jobs: Job|Qty ; -|pcs ; A|４０ # {SAW}": 80,
    "Órdenes: Nº orden|Unidades ; 1|5 # Rutas: Nº orden|Nº op.|Centro|Tiempo (min/ud) ; 1|10|Torno|2": 10,
    "Aufträge: Auftrag|Menge ; 1|5 # Arbeitsplan: Auftrag|Vorgang|Arbeitsplatz|tr|te ; 1|10|D1|10|2": 20,
    f"Einstellungen: Einstellung|Wert ; Zeiteinheit|Stunden # {STEPS} ; A|10|Saw|30 min": 0.5,
    f"Machines: Machine|Type ; Saw|CNC # {SAW}": 2,
    f"{WEEK} # Holidays: 2 March 2027 ; 25 December 2027": 3000,
    f"{WEEK} # Holidays: Holiday ; 2027-03-02": 3000,
    f"{SAW} ; Total|-|-|2": 2,
    "Sheet1: Order|Qty ; 1|5 # Sheet2: Order|Op|Machine|Time ; 1|10|W|2": 10,
    "Orders: Order|Qty ; 1|5 # Routes: Order|Op|Line|Time ; 1|Op 10|W|2": 10,
    hundred("Hours per 1000", 10): 60,
    hundred("Time per 100 (min)", 30): 30,
    hundred("Time per unit (s)", 30): 50,
    hundred("Time per batch (min)", 20): 20,
    hundred("Total time (h)", 2): 120,
    hundred("Time|Total time", "2|200"): 200,
    hundred("Rate (sheets/h)", 50): 120,
    hundred("Zeit (Minuten:Sekunden)", "'1:30"): 150,
    hundred("Bottles/min", 4): 25,
    hundred("Time (mm:ss)", "01:30"): 150,
    hundred("Time", "1'30\""): 150,
    hundred("Time", "20 min total"): 20,
    hundred("Time|Rate type", "50|pcs/hr"): 120,
    hundred("Time|Size", "2|S"): 200,
    hundred("Time|Calculation", "20|flat"): 20,
    hundred("Time|Per piece", "20|no"): 20,
    hundred("Time|Fixed", "2|20"): 220,
    hundred("Setup|Unit|Run|Unit", "0.5|H|2|MIN"): 230,
    hundred("Element|Time", "Setup|40", "Run|2"): 240,
    hundred("Activity|Time", "Make-ready|40", "Printing|2"): 240,
    hundred("Name|Time", "Setup|40") + " ; A|20|Saw|Cut|2": 240,
    "Operations: Job|Step|Stations|Setup|Time ; |||h|s ; A|10|Saw|1|30": 60.5,
    f"{SAW} ; A|20|Mill|3 ; Total|30||5": 5,
    f"{SAW} ; A|20|Mill|3 ; Subtotal||2|5 ; Printed on Monday": 5,
    f"Jobs: Job|Qty ; WO-1|5 # {STEPS} ; ｗｏ–1|10|Saw|2": 10,
    **dict.fromkeys(map(either, ("Lathe 1 or 2", "Mill A/Mill B", "Haas / Mazak", "Haas (or Mazak)", "X\nY")), 60),
    "Stations: Station ; Big lathe # " + either("Big\nlathe"): 110,
    "Operations: Job|Step|Machine 1|Machine 2|Machine 3|Time ; A|1|X|Y|Z|6 ; B|1|X|Y|Z|5 ; C|1|X|Y|Z|5": 6,
    f"{WEEK} # Factory holidays: Closed on|Reason ; 2027-03-02|Fair": 3000,
    f"{WEEK} # Jours fériés: Date ; 2 mars 2027": 3000,
    f"{WEEK} ; Sunday|closed": 1560,
    hundred("Name|Time", "Set up the saw|40") + " ; A|20|Saw|Cut|2": 240,
    hundred("Name|Time", "Maschine rüsten|40") + " ; A|20|Saw|Sägen|2": 240,
    hundred("Tps prépa (h)|Tps unit. (h)", "0.5|0.05"): 330,
    f"Jobs: Job|Open qty|Qty completed ; A|30|20 # {SAW}": 60,
    **dict.fromkeys(map(either, ("Torno 1 ó Torno 2", "Fräse 1 o. Fräse 2")), 60),
    either("Mill 1, 2") + " ; C|10|Mill 2|50": 100,
    either("M1, 2") + " ; C|10|2|50 ; D|10|M2|90": 100,
    f"{WEEK} # Betriebsruhe: Von|Bis ; 2027-03-02|2027-03-03": 4440,
    f"{WEEK} # Workers: Worker ; Ann ; Bob # Absences: Kollege|From|To ; Ann|2027-03-02|2027-03-02": 1560,
    shift("In|Out", "8|15.75"): 1575,
    shift("From|To|Breaks", "08:00|16:45|10:00-10:15, 12:00-12:30"): 1560,
    shift("From|To|Break at|Break length", "08:00|16:30|12:00|30"): 1560,
    shift("From|To|Who", "08:00|16:00|Ann & Bob") + " # Workers: Worker ; Ann ; Bob": 1560,
}


@pytest.mark.parametrize("text", MEANT, ids=lambda text: text[-48:])
def test_others_of_those_kinds(tmp_path, text):
    opened = opened_from(tmp_path, text)
    assert figure(opened) == pytest.approx(MEANT[text])
    assert_it_survives_a_save(opened, tmp_path / "edited.xlsx")


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (hundred("Cutting time", 2), "Operations!D1: “Cutting time” is taken for Time"),
        (f"{MONDAY} # Jobs: Job|End date ; A|2027-03-02 # {SAW}", "“End date” is taken for Due"),
        (f"Jobs: Job|Stock qty ; A|40 # {SAW}", "“Stock qty” is not used"),
        (f"Jobs: Job|Red qty|Blue qty ; A|4|5 # {SAW}", "Several columns could be Quantity"),
        (f"{MONDAY} # Jobs: Job|Ship date|Deadline ; A|2027-03-02|2027-03-03 # {SAW}", "Several columns could be Due"),
        (f"Jobs: Job|GAMNG ; A|40 # {SAW}", "No column is read as Quantity"),
        (f"Jobs: Job|Qty|Status ; A|40|Closed # {SAW}", "“Status” is not used. It looks as if it changes the plan"),
        (f"Stations: Station|η ; Saw|0.8 # {SAW}", "It looks like an efficiency"),
        (f"{MONDAY} # Jobs: Job|Due ; A|46449 # {SAW}", "If it is a date, format the cell as one"),
        ("Operations: All in hours ; Job|Step|Stations|Time ; A|10|Saw|2", "row 1: This row is not read"),
        (f"{STEPS} ; A|10|Grinder|3 ; B|10|Grindr|3", "Operations!C3: “Grinder” and “Grindr” count as two"),
        (either("Haas + Mazak"), "“Haas + Mazak” is read as one station"),
        (shift("From|To", "8|4"), "type the 24-hour clock"),
        (shift("From|To|Break (min)", "08:00|16:30|30"), "it is put in the middle of the shift"),
    ],
)
def test_a_doubt_is_a_warning(tmp_path, text, words):
    assert words in " ".join(opened_from(tmp_path, text).warnings)


def test_stations_that_differ_on_purpose_get_no_warning(tmp_path):
    assert opened_from(tmp_path, either("Lathe 1, Lathe 2, Line A, Line B, Press I, Press II")).warnings == ()


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (shift("From|To", "7.25|16"), "Shifts!B2: 7.25 could be 7:15 or 7:25"),
        (hundred("Rate (€/h)", 50), "The unit “€/h” cannot be converted"),
        (hundred("Time (h/gross)", 2), "Operations!D1: The unit “h/gross” cannot be converted"),
        (hundred("Time (mm:ss)", "00:45"), "Operations!D2: This could be 45 s or 45 min"),
        (hundred("Run time|Cycle time", "2|3"), "could be Time"),
        (WEEK.replace("600", "2 days"), "A day could be 24 hours or one day's shifts"),
        (f"{WEEK} # Workers: Worker ; Ann Lee # Holidays: Name|Date ; Ann|2027-03-02", "Did you mean “Ann Lee”?"),
        (f"Jobs: Job ; '07 ; '007 # {STEPS} ; 7|10|Saw|2", "There is no job “7”"),
    ],
)
def test_two_meanings_are_never_guessed_between(tmp_path, text, words):
    with pytest.raises(ShopError) as refusal:
        opened_from(tmp_path, text).model()
    assert words in str(refusal.value)


@pytest.mark.parametrize(
    ("text", "makespan", "words"),
    [
        (f"Jobs: Job|Qty ; A|40 # {SAW}", 2, "“Qty” as Quantity"),
        (hundred("Time (h/100)", 1), 6000, "“Time (h/100)” is read simply as Time in h"),
        (either("X or Y"), 110, "“X or Y” is the name of one station"),
        (f"{SAW} # Holidays: Date ; 2027-03-01", 2, "Holidays"),
    ],
)
def test_format_1_keeps_its_meaning_and_gets_the_warnings(tmp_path, text, makespan, words):
    opened = opened_from(tmp_path, f"Shop: Setting|Value ; Format|1 # {text}")
    assert (figure(opened), words in " ".join(opened.warnings)) == (makespan, True)
