"""The sheets that show the chosen schedule in Excel."""

from datetime import date, datetime

import openpyxl

from sfjssp_gui.files.plan_sheets import HEADING_LINE
from sfjssp_gui.files.report_sheets import write_reports
from sfjssp_gui.schedule.checker import check
from sfjssp_gui.schedule.timeline import OUTSIDE_COLOUR, WAIT_COLOUR
from tests.schedule.plans import PLANT, RELAY, TENDING, checked
from tests.shops import MONDAY, model_of, task


def reports(schedule):
    write_reports(book := openpyxl.Workbook(), schedule)
    return book


def work_list(schedule):
    headings, *rows = reports(schedule)["Work list"].iter_rows(HEADING_LINE, values_only=True)
    return [dict(zip(headings, row, strict=True)) for row in rows]


def gantt(schedule):
    """The legend's words, and each line's name with its colours."""
    legend, _, _, *lines = reports(schedule)["Gantt"].iter_rows(HEADING_LINE)
    colours = [
        (name.value, {f"#{c.fill.fgColor.rgb[2:]}" for c in cells if c.fill.fill_type}) for name, *cells in lines
    ]
    return [cell.value for cell in legend if cell.value], colours


def test_a_handed_over_operation_has_a_row_for_each_person():
    columns = ("Worker", "Begins (min)", "Ends (min)", "Quantity", "Set-up (min)", "Instructions")
    assert [[row[name] for name in columns] for row in work_list(checked(RELAY)) if row["Job"] == "A"] == [
        ["Ann", 0, 8, 0, 2, "Hand over to Bob, who goes on at 10 min"],
        ["Bob", 10, 22, 1, 0, "Take over from Ann"],
    ]


def test_the_work_list_names_tools_shipping_and_parts():
    rows = {row["Operation"]: row for row in work_list(checked(PLANT))}
    assert [rows["Plate"][name] for name in ("Worker", "Send by (min)", "Due back (min)")] == [None, 14, 37]
    assert rows["Mill"]["Instructions"] == "Fetch Jig; Send to Plater by 14 min, due back 37 min"
    assert "Needs 10 × job Legs from Booth, ready 29 min" in rows["Glue"]["Instructions"]


def test_the_chart_shows_waits_time_outside_and_tools():
    legend, lines = gantt(checked(PLANT))
    colours = dict(lines)
    assert legend[-2:] == ["Outside", "Wait"]
    assert colours["Plater"] == {OUTSIDE_COLOUR}
    assert WAIT_COLOUR in colours["Booth"]
    assert colours["Jig"]


def test_stations_tended_together_have_a_line_each():
    _, lines = gantt(checked(TENDING))
    assert [(name, bool(colours)) for name, colours in lines[-3:]] == [("Workers", False), ("Ann", True), (None, True)]


def test_a_plain_shop_sees_none_of_it():
    model = model_of(operations="Job | Step | Stations | Time \n A | 1 | M | 5", workers="Worker \n Ann")
    plain = check(model, [task("A", 1, "M", "Ann", "processing 0 5")])
    assert list(work_list(plain)[0])[-2:] == ["Worker", "Set-up (min)"]
    legend, lines = gantt(plain)
    assert (legend, [name for name, _ in lines if name]) == (["Processing"], ["Stations", "M", "Workers", "Ann"])


def test_a_long_plan_has_dates_no_nights_names_in_order_and_a_label_on_each_bar():
    jobs = {f"WO-{100 + day}": (f"M{10 - day % 9}", 1440 * (day + day // 5 * 2)) for day in range(20)}
    model = model_of(
        shop=MONDAY,
        operations="Job | Step | Stations | Time \n"
        + "\n".join(f"{job} | 1 | {at} | 40" for job, (at, _) in jobs.items()),
        workers="Worker \n Ann",
        shifts="Days | From | To \n Mon-Fri | 06:00 | 14:00",
        absences="Who | From | To | Reason \n M2 | 60 | 400 | Belt",
    )
    tasks = [task(job, 1, at, "Ann", f"processing {time} {time + 40}") for job, (at, time) in jobs.items()]
    days, ticks, _, *lines = reports(check(model, tasks))["Gantt"].iter_rows(HEADING_LINE + 1, values_only=True)
    assert list(filter(None, days))[4:6] == ["Fri 5 Mar", "Mon 8 Mar"]
    assert all("06:00" <= tick < "14:00" for tick in filter(None, ticks))
    assert [line[0] for line in lines[:9]] == [f"M{number}" for number in range(2, 11)]
    assert [text.partition("/")[0] for text in filter(None, lines[-1][1:])] == list(jobs)
    assert "Down: Belt" in lines[0]


def test_a_short_plan_has_room_for_its_names_and_none_is_shrunk_to_nothing():
    times = {"Parlour guitar": (0, 60), "Jazz archtop": (60, 130), "Studio bass": (130, 133)}
    steps = "\n".join(f"{job} | 1 | M | {end - start}" for job, (start, end) in times.items())
    model = model_of(operations=f"Job | Step | Stations | Time \n {steps}", workers="Worker \n Ann")
    tasks = [task(job, 1, "M", "Ann", f"processing {start} {end}") for job, (start, end) in times.items()]
    *_, last = reports(check(model, tasks))["Gantt"].iter_rows(values_only=True)
    assert list(filter(None, last[1:])) == ["Parlour guitar/1", "Jazz archtop/1", "Stud…"]


def test_the_orders_have_real_dates_and_days():
    model = model_of(
        shop=MONDAY,
        jobs="Job | Due | Notes \n A | 2027-03-03 | =1+1 \n B | 2027-03-01 06:00",
        operations="Job | Step | Stations | Time \n A | 1 | M | 360 \n B | 1 | N | 720",
    )
    tasks = [task("A", 1, "M", "M operator", "processing 0 360"), task("B", 1, "N", "N operator", "processing 0 720")]
    sheet = reports(check(model, tasks))["Orders"]
    headings, late, early = sheet.iter_rows(HEADING_LINE, values_only=True)
    assert headings == ("Order", "Progress", "Due", "Planned end", "Status", "Days late", "Why", "Notes")
    assert (late[3:6], early[2], early[5]) == ((datetime(2027, 3, 1, 18), "Late", 0.5), date(2027, 3, 3), -2.5)
    assert (sheet["H5"].value, sheet["H5"].data_type) == ("=1+1", "s")
