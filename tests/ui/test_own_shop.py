from datetime import date, datetime

import pytest

from sfjssp_gui.shop import edits, schema
from sfjssp_gui.shop.edits.shift_patterns import PATTERNS
from sfjssp_gui.shop.tables import Row
from sfjssp_gui.ui.shop.shifts_dialog import ShiftsDialog
from tests.shops import resolved, shop_of
from tests.ui.test_editor import column_of, guitars  # noqa: F401

MONDAY = datetime(2027, 1, 4)
STEPS = "Job | Step | Stations | Time \n A | 1 | Saw | 30 \n A | 2 | Saw, Lathe | 30 \n B | 1 | Lathe | 5"


def small_shop(**sheets):
    return edits.with_setting(shop_of(operations=STEPS, **sheets), "Start", MONDAY)


def test_a_new_shop_starts_today_and_blames_nobody(window):
    began = date.today()
    window.files.new_action.trigger()
    page = window.shop_page
    assert began <= window.document.units.start.date() <= date.today()
    assert page.verdict.text().startswith("Begin on Operations")
    assert (page.problem_list.isVisible(), page.shifts_offer.isVisible()) == (False, True)
    listed = [table.name for number, table in enumerate(schema.TABLES) if not page.sheets.isRowHidden(number)]
    assert listed == ["Shop", "Jobs", "Operations", "Stations", "Workers", "Skills", "Shifts", "Absences"]


@pytest.fixture
def choose_shifts(window, monkeypatch):
    def choose(pattern):
        def answer(dialog):
            dialog.patterns.button(list(PATTERNS).index(pattern)).click()
            return True

        monkeypatch.setattr(ShiftsDialog, "ask", answer)
        window.shop_page.choose_shifts()
        return resolved(window.document.shop)

    return choose


def hours(worker, days):
    """That are worked in the first so many days."""
    return (
        sum(
            min(end, days * 1440) - start
            for start, end in worker.working_time.windows(days * 1440)
            if start < days * 1440
        )
        / 60
    )


@pytest.mark.parametrize(
    ("pattern", "days", "worked"),
    [
        ("Days", 7, 40),
        ("Two shifts", 7, 80),
        ("Three shifts", 7, 120),
        ("Four on, four off", 8, 96),
        ("Four on, four off, with nights", 8, 8 * 24 - 6),
    ],
)
def test_with_no_workers_a_pattern_mans_every_station(window, choose_shifts, pattern, days, worked):
    window.files.new(small_shop())
    assert [hours(worker, days) for worker in choose_shifts(pattern).workers] == [worked] * 2
    assert window.shop_page.shifts_offer.isHidden()


def test_workers_are_shared_out_and_a_newcomer_joins_the_first_shift(window, choose_shifts):
    window.files.new(small_shop(workers="Worker \n Ann \n Bob"))
    assert choose_shifts("Two shifts").hand_over
    shop = window.document.shop
    model = resolved(shop.with_rows(schema.WORKERS, (*shop.rows(schema.WORKERS), Row({"Worker": "Cy"}))))
    assert [(hours(worker, 0.5), hours(worker, 1)) for worker in model.workers] == [(6, 8), (0, 8), (6, 8)]


def test_whoever_has_a_shift_keeps_it_and_an_empty_one_is_named(window):
    shifts = "Shift | Who | Days | From | To \n Early | | Mon | 6:00 | 14:00 \n Late | Owls | Mon | 14:00 | 22:00"
    window.files.new(small_shop(workers="Worker | Team \n Ann | Owls \n Bob | Owls \n Cy", shifts=shifts))
    (dialog := ShiftsDialog(window, window.document)).patterns.button(list(PATTERNS).index("Three shifts")).click()
    assert [field.currentText() for field in dialog.crew_fields.values()] == ["Late", "Late", "Early"]
    assert dialog.note.text().startswith("Nobody is on Night.")


def test_a_pattern_replaces_the_last_but_not_a_station_s_hours_or_extra_time(window, choose_shifts):
    shifts = """Shift | Who | Days | From | To | First day
        Old | | Mon | 7:00 | 9:00
        Saw | Saw | Mon-Sun | 7:00 | 19:00
        Extra | | | 7:00 | 9:00 | 2027-01-09"""
    window.files.new(small_shop(shifts=shifts))
    assert ShiftsDialog(window, window.document).accept_button.text() == "Replace 1 row of Shifts"
    choose_shifts("Two shifts")
    assert column_of(window, schema.SHIFTS, "Shift") == ["Saw", "Extra", "Early", "Late"]
    assert window.document.undo_stack.count() == 1


def test_shifts_bring_the_start_that_they_need(window, choose_shifts):
    window.files.new(shop_of(operations=STEPS))
    assert choose_shifts("Days").units.start is not None


def selection(window):
    panel = window.shop_page.panel
    assert panel.isVisible()
    return panel.table, panel.view.selected_cells()


def test_undo_and_redo_show_the_cell(guitars):  # noqa: F811
    panel = guitars.show_table(schema.OPERATIONS)
    cell = (5, panel.model.number_of("Time"))
    panel.model.write("Edit cell", {cell: "77"})
    for step, verb in ((guitars.undos.undo_action, "Undone"), (guitars.undos.redo_action, "Redone")):
        guitars.show_table(schema.WORKERS)
        guitars.show_plan()
        step.trigger()
        assert selection(guitars) == (schema.OPERATIONS, [cell])
        assert guitars.statusBar().currentMessage() == f"{verb}: Edit cell (Operations, row 6, Time)."


def test_undo_goes_to_the_sheet_on_which_a_wide_change_was_made(guitars):  # noqa: F811
    guitars.show_table(schema.STATIONS).model.write("Edit cell", {(1, 0): "Other name"})
    guitars.show_table(schema.OPERATIONS)
    guitars.undos.undo_action.trigger()
    assert selection(guitars) == (schema.STATIONS, [(1, 0)])
    assert "It also changed Operations" in guitars.statusBar().currentMessage()


def test_undo_shows_a_deleted_row_a_setting_and_a_tick(window):
    window.files.new(small_shop(workers="Worker \n Ann \n Bob"))
    (steps := window.show_table(schema.OPERATIONS)).view.go_to(1, 2)
    steps.commands.delete_rows()
    settings = window.show_table(schema.SHOP).settings
    settings.write("Edit cell", {(setting := settings.row_named("Power unit"), 1): "W"})
    window.show_table(schema.SKILLS).grid.write("Edit cell", {(1, 1): ""})
    whole_row = [(1, column) for column in range(steps.model.columnCount())]
    for shown in ((schema.SKILLS, [(1, 1)]), (schema.SHOP, [(setting, 1)]), (schema.OPERATIONS, whole_row)):
        window.show_table(schema.JOBS)
        window.undos.undo_action.trigger()
        assert selection(window) == shown


@pytest.mark.parametrize(
    ("table", "answer", "told", "left"),
    [
        (schema.JOBS, "Delete, with 2 rows of Operations", "go whole: 2 rows of Operations", [("Lathe",)]),
        (schema.STATIONS, "Delete, and take the name out of 2 rows", "1 step with no", [None, ("Lathe",), ("Lathe",)]),
        (schema.STATIONS, "Delete only the row here", "“Saw”", [("Saw",), ("Saw", "Lathe"), ("Lathe",)]),
    ],
)
def test_the_buttons_say_whether_whole_steps_go_or_only_a_name(window, planner, table, answer, told, left):
    window.files.new(small_shop(jobs="Job \n A \n B", stations="Station \n Saw \n Lathe"))
    (panel := window.show_table(table)).view.go_to(0, 0)
    planner.answers = [answer]
    panel.commands.delete_rows()
    assert told in planner.heard[-1]
    assert (len(panel.model.rows), column_of(window, schema.OPERATIONS, "Stations")) == (1, left)
