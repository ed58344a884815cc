from sfjssp_gui.schedule.bottlenecks import Diagnosis
from sfjssp_gui.schedule.checker import check
from sfjssp_gui.schedule.load import capacities, periods
from sfjssp_gui.schedule.waits import Waits
from tests.planted import planted
from tests.shops import model_of, resolved, task

DAY = 1440


def accounts_of(plant):
    """Ann runs all four jobs on one mill, two a day."""
    starts = dict(zip("ABCD", (0, 240, DAY, DAY + 240), strict=True))
    tasks = [task("A", 1, "Mill 1", "Ann", "start-up 0 0", "processing 0 240")]
    tasks += (task(job, 1, "Mill 1", "Ann", f"processing {starts[job]} {starts[job] + 240}") for job in "BCD")
    tasks.append(task("Stock", 1, "Saw", "Cy", "start-up 0 0", "processing 0 480", f"processing {DAY} {DAY + 480}"))
    return Waits(check(resolved(planted(plant)), tasks))


def test_every_station_group_tool_team_and_person_has_hours_used_and_available():
    accounts = accounts_of("tool")
    monday, tuesday = periods(accounts, weekly=False)
    hours = {line.name: tuple(time / 60 for time in line.load(*monday[1:])) for line in capacities(accounts)}
    assert (monday.name, tuesday.name) == ("Mon 1 Mar", "Tue 2 Mar")
    assert hours == {
        "Saw": (8, 8),
        "Mills": (8, 16),
        "Mill 1": (8, 8),
        "Mill 2": (0, 8),
        "Vice": (8, 8),
        "Millers": (8, 16),
        "Ann": (8, 8),
        "Bo": (0, 8),
        "Cy": (8, 8),
    }
    assert [period.name for period in periods(accounts, weekly=True)] == ["Mon 1 Mar"]


def test_the_work_behind_a_bar_is_listed_with_its_share_of_the_period():
    accounts = accounts_of("tool")
    lines, (_, start, end) = {line.name: line for line in capacities(accounts)}, periods(accounts, weekly=False)[1]
    assert [(work.task.job, time) for work, time in lines["Mills"].work_in(start, end)] == [("C", 240), ("D", 240)]
    assert [(work.task.job, time) for work, time in lines["Cy"].work_in(start, end)] == [("Stock", 480)]


def test_the_same_schedule_lacks_different_things_in_different_shops_and_nights_count_for_none():
    texts = {plant: Diagnosis(accounts_of(plant)).text for plant in ("tool", "skill", "station")}
    assert texts == {
        "tool": "The bottleneck is the tool Vice: late orders wait 20 h 00 for it.",
        "skill": "The bottleneck is Mills, for lack of a person: late orders wait 20 h 00 for it "
        "while a station is free and those who can run it are busy.",
        "station": "The bottleneck is Mills, for lack of hours: late orders wait 20 h 00 for it with no station free.",
    }


def test_days_on_which_the_shop_stands_still_have_no_bar():
    model = model_of(
        shop="Setting | Value \n Start | 2027-03-05 06:00",
        operations="Job | Step | Stations | Time \n A | 1 | M | 500",
        shifts="Days | From | To \n Mon-Fri | 06:00 | 14:00",
    )
    segments = "start-up 0 0", "processing 0 480", f"processing {3 * DAY} {3 * DAY + 20}"
    accounts = Waits(check(model, [task("A", 1, "M", "M operator", *segments)]))
    assert [period.name for period in periods(accounts, weekly=False)] == ["Fri 5 Mar", "Mon 8 Mar"]
    assert Diagnosis(accounts).text.startswith("There is no bottleneck")
