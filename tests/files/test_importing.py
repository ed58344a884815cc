import os
from datetime import date

import openpyxl
import pytest

from sfjssp_gui.cli import main
from sfjssp_gui.files.workbook import Source, open_shop, save_shop
from sfjssp_gui.schedule.plan import Plan
from sfjssp_gui.schedule.schedule import Pin
from sfjssp_gui.shop import schema
from tests.files.books import written
from tests.shops import MONDAY, cells_of, searched, shop_of

PLANT = {
    "Shop": cells_of(MONDAY),
    "Jobs": cells_of(
        """Job | Product | Quantity | Due | Priority | Notes | Customer
        007 | Pump | 10 | 2027-03-02 | 3 | Call first | Acme
        008 | Pump | 20 | 2027-03-03 | | | Bolt
        009 | Pump | 30 | 2027-03-04 | | | Cog"""
    ),
    "Routes": cells_of(
        "Product | Step | Stations | Time \n Pump | 10 | Saw | 1 \n Pump | 20 | Mill | 2 \n Pump | 30 | Saw | 1"
    ),
    "Stations": [["Station"], ["Saw"], ["Mill"]],
}
ORDERS = "Work order;Item;Order qty;Due date\n9;Pump;30;04.03.2027\n7;pump;15;22.03.2027\n10;Pump;5;\n"


@pytest.fixture
def path(tmp_path):
    return written(tmp_path, PLANT)


@pytest.fixture
def run(path, capsys):
    """Imports a text into the shop itself. Gives the exit code, with all that was said."""

    def run(text, sheet, *flags, name="export.csv"):
        (file := path.with_name(name)).write_text(text, encoding="utf-8")
        code = main(["import", str(path), str(file), "--sheet", sheet, *flags, "-o", str(path)])
        return code, "".join(capsys.readouterr())

    return run


def table(path, sheet, *headings):
    return [tuple(row[heading] for heading in headings) for row in open_shop(path).shop.rows(sheet)]


def progress(path):
    return table(path, schema.PROGRESS, "Job", "Step", "Done", "Time left", "Station")


def test_an_update_changes_adds_and_lists_what_is_gone(path, run):
    code, said = run(ORDERS, "Jobs", "--update")
    assert (code, "1 new order, 1 changed, 1 gone (kept)." in said) == (0, True)
    assert "Gone in Jobs: 008" in said
    assert "007 (Quantity 10 → 15; Due 2027-03-02 → 2027-03-22)" in said
    assert table(path, schema.JOBS, "Job", "Quantity", "Priority", "Notes") == [
        *[("007", 15, 3, "Call first"), ("008", 20, None, None), ("009", 30, None, None), ("10", 5, None, None)]
    ]
    assert [cell.value for cell in openpyxl.load_workbook(path)["Jobs"]["G"]] == [
        "Customer",
        "Acme",
        "Bolt",
        "Cog",
        None,
    ]


def test_the_same_export_again_changes_nothing(path, run):
    run(ORDERS, "Jobs", "--update")
    before = open_shop(path).shop
    said = run(ORDERS, "Jobs", "--update")[1]
    assert ("0 new orders, 0 changed" in said, "has not changed since" in said) == (True, True)
    assert open_shop(path).shop == before


def test_a_replacement_takes_the_files_order_and_the_planners_cells_follow_their_rows(path, run):
    run("Job,Step,Done\n008,10,5\n", "Progress")
    assert "1 gone (removed), and taken out of 1 row of Progress" in run(ORDERS, "Jobs")[1]
    assert table(path, schema.JOBS, "Job", "Priority") == [("009", None), ("007", None), ("10", None)]
    assert [cell.value for cell in openpyxl.load_workbook(path)["Jobs"]["G"]] == ["Customer", "Cog", "Acme", None]


def test_a_blank_clears_a_cell_but_not_a_note_or_a_whole_column(path, run):
    said = run("Job,Due,Priority,Notes\n007,,,\n008,2027-04-01,,Rush\n", "Jobs", "--update")[1]
    assert table(path, schema.JOBS, "Due", "Priority", "Notes")[:2] == [
        (None, 3, "Call first"),
        (date(2027, 4, 1), None, "Rush"),
    ]
    assert "“Priority” is empty in every row" in said


@pytest.mark.parametrize(
    ("sheet", "text", "words"),
    [
        ("Jobs", "Job,Qty\n007,5\n008,many\n009,6\n", "export!B3: “many” is not a number"),
        ("Jobs", "Job,Qty\n007,5\n,6\n", "export!A3: Job is empty"),
        ("Jobs", "Job,Qty\n007,5\n7,6\n", "export!B2 and export!B3: Two rows have the same Job"),
        ("Jobs", "Job,Product\n11,Pomp\n", "export!B2: There is no product “Pomp”"),
        ("Jobs", "Job,Notes,Qty\n007,a,1\n008,b,2\n009,3, 4 wide,5\n", "export!C4: This row has 4 cells under 3"),
        ("Jobs", "Job,Qty\n", "no rows"),
        ("Jobs", "Thing,Qty\n007,1\n", "The column Job is missing"),
        ("Routes", "Product,Step,Machine,Time\nPump,10,Sow,1\n", "export!C2: There is no station “Sow”"),
        ("Progress", "Job,Step,Done\n007,10,11\n", "export!C2: 11 are done, but job 007 is for only 10"),
        ("Progress", "Job,Step,Done\n007,15,1\n", "export!B2: Job 007 has no step 15"),
        ("Progress", "Job,Step,Done\n007,10,2\n007,10,2\n", "listed twice"),
        ("Progress", "Job,Step,Done,Station\n007,10,2,Mill\n", "export!D2: Mill cannot do"),
        ("Progress", "Job,Step,Done,Station\n007,10,2,Saw\n008,10,2,Saw\n", "Two steps are at Saw"),
        ("Jbos", "Job\n007\n", "Did you mean “Jobs”?"),
    ],
)
def test_a_bad_row_is_named_and_the_shop_stays_as_it_was(path, run, sheet, text, words):
    before = path.read_bytes()
    code, said = run(text, sheet, "--remove-gone")
    assert words in said
    assert (code, path.read_bytes()) == (2, before)


def test_a_bad_row_that_is_left_out_takes_its_whole_route_along_and_is_not_gone(path, run):
    text = "Product,Step,Stations,Time\nPump,10,Saw,7\nPump,20,Mill,?\nValve,10,Saw,3\n"
    assert "1 new step, 0 changed, 0 gone" in run(text, "Routes", "--remove-gone", "--skip-bad")[1]
    assert table(path, schema.ROUTES, "Time") == [(1,), (2,), (1,), (3,)]


@pytest.mark.parametrize("order", [("Jobs", "Operations"), ("Operations", "Jobs")])
def test_a_new_shop_is_made_of_two_exports_in_either_order(path, run, order):
    path.unlink()
    texts = {
        "Jobs": "Order no,Item,Qty,Due date\nA,Pump,4,2127-03-01\n",
        "Operations": "Order no,Operation no.,Work centre,Run time (h)\nA,10,Saw,0.5\n",
    }
    assert [run(texts[sheet], sheet, name=f"{sheet}.csv")[0] for sheet in order] == [0, 0]
    assert searched(open_shop(path).model(), work=0.01).chosen_schedule.makespan == 120


def test_an_export_of_orders_with_their_steps_updates_both(path, run):
    path.unlink()
    heading = "Work order,Op no,Work centre,Run time,Order qty,Qty completed\n"
    run(heading + "A,10,Saw,1,10,4\nB,10,Saw,2,5,0\n", "Operations")
    assert run(heading + "A,10,Saw,1,12,6\nC,10,Saw,2,5,0\n", "Operations", "--remove-gone")[0] == 0
    assert table(path, schema.JOBS, "Job", "Quantity") == [("A", 12), ("C", 5)]
    assert progress(path) == [("A", 10, 6, None, None)]


def test_progress_comes_from_completed_quantities(path, run):
    text = """Work order,Operation no.,Work centre,Order qty,Qty completed
        7,10,Saw,10,10\n7,20,Mill,10,4\n7,30,Saw,10,0
        8,10,Saw,20,0\n8,20,Mill,20,0\n8,30,Saw,20,0
        9,30,Saw,30,0"""
    assert run(text, "Progress", "--update")[0] == 0
    model = open_shop(path).model()
    left = {each.key: model.jobs[each.job].quantity - each.pieces_done for each in model.operations}
    assert left == {("007", 20): 6, ("007", 30): 10, ("009", 30): 30} | {("008", step): 20 for step in (10, 20, 30)}
    assert [row for row in progress(path) if row[-1] or row[0] == "008"] == [("007", 20, 4, None, "Mill")]


def test_a_count_from_the_floor_beats_what_was_foreseen(path, run):
    run("Job,Step,Done,Time left,Station\n007,20,4,11,Mill\n009,10,3,,Saw\n", "Progress", name="foreseen.csv")
    run("Job,Step,Done,Station\n007,20,5,\n008,20,1,Mill\n009,10,0,\n", "Progress", "--update")
    assert progress(path) == [("007", 20, 5, None, None), ("008", 20, 1, None, "Mill")]


def test_a_job_in_history_is_not_added_again(tmp_path, path, run):
    written(tmp_path, PLANT | {"History": [["Job"], ["010"]]})
    assert "Already finished, and so left out: 10." in run(ORDERS, "Jobs", "--update")[1]
    assert len(table(path, schema.JOBS)) == 3


def test_the_mapping_is_remembered_by_heading_and_the_newest_file_is_found(path, run, capsys):
    flags = "--update", "--column", "AUFNR=Job", "--column", "GAMNG=quantity", "--column", "Due=", "--decimal-mark", ","
    assert run("AUFNR;GAMNG;Due\n007;1.000;2028-01-01\n", "Jobs", *flags, name="open 2027-03-01.csv")[0] == 0
    os.utime(path.with_name("open 2027-03-01.csv"), (0, 0))
    path.with_name("open 2027-03-02.csv").write_text("Due;GAMNG;AUFNR\n2029-01-01;2.000;007\n")
    assert main(["import", str(path), "-o", str(path)]) == 0
    assert table(path, schema.JOBS, "Quantity", "Due")[0] == (2000, date(2027, 3, 2))
    (source,) = open_shop(path).shop.sources
    assert source.file.endswith("open 2027-03-02.csv")


def test_pins_and_the_plan_stay(path, run):
    opened = open_shop(path)
    result = searched(opened.model(), work=0.01)
    pins = (Pin(*result.chosen_schedule.tasks[0][:5]),)
    save_shop(path, opened.shop, Plan(result, units=opened.model().units).with_pins(pins), opened.source)
    run("Job,Notes\n007,Only a note\n", "Jobs", "--update")
    assert open_shop(path).plan.result.schedules
    assert "marked as out of date" in run(ORDERS, "Jobs", "--update")[1]
    plan = open_shop(path).plan
    assert (plan.result.pins, plan.earlier) == (pins, result.chosen_schedule.tasks)


def test_a_mistyped_shop_does_not_replace_a_real_one(path, tmp_path, capsys):
    (file := tmp_path / "a.csv").write_text(ORDERS)
    assert main(["import", str(tmp_path / "typo.xlsx"), str(file), "--sheet", "Jobs", "-o", str(path)]) == 2
    assert "would replace" in capsys.readouterr().err


def test_one_sheet_of_a_workbook_is_found_or_asked_for(tmp_path, capsys):
    save_shop(path := tmp_path / "mine.xlsx", shop_of(jobs="Job \n A"), Plan(), Source())
    file = written(tmp_path, {"Mon": [["Job", "Qty"], ["A", 2]], "Tue": [["Job", "Qty"], ["A", 3]]})
    words = ["import", str(path), str(file), "--sheet", "Jobs", "-o", str(path)]
    assert (main(words), "Mon and Tue" in capsys.readouterr().err) == (2, True)
    assert (main([*words, "--tab", "tue"]), table(path, schema.JOBS, "Quantity")) == (0, [(3,)])


def test_a_price_file_is_asked_about_once(path, run):
    text = "Time (UTC),North,South\n2027-03-01T06:00Z,100,200\n2027-03-01T07:00Z,110,210\n"
    assert "--area" in run(text, "Tariff")[1]
    assert run(text, "Tariff", "--area", "South", "--unit", "EUR/MWh", "--zone", "Europe/Berlin")[0] == 0
    assert "0 new Tariff rows, 1 changed" in run(text.replace("210", "310"), "Tariff")[1]
    assert table(path, schema.TARIFF, "Price") == [(0.2,), (0.31,)]
