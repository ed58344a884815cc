"""What may have been meant otherwise gets a warning, and what is plainly harmless gets none."""

import pytest

from sfjssp_gui.cli import main
from tests.files.books import written
from tests.files.typed_books import opened_from, sheets_of

STEPS = "Operations: Job|Step|Stations|Time"
SAW = f"{STEPS} ; A|10|Saw|2"
DATED = f"Shop: Setting|Value ; Start|2027-03-01 08:00 # {SAW}"
WEEK = f"{DATED} # Shifts: Days|From|To ; Mon-Fri|08:00|16:00"


def step(headings, row):
    return f"Jobs: Job|Quantity ; A|100 # Operations: Job|Step|Stations|{headings} ; A|10|Saw|{row}"


def order(headings, row):
    return f"{DATED} # Jobs: Job|{headings} ; A|{row}"


DOUBTS = {
    step("Time|Passes", "2|3"): "“Passes” is not used. Its figures may change the plan",
    step("Time|Nutzen", "2|'4"): "Its figures may change the plan",
    step("Time|Load/unload (s)", "2|1200"): "Its figures may change the plan",
    step("Time|Qty per", "2|2"): "“Qty per” is not used",
    step("Time|Remarks", "2|done"): "A row that says “done” is planned like any other",
    step("Cycle time", "01:30"): "row 2: Time is read as hours and minutes for each piece",
    step("Name|Time", "CNC programming|40"): "row 2: This sounds like work that is done once",
    step("Name|Time", "Anneal (per batch)|40"): "This sounds like work that is done once",
    order("Qty|Expédié", "5000|3000"): "Its figures may change the plan",
    order("Menge|ME", "2|TST"): "Quantity is read as a number of single pieces",
    order("Qty|Frozen", "2|x"): "Its yes or no may change the plan",
    order("Due|Steel ETA", "2027-03-09|2027-03-02"): "Its dates may change the plan",
    order("Notes", "On hold"): "Jobs, row 2: This job is planned, whatever its Notes say",
    order("Liefertermin", "270301"): "Due is a number",
    order("Line|Qty", "1|5 ; A|2|5"): "Jobs, rows 2 and 3: Rows that are read alike count once",
    order("Open qty", "30") + " # Progress: Job|Step|Done ; A|10|20": "the pieces done are taken off it again",
    f"Jobs: Job|Qty ; A| ; B|3 # {SAW} ; B|10|Saw|1": "Jobs, row 2: There is no Quantity",
    f"{STEPS} ; 1.23457E+11|10|Saw|2": "Excel seems to have rounded",
    f'{SAW} ; "|20|Mill|3': 'row 3: “"” is read as the name of one more job',
    f"{SAW} ; A|99|TOTAL|2": "“TOTAL” is read as the name of one more station",
    f"{SAW} ; B|10|idem|3": "“idem” is read as the name of one more station",
    f"{SAW} ; B|10|any saw|3": "“any saw” is read as the name of one more station",
    f"{SAW} ; B|10|Saw (slow)|3": "“Saw (slow)” is read as the name of one more station",
    f"{SAW} ; B|10|L1 L2|3": "“L1 L2” is read as one station",
    f"{SAW} ; B|10|Vendor|3": "list it on Stations with the Type outside",
    f"Stations: Station|Units ; Saw|2 # {SAW}": "Its figures may change the plan",
    f"Stations: Station|Leistung ; Saw|80 % # {SAW}": "Its cells cannot be read as Power",
    f"{SAW} # Workers: Worker|Can run ; Ann|Saw": "Who can run what is read on Skills",
    f"{SAW} # Skills: Worker|Station|Qualified ; Ann|Saw|no": "Its yes or no may change the plan",
    f"{WEEK} # Holidays: Date|Note ; 2027-03-02|half day": "The whole day is taken off",
    f"{DATED} # Shifts: Days|From|To|Notes ; Mon-Fri|08:00|16:00|Fri until 12:00": "It tells of times",
    f"{DATED} # Shifts: Shift|Days|From|To ; Day|Mon|08:00|16:00 ; Lunch|Mon|12:00|12:30": "read as working time",
}


@pytest.mark.parametrize("text", DOUBTS, ids=lambda text: text[-40:])
def test_a_doubt_is_a_warning(tmp_path, text):
    assert DOUBTS[text] in " ".join(opened_from(tmp_path, text).warnings)


@pytest.mark.parametrize(
    "text",
    [
        order("Qty|UoM|Customer|Weight (kg)|Price|Rev|Order date|Due", "5|EA|Acme|2.5|80|2|2027-01-05|2027-03-09"),
        step("Time|Drawing|Cost centre|Zeichnungsnummer|Inspector", "2|12|400|471108|Ann"),
        step("Name|Time|Batch", "Programming|40|all"),
        f"{STEPS} ; A|10|Saw|01:30 ; B|10|Band saw|2",
    ],
)
def test_what_is_harmless_gets_none(tmp_path, text):
    assert opened_from(tmp_path, text).warnings == ()


@pytest.mark.parametrize(
    ("export", "words"),
    [
        ("Job;Quantity\nA;\nB;2\n", "row 2: There is no Quantity"),
        ("Job;Open qty\nA;30\n", "the pieces done are taken off it again"),
        ("Job;Due;Steel ETA\nA;2027-03-09;02.03.2027\n", "Its dates may change the plan"),
        ("Job;Due\nA;1270304\n", "Due is a number"),
        ("Job;Quantity\nA;1.200\n", "add --decimal-mark"),
        ("Job;Due\nA;03/04/2027\n", "add --dates"),
    ],
)
def test_a_doubt_in_an_export_is_told(tmp_path, capsys, export, words):
    path = written(tmp_path, sheets_of(order("Quantity", "50") + " # Progress: Job|Step|Done ; A|10|20"))
    (file := tmp_path / "orders.csv").write_text(export)
    main(["import", str(path), str(file), "--sheet", "Jobs", "--update", "-o", str(path)])
    assert words in capsys.readouterr().err
