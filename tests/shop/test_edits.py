import pytest

from sfjssp_gui.shop import edits, schema
from sfjssp_gui.shop.model import OperationKey
from sfjssp_gui.shop.schema import Names
from tests.shops import resolved, sample, shop_of

SHOP = shop_of(
    jobs="Job \n A \n B",
    operations="Job | Step | Family | Stations | Time \n A|1|red|M, N|5 \n A|2|red|N|5 \n B|1|blue|M|5",
    stations="Station \n M \n N",
    setups="From | To | Station | Time \n A/1 | B/1 | | 3 \n red | blue | N | 4",
    times="Job | Step | Station | Time \n A | 1 | N | 6",
)


@pytest.mark.parametrize(
    ("kind", "old"),
    [(Names.STATION, "Pallet mill"), (Names.WORKER, "Late turner"), (Names.JOB, "4108"), (Names.FAMILY, "Steel")],
)
def test_renaming_follows_through_every_sheet(kind, old):
    shop = sample("machine").shop
    renamed = edits.rename(shop, kind, old, "New")
    assert f"'{old}'" not in str([row.cells for rows in renamed.tables.values() for row in rows])
    assert [o.modes for o in resolved(renamed).operations] == [o.modes for o in resolved(shop).operations]


def test_set_ups_follow_a_new_job_name_and_step():
    shop = edits.renumber(edits.rename(SHOP, Names.JOB, "A", "X/Y"), OperationKey("X/Y", 1.0), 1.5)
    assert shop.rows(schema.SETUPS)[0]["From"] == "X/Y/1.5"
    assert resolved(shop).setup(0, 2, 0, 0).time == 3


def test_deleting_says_what_depends_on_it():
    shop, touched = edits.without_dependants(SHOP, schema.JOBS, {0})
    assert touched == {"Operations": 2, "Times": 1, "Set-ups": 1}
    assert [job.name for job in resolved(shop).jobs] == ["B"]
    shop, touched = edits.without_dependants(SHOP, schema.STATIONS, {1})
    assert touched == {"Operations": 2, "Set-ups": 1, "Times": 1}
    assert shop.rows(schema.OPERATIONS)[0]["Stations"] == ("M",)


def test_a_duplicate_runs_as_its_original():
    shop, name = edits.duplicate_job(SHOP, "A")
    model = resolved(shop)
    assert name == "A (2)"
    assert [o.modes for o in model.operations[3:]] == [o.modes for o in model.operations[:2]]
    assert model.setup(3, 2, 0, 0).time == 3
