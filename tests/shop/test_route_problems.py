"""Bad input in what format 2 adds."""

import pytest

from sfjssp_gui.shop.resolve import review
from tests.shops import MONDAY, errors_of, model_of, shop_of

STEPS = "Job | Step | Stations | Time | Needs | Tools | Batch | Transfer \n"
SHIFTS = "Days | From | To | First day | Last day \n"
PROGRESS = "Job | Step | Done | Station \n"
SOUND = {
    "shop": MONDAY,
    "jobs": "Job | Product | Quantity \n Frame | | 10 \n Order | Shaft | 4",
    "operations": STEPS + "Frame | 1 | Saw | 5 \n Frame | 2 | Mills | 5",
    "routes": "Product | Step | Stations | Time \n Shaft | 10 | Saw | 2",
    "stations": "Station | Group \n Saw \n Mill 1 | Mills \n Mill 2 | Mills",
    "tools": "Tool \n Mould",
}


def place_of(problem):
    return problem.table.name, problem.row, problem.heading


def step(cells):
    return {"operations": f"{STEPS} Frame | 1 | Saw | 5 | {cells} \n Frame | 2 | Mills | 5"}


@pytest.mark.parametrize(
    ("sheets", "place", "words"),
    [
        ({"shifts": SHIFTS + "1-4 of 8 | 6:00 | 14:00"}, ("Shifts", 0, "First day"), "A cycle needs a First day"),
        ({"shifts": SHIFTS + "1-9 of 8 | 6:00 | 14:00 | 2027-03-01"}, ("Shifts", 0, "Days"), "from 1 to 8"),
        ({"shifts": SHIFTS + " | 6:00 | 14:00"}, ("Shifts", 0, "Days"), "give its date under First day"),
        (
            {"shifts": SHIFTS + "Mon | 6:00 | 14:00 | 2027-03-09 | 2027-03-08"},
            ("Shifts", 0, "Last day"),
            "Last day is before First day",
        ),
        ({"jobs": "Job | Priority \n Frame | -1"}, ("Jobs", 0, "Priority"), "must be 0 or more, not -1"),
        ({"stations": "Station | Tends \n Saw | 0 \n Mills"}, ("Stations", 0, "Tends"), "must be above 0"),
        ({"stations": "Station | Tends \n Saw | 1.5 \n Mills"}, ("Stations", 0, "Tends"), "a whole number"),
        ({"tools": "Tool | Count \n Mould | 0"}, ("Tools", 0, "Count"), "must be above 0"),
        (step("| | 0"), ("Operations", 0, "Batch"), "must be above 0"),
        (step("| | | 0"), ("Operations", 0, "Transfer"), "must be above 0"),
        (
            {"stations": "Station | Group \n Saw \n Mills | Saw"},
            ("Stations", 1, "Group"),
            "both a group and a station",
        ),
        ({"workers": "Worker | Team \n Ann \n Bob | Ann"}, ("Workers", 1, "Team"), "both a team and a worker"),
        ({"jobs": "Job \n Frame \n Shaft"}, ("Routes", 0, "Product"), "both a product and a job"),
        (
            {"workers": "Worker | Team \n Ann | Mills", "absences": "Who | From | To \n Mills | 1 | 2"},
            ("Absences", 0, "Who"),
            "both a group and a team",
        ),
        ({"jobs": "Job | Product \n Frame \n Order | Shafd"}, ("Jobs", 1, "Product"), "Did you mean “Shaft”?"),
        (step("| Mold"), ("Operations", 0, "Tools"), "Did you mean “Mould”?"),
        (step("Ordre"), ("Operations", 0, "Needs"), "Did you mean “Order”?"),
        (step("Ordre/10"), ("Operations", 0, "Needs"), "Did you mean “Order”?"),
        (step("Order/20"), ("Operations", 0, "Needs"), "has no step 20 on the Routes sheet. It has 10."),
        (step("Shaft"), ("Operations", 0, "Needs"), "is a product"),
        (step("Frame/1"), ("Operations", 0, "Needs"), "Frame/1 waits for itself"),
        (step("Frame"), ("Operations", 0, "Needs"), "Frame/1 waits for Frame/2, which waits for Frame/1."),
        ({"progress": PROGRESS + "Frame | 1 | 11"}, ("Progress", 0, "Done"), "11 are done, but job Frame is for only"),
        ({"progress": PROGRESS + "Frame | 3 | 1"}, ("Progress", 0, "Step"), "no step 3 on the Operations sheet"),
        ({"progress": PROGRESS + "Fram | 1 | 1"}, ("Progress", 0, "Job"), "Did you mean “Frame”?"),
        ({"progress": PROGRESS + "Frame|1|1|Saw \n Order|10|1|Saw"}, ("Progress", 1, "Station"), "Two steps are at"),
        ({"progress": PROGRESS + "Frame | 2 | 1 | Saw"}, ("Progress", 0, "Station"), "Saw cannot do job Frame step 2"),
        ({"progress": PROGRESS + "Frame | 2 | 1 | Mills"}, ("Progress", 0, "Station"), "is a group"),
        ({"progress": PROGRESS + "Frame | 2 | all \n Order | 10 | 4"}, ("Progress", None, None), "Every job is"),
        (
            step("Order") | {"progress": PROGRESS + "Frame | 1 | 1 | Saw"},
            ("Progress", 0, "Station"),
            "holds Saw until it ends, but it waits for work that cannot be done meanwhile, such as job Order step 10",
        ),
        (
            {
                "operations": STEPS + "Frame | 1 | Saw | 5 | | Mould \n Order | 1 | Mills | 5 | | Mould",
                "progress": PROGRESS + "Frame | 1 | 1 | Saw \n Order | 1 | 1 | Mill 1",
            },
            ("Progress", 1, "Station"),
            "More steps under way hold Mould than the 1",
        ),
    ],
)
def test_the_cell_and_the_cause_are_named(sheets, place, words):
    (error,) = errors_of(**SOUND | sheets)
    assert place_of(error) == place
    assert words in error.cause


def test_shifts_that_end_too_soon_point_to_last_day():
    errors = errors_of(**SOUND, shifts=SHIFTS + "Mon | 6:00 | 6:30 | | 2027-03-01")
    assert [place_of(error) for error in errors] == [("Operations", 0, "Stations"), ("Operations", 1, "Stations")]
    assert all("only 30 min of working time is left" in e.cause and "Check Last day" in e.cause for e in errors)


def test_a_fault_in_a_route_is_told_once_for_all_its_orders():
    orders = "Job | Product \n Frame \n One | Shaft \n Two | Shaft"
    (error,) = errors_of(**SOUND | {"jobs": orders, "routes": "Product | Step | Stations \n Shaft | 10 | Saw"})
    assert place_of(error) == ("Routes", 0, "Time")


def test_a_circle_is_named_in_order():
    (error,) = errors_of(operations=STEPS + "X|1|M|1 \n A|1|M|1|B \n C|1|M|1|A, X \n B|1|M|1|C/1 \n B|2|M|1")
    assert place_of(error) == ("Operations", 1, "Needs")
    assert error.cause.endswith("A/1 waits for B/2, which waits for B/1, which waits for C/1, which waits for A/1.")


def chain(length, last_needs=""):
    needs = [*(f"J{number}" for number in range(1, length)), last_needs]
    return STEPS + "\n".join(f"J{number}|1|M|1|{needed}" for number, needed in enumerate(needs))


def test_a_very_long_chain_of_needs_is_resolved():
    model = model_of(operations=chain(50_000), progress=PROGRESS + "J49999 | 1 | 0 | M")
    assert [operation.needs for operation in model.operations] == [*((number,) for number in range(1, 50_000)), ()]


def test_a_long_circle_is_told_in_short():
    (error,) = errors_of(operations=chain(5000, "J0"))
    assert error.cause.startswith("Needs makes a circle: J0/1 waits for J1/1, which waits for J2/1")
    assert error.cause.endswith("4,988 more in turn, the last of which waits for J4999/1, which waits for J0/1.")


@pytest.mark.parametrize(
    ("sheets", "place", "words"),
    [
        (step("| | 5 | 2"), ("Operations", 0, "Transfer"), "because this step has a Batch"),
        (
            step("| | | 2") | {"stations": "Station | Type \n Saw \n Mills | outside"},
            ("Operations", 0, "Transfer"),
            "because the next step runs outside",
        ),
        ({"operations": STEPS + "Frame | 1 | Saw | 5 | | | | 2"}, ("Operations", 0, "Transfer"), "on a last step"),
        ({"stations": "Station | Type | Power \n Saw \n Mills | outside | 3"}, ("Stations", 1, "Power"), "not be used"),
        ({"progress": PROGRESS + "Frame | 1 | 4 \n Frame | 2 | all"}, ("Progress", 0, "Done"), "Pieces are left"),
    ],
)
def test_what_has_no_effect_gets_a_notice(sheets, place, words):
    model, problems = review(shop_of(**SOUND | sheets))
    assert model
    assert [place_of(problem) for problem in problems if words in problem.cause] == [place]
