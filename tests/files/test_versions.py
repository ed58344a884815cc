"""What a workbook's Format decides, on opening and on saving."""

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from sfjssp_gui.files.workbook import Source, open_content, open_shop, save_shop
from sfjssp_gui.schedule.plan import Plan
from sfjssp_gui.shop import edits, schema
from sfjssp_gui.shop.problems import ShopError
from sfjssp_gui.shop.tables import Row
from tests.files.books import HEADINGS, written
from tests.shops import EVERY_RULE, random_shop, resolved

PLAIN = {"Jobs": [["Job", "Quantity"], ["A", 10]], "Operations": [HEADINGS, ["A", 1, "M", 5]]}
RICH = {
    "Jobs": [["Job", "Quantity", "Priority"], ["A", 10, 3]],
    "Operations": [[*HEADINGS, "Batch"], ["A", 1, "M", 5, 4]],
    "Tools": [["Tool"], ["Jig"]],
}


def upgraded(opened, path):
    return open_content(opened.source.content, path, upgrade=True, answers=opened.source.account.answers)


def with_format(number, sheets, *settings):
    return {"Shop": [["Setting", "Value"], *[["Format", number]] * bool(number), *settings]} | sheets


def meaning(opened):
    model = opened.model()
    return model.jobs[0].priority, model.operations[0].modes[0].time, len(model.tools), model.hand_over


def saved_again(opened, path, shop=None):
    save_shop(path, shop or opened.shop, opened.plan, opened.source)
    return open_shop(path)


def headings_in(path):
    return {sheet.title: [cell.value for cell in sheet[1]] for sheet in openpyxl.load_workbook(path)}


def test_format_1_keeps_its_meaning_and_says_what_it_leaves(tmp_path):
    path = written(tmp_path, with_format(1, RICH, ["Hand over", "yes"]))
    for opened in (first := open_shop(path), saved_again(first, path)):
        assert (opened.shop.setting("Format"), meaning(opened)) == (1, (1, 50, 0, False))
        assert opened.upgrade_offer == (
            "the setting Hand over (Shop!A3)",
            "the column Priority (Jobs!C1)",
            "the column Batch (Operations!E1)",
            "the sheet Tools",
        )
        (notice,) = opened.file_notices
        assert all(named in notice for named in opened.upgrade_offer)


def test_the_upgrade_brings_it_all_in(tmp_path):
    path = written(tmp_path, with_format(1, RICH, ["Hand over", "yes"]))
    for opened in (first := upgraded(open_shop(path), path), saved_again(first, path)):
        assert (opened.shop.setting("Format"), meaning(opened)) == (2, (3, 15, 1, True))
        assert (opened.file_notices, opened.upgrade_offer) == ([], ())


@pytest.mark.parametrize(
    ("sheets", "place"),
    [
        ({"Stations": [["Station", "Type"], ["M", "outside"]]}, "Stations!B2"),
        ({"Shifts": [["Days", "From", "To", "First day"], ["1-4 of 8", 6, 14, "2027-03-01"]]}, "Shifts!A2"),
        ({"Shifts": [["Days", "From", "To", "First day"], [None, 6, 14, "2027-03-01"]]}, "Shifts!A2"),
    ],
)
def test_a_value_that_format_1_lacks_asks_for_the_upgrade(tmp_path, sheets, place):
    path = written(tmp_path, with_format(1, PLAIN | sheets, ["Start", "2027-03-01"]))
    (error,) = (opened := open_shop(path)).errors
    assert error.startswith(place)
    assert opened.upgrade_offer
    assert upgraded(opened, path).errors == []


def test_the_planners_own_stay_so_when_an_edit_makes_it_format_2(tmp_path):
    opened = open_shop(path := written(tmp_path, with_format(1, RICH)))
    again = saved_again(opened, path, edits.with_setting(opened.shop, "Hand over", True))
    assert (again.shop.setting("Format"), meaning(again), again.file_notices) == (2, (1, 50, 0, True), [])
    assert headings_in(path)["Jobs"] == ["Job", "Quantity", "My Priority"]
    assert "My Tools" in headings_in(path)


def test_no_format_is_format_2(tmp_path):
    opened = open_shop(path := written(tmp_path, RICH))
    assert (meaning(opened), opened.file_notices) == ((3, 15, 1, False), [])
    assert saved_again(opened, path).shop.setting("Format") == 2


@pytest.mark.parametrize(
    ("sheets", "named", "expected"),
    [
        ({"Jobs": [["Job", "Quantity", "Priority"], ["A", 10, "high"]]}, "Priority (Jobs!C1)", (1, 15, 1)),
        ({"Operations": [[*HEADINGS, "Batch"], ["A", 1, "M", 5, "B-17"]]}, "Batch (Operations!E1)", (3, 50, 1)),
        ({"Operations": [[*HEADINGS, "Tools"], ["A", 1, "M", 5, "File"]]}, "Tools (Operations!E1)", (3, 50, 1)),
        ({"Operations": [[*HEADINGS, "Wait (shifts)"], ["A", 1, "M", 5, 2]]}, "Wait (Operations!E1)", (3, 50, 1)),
        ({"Tools": [["To buy"], ["Hammer"]]}, "the sheet Tools", (3, 15, 0)),
        ({"Progress": [["Job", "Step", "Done"], ["A", 1, "soon"]]}, "the sheet Progress", (3, 15, 1)),
    ],
)
def test_with_no_format_what_cannot_be_read_is_left_unused(tmp_path, sheets, named, expected):
    opened = open_shop(path := written(tmp_path, RICH | sheets))
    (notice,) = opened.file_notices
    assert named in notice
    assert meaning(opened)[:3] == meaning(saved_again(opened, path))[:3] == expected


def test_format_2_refuses_what_cannot_be_read(tmp_path):
    opened = open_shop(written(tmp_path, with_format(2, RICH | {"Jobs": [["Job", "Priority"], ["A", -1]]})))
    assert opened.errors == ["Jobs!B2: Priority must be 0 or more, not -1."]


def test_a_later_format_is_refused(tmp_path):
    with pytest.raises(ShopError, match="Install a newer version"):
        open_shop(written(tmp_path, with_format(3, PLAIN)))


def test_a_save_shows_only_what_the_shop_uses(tmp_path):
    shop = edits.new_shop().with_rows(schema.OPERATIONS, [Row({"Job": "A", "Step": 1.0})])
    save_shop(path := tmp_path / "shop.xlsx", shop, Plan(), Source())
    plain = {t.name: [c.heading for c in t.columns if not c.is_extra] for t in schema.TABLES if not t.is_extra}
    opened = open_shop(path)
    assert (headings_in(path), opened.shop.setting("Format")) == (plain, 1)

    rows = [row.with_cell("Wait", 5.0) for row in opened.shop.rows(schema.OPERATIONS)]
    again = saved_again(opened, path, opened.shop.with_rows(schema.OPERATIONS, rows))
    assert headings_in(path) == plain | {"Operations": [*plain["Operations"], "Wait"]}
    assert again.shop.setting("Format") == 2


def mixed_shop(seed):
    shop = random_shop(seed, (3, 2, 2), floor=True, calendars=True, rules=EVERY_RULE)
    return edits.with_setting(shop, "Format", 2)


@given(seed=st.integers(0, 10_000))
def test_a_shop_with_every_rule_reads_back_the_same(tmp_path_factory, seed):
    path, shop = tmp_path_factory.mktemp("saved") / "Shop.xlsx", mixed_shop(seed)
    save_shop(path, shop, Plan(), Source())
    opened = open_shop(path)
    assert (opened.shop, opened.model(), opened.file_notices) == (shop, resolved(shop), [])
    other = mixed_shop(seed + 1)
    assert saved_again(opened, path, other).shop == other
