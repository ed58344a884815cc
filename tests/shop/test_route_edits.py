"""Edits of shops that use format 2. Most must leave the meaning as it was."""

from dataclasses import replace

import pytest

from sfjssp_gui.shop import edits, schema
from sfjssp_gui.shop.extras import uses_extras
from sfjssp_gui.shop.model import OperationKey
from sfjssp_gui.shop.names import ShopNames
from sfjssp_gui.shop.resolve import review
from sfjssp_gui.shop.schema import Names
from tests.shops import EVERY_RULE, random_shop, resolved, shop_of

PLANT = shop_of(
    jobs="Job | Product \n A | P \n B | P \n C | Q \n D",
    routes="Product | Step | Stations | Time | Tools \n P|1|Mills|5|Jig \n P|2|M, Saw|5 \n P|3|Saw|1 \n Q|1|M|5",
    operations="Job | Step | Stations | Time | Needs \n D|1|Saw|5|A/2, C \n D|2|Saw|5|D/1",
    stations="Station | Group \n M | Mills \n N | Mills \n Saw",
    tools="Tool \n Jig",
    workers="Worker | Team \n V | Crew \n W",
    times="Job | Step | Station | Time \n P|1|Mills|6 \n P|1|N|7 \n A|1|N|8 \n A|1|Mills|9 \n P|2||2 \n D|1||3",
    setups="From | To | Time \n P/1|C/1|1 \n A/1|Q/1|2 \n P/1|P/2|3 \n A/1|P/2|4 \n P/1|A/2|5 \n D/1|P/3|6",
    progress="Job | Step | Station \n B | 2 | M",
)


def meaning(shop):
    """All that a plan depends on, without names."""
    model = resolved(shop)
    operations = [(replace(o, key=None, family=None, options=()), o.modes) for o in model.operations]
    setups = [
        model.setup(before, index, mode.station, mode.worker)
        for index, operation in enumerate(model.operations)
        for mode in operation.modes
        for before in (None, *range(len(operations)))
    ]
    hours = [resource.working_time for resource in (*model.stations, *model.workers)]
    return operations, setups, hours, model.trips, [replace(job, name="", product=None) for job in model.jobs]


def mixed(seed):
    return random_shop(seed, (2, 2, 2), floor=True, calendars=True, rules=EVERY_RULE)


SHOPS = pytest.mark.parametrize("shop", [PLANT, *map(mixed, range(12))], ids=range(13))


@SHOPS
def test_a_new_name_changes_nothing_else(shop):
    before = meaning(shop)
    for kind in Names:
        for old in ShopNames(shop).of(kind)[:2]:
            renamed = edits.rename(shop, kind, old, "New/1")
            assert old not in ShopNames(renamed).of(kind)
            assert meaning(renamed) == before


@SHOPS
def test_a_new_step_number_changes_nothing_else(shop):
    names, before = ShopNames(shop), meaning(shop)
    for key in (*names.product_steps, *(key for key in names.operations if key.job not in names.route_taken)):
        assert meaning(edits.renumber(shop, key, key.step + 0.5)) == before


@SHOPS
def test_a_route_means_the_same_in_a_job_and_in_a_product(shop):
    before = meaning(shop)
    for job in ShopNames(shop).route_taken:
        shop = edits.copy_route(shop, job)
        assert job not in ShopNames(shop).route_taken
        assert meaning(shop) == before
    for job in ShopNames(shop).jobs:
        shop = edits.make_product(shop, job, f"Like {job}")
        assert meaning(shop) == before


@SHOPS
def test_deleting_leaves_no_name_dangling(shop):
    for table in (schema.JOBS, schema.OPERATIONS, schema.ROUTES, schema.STATIONS, schema.WORKERS, schema.TOOLS):
        for positions in ({0}, {1}, {0, 1}):
            causes = [p.cause for p in review(edits.without_dependants(shop, table, positions)[0]).problems]
            assert not [cause for cause in causes if cause.startswith("There is no ") or "has no step" in cause]


def test_the_next_order_for_a_new_product_is_one_row():
    shop = shop_of(operations="Job | Step | Stations | Time \n A|1|M|5 \n B|1|M|1", times="Job|Step|Time \n A|1|7")
    shop = edits.make_product(shop, "A", "Shaft")
    assert [row["Job"] for row in shop.rows(schema.OPERATIONS)] == ["B"]
    order = shop_of(jobs="Job | Product | Quantity \n C | Shaft | 2").rows(schema.JOBS)
    model = resolved(shop.with_rows(schema.JOBS, shop.rows(schema.JOBS) + order))
    assert [operation.modes[0].time for operation in model.operations] == [7, 1, 14]


def test_a_job_with_needs_keeps_its_steps_when_it_gives_a_product():
    names = ShopNames(edits.make_product(PLANT, "D", "R"))
    assert "D" not in names.route_taken
    assert [step.row["Needs"] for key, step in names.product_steps.items() if key.job == "R"] == [None, None]


def test_a_duplicate_needs_its_own_steps_and_has_not_begun():
    shop, name = edits.duplicate_job(edits.duplicate_job(PLANT, "B")[0], "D")
    assert [row["Needs"] for row in shop.rows(schema.OPERATIONS)[2:]] == [("A/2", "C"), (f"{name}/1",)]
    assert [len(job.operations) for job in resolved(shop).jobs if job.name.startswith("B")] == [2, 3]


def test_deleting_a_step_under_way_leaves_the_earlier_ones_finished():
    shop, touched = edits.without_dependants(PLANT, schema.ROUTES, {1})
    assert touched == {"Operations": 1, "Times": 1, "Progress": 1, "Set-ups": 3}
    assert [key for key in resolved(shop).operation_index if key.job == "B"] == [OperationKey("B", 3)]


def test_orders_and_progress_outlive_their_product_and_station():
    assert edits.without_dependants(PLANT, schema.ROUTES, {3})[0].rows(schema.JOBS)[2].cells == {"Job": "C"}
    (row,) = edits.without_dependants(PLANT, schema.STATIONS, {0})[0].rows(schema.PROGRESS)
    assert row.cells == {"Job": "B", "Step": 2}


@pytest.mark.parametrize(
    ("kind", "name"),
    [(Names.PRODUCT, "A"), (Names.JOB, "P"), (Names.STATION, "Mills"), (Names.TOOL, "a, b"), (Names.JOB, "a; b")],
)
def test_a_name_that_would_be_misread_is_refused(kind, name):
    assert edits.why_not_rename(PLANT, kind, name)


def test_groups_and_products_are_not_missing_stations_and_jobs():
    assert [edits.undefined_names(PLANT, kind) for kind in edits.DEFINED_IN] == [[]] * 5
    assert edits.undefined_names(PLANT.with_rows(schema.TOOLS, ()), Names.TOOL) == ["Jig"]


def test_another_time_unit_scales_times_and_no_counts():
    shop = shop_of(
        routes="Product | Step | Time | Batch | Set-up time | Wait | Transfer \n P | 1 | 30 | 6 | 60 | 120 | 3",
        progress="Job | Step | Done | Time left \n A | 1 | 6 | 90",
    )
    scaled = edits.with_times_scaled(shop, 1 / 60)
    assert list(scaled.rows(schema.ROUTES)[0].cells.values()) == ["P", 1, 0.5, 6, 1, 2, 3]
    assert list(scaled.rows(schema.PROGRESS)[0].cells.values()) == ["A", 1, 6, 1.5]


def test_a_setting_tried_and_put_back_leaves_no_trace():
    shop = edits.with_setting(edits.new_shop(), "Hand over", True)
    assert uses_extras(shop)
    assert edits.with_setting(shop, "Hand over", False) == edits.new_shop()
