"""The editor for what only some shops need: products, tools, hand-over and the rest of format 2."""

import pytest
from PySide6.QtWidgets import QPushButton

from sfjssp_gui.files.workbook import open_shop
from sfjssp_gui.shop import schema
from sfjssp_gui.ui.actions.files import UPGRADE
from sfjssp_gui.ui.shop.features import FEATURE_AT, Place
from sfjssp_gui.ui.shop.features_dialog import FeaturesDialog
from tests.files.books import HEADINGS, written
from tests.shops import sample_file, shop_of
from tests.ui.test_editor import column_of, type_keys


@pytest.fixture
def plant(window):
    window.files.open(sample_file("plant"), as_copy=True)
    return window


@pytest.fixture
def tick(window, monkeypatch):
    def tick(**wanted):
        def answer(dialog):
            for feature, box in dialog.boxes.items():
                box.setChecked(wanted.get(feature.name, box.isChecked()))
            return True

        monkeypatch.setattr(FeaturesDialog, "ask", answer)
        window.shop_page.more_button.click()

    return tick


def sheets(window):
    listed = window.shop_page.sheets
    return [table for number, table in enumerate(schema.TABLES) if not listed.isRowHidden(number)]


def headings(window, table):
    return [column.heading for column in window.show_table(table).model.columns]


def settings(window):
    model = window.show_table(schema.SHOP).settings
    return [model.text(row, 0) for row in range(model.rowCount())]


def go_to_job(window, job):
    panel = window.show_table(schema.JOBS)
    panel.show_rows_of(job)
    return panel


def routes(window):
    model = window.document.review().model
    return {each.key: (each.name, each.wait, each.tools, each.options) for each in model.operations}


def test_every_extra_can_be_asked_for():
    extras = {Place(table) for table in schema.TABLES if table.is_extra}
    extras |= {Place(table, column.heading) for table in schema.TABLES for column in table.columns if column.is_extra}
    extras |= {Place(schema.SHOP, name) for name, setting in schema.SETTINGS.items() if setting.is_extra}
    assert extras <= set(FEATURE_AT)


def test_a_plain_shop_sees_no_extra_even_after_one_that_has_them(plant):
    assert {"Wait", "Needs"} <= set(headings(plant, schema.OPERATIONS))
    assert schema.PROGRESS not in sheets(plant)
    plant.files.open(sample_file("guitar"), as_copy=True)
    assert sheets(plant) == [table for table in schema.TABLES if not table.is_extra and table is not schema.TRAVEL]
    assert not any(schema.SETTINGS[name].is_extra for name in settings(plant))
    for table in sheets(plant)[1:]:
        assert headings(plant, table) == [column.heading for column in table.columns if not column.is_extra]
    commands = plant.show_table(schema.JOBS).commands.actions
    assert not any("product" in each.toolTip() for each in commands if each.isVisible())


def test_a_feature_comes_when_ticked_and_goes_only_while_unused(window, tick):
    window.files.open(sample_file("guitar"), as_copy=True)
    tick(Tools=True, Waits=True)
    assert schema.TOOLS in sheets(window)
    assert window.document.undo_stack.isClean()
    model = window.show_table(schema.OPERATIONS).model
    model.write("Edit", {(0, model.number_of("Wait")): "30"})
    tick(Tools=False, Waits=False)
    assert schema.TOOLS not in sheets(window)
    assert headings(window, schema.OPERATIONS)[-2:] == ["Time", "Wait"]


def test_ticking_hand_over_allows_it(window, tick):
    window.files.open(sample_file("machine"), as_copy=True)
    tick(**{"Hand-over": True})
    assert window.document.review().model.hand_over


def test_a_column_that_must_be_filled_shows_itself(window):
    window.files.open(sample_file("machine"), as_copy=True)
    model = window.show_table(schema.SHIFTS).model
    model.write("Edit", {(0, model.number_of("Days")): "1-4 of 8"})
    assert "First day" in headings(window, schema.SHIFTS)


def test_a_new_order_is_one_row(qtbot, plant):
    view = plant.shop_page.panel.view
    view.go_to(view.cells.rowCount() - 1, 0)
    type_keys(qtbot, "6000\tShaft\t12\t\t2027-03-12\n")
    job = next(job for job in plant.document.review().model.jobs if job.name == "6000")
    assert (job.product, len(job.operations)) == ("Shaft", column_of(plant, schema.ROUTES, "Product").count("Shaft"))
    assert plant.document.units.due_text(job.due) == "Fri 12 Mar 24:00"


@pytest.mark.parametrize(
    ("table", "heading", "offered"),
    [
        (schema.JOBS, "Product", "Shaft"),
        (schema.ROUTES, "Stations", "Lathes"),
        (schema.ROUTES, "Tools", "Housing fixture"),
        (schema.ROUTES, "Batch", "all"),
        (schema.OPERATIONS, "Needs", "5202"),
        (schema.STATIONS, "Type", "outside"),
        (schema.STATIONS, "Group", "Mills"),
        (schema.SHIFTS, "Who", "Late"),
    ],
)
def test_drop_downs_offer_the_shops_names(plant, table, heading, offered):
    model = plant.show_table(table).model
    assert offered in model.choices(0, model.number_of(heading))


def test_a_product_with_no_route_is_not_offered_as_an_empty_row(plant):
    assert "Pump" in column_of(plant, schema.JOBS, "Product")
    assert plant.show_table(schema.ROUTES).missing.isHidden()


def test_copying_a_route_into_a_job_is_one_step(plant):
    shop, before = plant.document.shop, routes(plant)
    go_to_job(plant, "5207").commands.copy_route()
    panel = plant.shop_page.panel
    assert (panel.table, panel.model.row_at(panel.view.currentIndex().row())["Job"]) == (schema.OPERATIONS, "5207")
    assert routes(plant) == before
    go_to_job(plant, "5207").commands.copy_route()
    assert "steps of its own already" in plant.shop_page.panel.banner.text.text()
    plant.undos.undo_action.trigger()
    assert plant.document.shop == shop


def test_making_a_product_of_a_job_is_one_step(plant, planner):
    shop, before = plant.document.shop, routes(plant)
    planner.answers = ["Shaft", "Rotor repair"]
    go_to_job(plant, "5219").commands.make_product()
    assert plant.document.shop is shop
    assert "Shaft" in plant.shop_page.panel.banner.text.text()
    go_to_job(plant, "5219").commands.make_product()
    assert plant.document.names.route_taken["5219"] == "Rotor repair"
    assert routes(plant) == before
    plant.undos.undo_action.trigger()
    assert plant.document.shop == shop


def test_unticking_one_of_a_team_leaves_the_others(window):
    window.files.new(
        shop_of(
            operations="Job | Step | Stations | Time \n A | 1 | Lathes | 1",
            stations="Station | Group \n L1 | Lathes \n L2 | Lathes",
            workers="Worker | Team \n Ann | Turners \n Bob | Turners",
            skills="Worker | Station | Time factor \n Turners | Lathes | 2",
        )
    )
    grid = window.show_table(schema.SKILLS).grid
    grid.write("Edit", {(grid.down.index("Bob"), grid.across.index("L2")): ""})
    cells = [grid.text(grid.down.index(who), grid.across.index(at)) for who in ("Ann", "Bob") for at in ("L1", "L2")]
    assert cells == ["×2", "×2", "×2", ""]


def test_a_format_1_workbook_is_offered_the_upgrade(window, tmp_path):
    book = {
        "Shop": [["Setting", "Value"], ["Format", 1]],
        "Jobs": [["Job", "Priority"], ["A", 3]],
        "Operations": [HEADINGS, ["A", 1, "M", 5]],
    }
    window.files.open(path := written(tmp_path, book))
    assert "Priority" in window.banner.text.text()
    assert "Priority" not in headings(window, schema.JOBS)
    next(each for each in window.banner.findChildren(QPushButton) if each.text() == UPGRADE).click()
    assert window.isWindowModified()
    assert "Priority" in headings(window, schema.JOBS)
    window.files.save_action.trigger()
    assert open_shop(path).review.model.jobs[0].priority == 3
