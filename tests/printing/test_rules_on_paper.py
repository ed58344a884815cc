"""What the sheets say of each shop-floor rule."""

import pytest
from pypdf import PdfReader

from sfjssp_gui.printing.pdf import write_pdf
from sfjssp_gui.printing.sheets import KINDS, Selection, sheets_of
from sfjssp_gui.printing.work_table import WorkTables
from sfjssp_gui.schedule.checker import check
from tests.schedule.plans import PLANT, RELAY, TENDING, UNDER_WAY, checked, handed
from tests.shops import MONDAY, model_of, task

DAY = 24 * 60


def tables(schedule, by, **selection):
    words = WorkTables(schedule)
    return [(sheet, words.of(sheet)) for sheet in sheets_of(schedule, Selection(by, **selection))]


def rows(schedule, by, name):
    """Over all of a reader's sheets."""
    return [
        dict(zip(table.headings, row.cells, strict=True)) | {"notes": " | ".join(row.notes).replace("\xa0", " ")}
        for sheet, table in tables(schedule, by)
        for row in table.rows
        if sheet.name == name
    ]


def notes(schedule, by, name):
    return [row["notes"] for row in rows(schedule, by, name)]


def titles(schedule, by):
    units = schedule.model.units
    return [(s.name, s.shift.date_text(units), s.shift.hours_text(units)) for s in sheets_of(schedule, Selection(by))]


def printed(folder, schedule, by):
    write_pdf(folder / "sheets.pdf", schedule, sheets_of(schedule, Selection(by)), "A4")
    return [" ".join(page.extract_text().split()) for page in PdfReader(folder / "sheets.pdf").pages]


def test_a_handed_over_operation_is_on_both_peoples_sheets():
    relay = checked(RELAY)
    (ann,), (_, bob) = rows(relay, "worker", "Ann"), rows(relay, "worker", "Bob")
    assert (ann["When"], ann["Job"], bob["When"], bob["Job"]) == ("0 – 8", "A", "10 – 22", "A")
    assert ann["notes"].startswith("Hand over to Bob, who goes on at 10")
    assert bob["notes"].startswith("Take over from Ann")
    assert [row["Worker"] for row in rows(relay, "station", "M")] == ["Ann", "Bob"]


def test_each_shift_is_told_its_share_of_the_pieces():
    model = model_of(
        shop=MONDAY + "\n Hand over | yes",
        jobs="Job | Quantity \n A | 10",
        operations="Job | Step | Stations | Time \n A | 1 | M | 60",
        workers="Worker \n Ann \n Bob",
        shifts="""Shift | Who | Days    | From  | To
            Early       | Ann | Mon-Fri | 06:00 | 14:00
            Late        | Bob | Mon-Fri | 14:00 | 22:00""",
    )
    schedule = check(model, [handed(task("A", 1, "M", "Ann", "processing 0 480", "processing 480 600"), (1, "Bob"))])
    assert [(row["When"], row["To make"], row["notes"]) for row in rows(schedule, "station", "M")] == [
        ("06:00 – 14:00", "8 of 10", "Hand over to Bob"),
        ("14:00 – 16:00", "2 of 10", "Take over from Ann  ·  8 of 10 done so far"),
    ]
    assert [hours for _, _, hours in titles(schedule, "shop")] == ["Early, 06:00–14:00", "Late, 14:00–22:00"]


def test_a_worker_is_told_which_stations_run_together():
    assert notes(checked(TENDING), "worker", "Ann") == ["Also tending M", "Also tending L and N", "Also tending M", ""]


def test_tools_lots_waits_shipping_and_parts_are_told_to_whoever_needs_them():
    plant = checked(PLANT)
    saw, bench = notes(plant, "worker", "Ann")
    assert saw == "Fetch Jig  ·  Pass pieces on in lots of 4"
    assert bench.split(" | ")[1:] == [
        "Needs 10 × job Legs from Booth, ready 29",
        "Needs 1 × job Top from Plater, ready 37",
    ]
    assert notes(plant, "worker", "Bob") == ["Parts then wait 5 min, until 29"]
    assert "Send to Plater by 14, due back 37" in notes(plant, "worker", "Cy")[0]
    sent, received = rows(plant, "station", "Plater")
    assert (sent["When"], received["When"]) == ("by\xa014", "37")
    assert sent["notes"].startswith("Send to Plater, due back 37")
    assert received["notes"].startswith("Due back from Plater")


def test_work_under_way_has_its_tool_and_only_the_pieces_left():
    (row, _) = rows(checked(UNDER_WAY), "station", "M")
    assert (row["To make"], row["notes"]) == ("4", "6 were done before  ·  Under way with Jig")


def test_a_part_from_an_earlier_day_has_its_product_and_its_date():
    model = model_of(
        shop=MONDAY,
        jobs="Job | Product \n 7 | Shaft \n 8",
        routes="Product | Step | Stations | Time \n Shaft | 1 | M | 60",
        operations="Job | Step | Stations | Time | Needs \n 8 | 1 | N | 60 | 7",
        workers="Worker \n Ann",
    )
    tasks = [task("7", 1, "M", "Ann", "processing 0 60"), task("8", 1, "N", "Ann", f"processing {DAY} {DAY + 60}")]
    assert notes(check(model, tasks), "station", "N") == ["Needs 1 × Shaft (job 7) from M, ready Mon 1 Mar 07:00"]


def test_an_assembly_that_stays_gets_a_new_sheet_when_its_part_moves():
    plant = checked(PLANT)
    earlier = [task("Legs", 2, "Booth", "Bob", "processing 5 25") if t.station == "Booth" else t for t in plant.tasks]
    changed = tables(plant, "station", earlier=earlier, only_changed=True)
    assert {sheet.name for sheet, _ in changed} == {"Booth", "Bench"}


def test_cycles_and_extra_time_give_the_right_sheets():
    starts = {"A": 0, "B": 490, "C": 5 * DAY + 120, "D": 7 * DAY + 480}
    model = model_of(
        shop=MONDAY,
        operations="Job | Step | Stations | Time \n" + "\n".join(f"{job} | 1 | M | 30" for job in starts),
        workers="Worker \n Ann",
        shifts="""Shift | Days       | From  | To    | First day
            Early       | 1-5 of 14  | 06:00 | 14:00 | 2027-03-01
            Late        | 8-12 of 14 | 14:00 | 22:00 | 2027-03-01
            Overtime    |            | 14:00 | 16:00 | 2027-03-01
            Saturday    |            | 08:00 | 12:00 | 2027-03-06""",
    )
    schedule = check(model, [task(job, 1, "M", "Ann", f"processing {at} {at + 30}") for job, at in starts.items()])
    for by in KINDS:
        assert [title[1:] for title in titles(schedule, by)] == [
            ("Mon 1 Mar 2027", "Early + Overtime, 06:00–16:00"),
            ("Sat 6 Mar 2027", "Saturday, 08:00–12:00"),
            ("Mon 8 Mar 2027", "Late, 14:00–22:00"),
        ]


@pytest.mark.usefixtures("qapp")
def test_the_legend_names_only_what_a_shop_uses(tmp_path):
    model = model_of(operations="Job | Step | Stations | Time \n A | 1 | M | 5", workers="Worker \n Ann")
    plain = check(model, [task("A", 1, "M", "Ann", "processing 0 5")])
    ((_, table),) = tables(plain, "shop")
    assert (table.headings, table.rows[0].notes) == (["When", "Job", "Operation", "Station", "Worker"], [])
    pages = [printed(tmp_path, schedule, "shop")[0] for schedule in (plain, checked(RELAY), checked(PLANT))]
    signs = [[sign for sign in ("Hand-over", "Outside", "Wait") if sign in page] for page in pages]
    assert signs == [[], ["Hand-over"], ["Outside", "Wait"]]


@pytest.mark.usefixtures("qapp")
def test_a_long_list_of_parts_runs_over_the_page(tmp_path):
    parts = [f"P{number}" for number in range(80)]
    steps = [*(f"{part} | 1 | M | 1" for part in parts), f"Whole | 1 | N | 1 | {', '.join(parts)}"]
    model = model_of(operations="Job | Step | Stations | Time | Needs \n" + "\n".join(steps), workers="Worker \n Ann")
    places = [*((part, "M") for part in parts), ("Whole", "N")]
    tasks = [task(job, 1, station, "Ann", f"processing {at} {at + 1}") for at, (job, station) in enumerate(places)]
    pages = [page for page in printed(tmp_path, check(model, tasks), "station") if page.startswith("N ")]
    assert len(pages) > 1
    assert sum(page.count("Needs 1 × job") for page in pages) == len(parts)
