"""The Plan page for shops with goals of their own, hand-overs, tools, waits, outside work and assemblies."""

from dataclasses import replace

import pytest
from PySide6.QtWidgets import QPushButton

from sfjssp_gui.schedule.checker import check
from sfjssp_gui.schedule.plan import Plan
from sfjssp_gui.schedule.result import Result
from sfjssp_gui.schedule.schedule import Move
from sfjssp_gui.shop.figures import END
from sfjssp_gui.shop.model import OperationKey
from sfjssp_gui.ui.actions.solve import ALLOW_HAND_OVER
from sfjssp_gui.ui.plan.gantt.tooltips import tip_at
from tests.schedule.plans import PLANT, RELAY
from tests.shops import MONDAY, shop_of, task
from tests.ui.test_plan import choose, drag, point


@pytest.fixture
def shown(qtbot, window):
    def shown(sheets, *schedules):
        window.files.new(shop_of(**sheets))
        model = window.document.review().model
        result = Result(schedules=tuple(check(model, tasks) for tasks in schedules), chosen=0)
        window.document.set_plan("Solve", Plan(result, (), model.units))
        page = window.show_plan()
        qtbot.wait(1)
        return page

    return shown


def tip(view, row_name, time):
    return tip_at(view.chart, view.frame(), view.marks, point(view, row_name, time))


def figures(page):
    return {line.name.text(): line.value.text() for line in page.side.lines if line.name.isVisible()}


@pytest.mark.parametrize(
    ("goal", "noun", "slider", "values"),
    [
        ("end", "end", "Sooner", [12, 13]),
        ("lateness", "lateness", "Less late", [7, 0]),
        ("lead time", "lead time", "Quicker", [11, 7.5]),
    ],
)
def test_the_page_follows_the_time_goal(shown, goal, noun, slider, values):
    sheets = {
        "shop": f"Setting | Value \n Time goal | {goal}",
        "jobs": "Job | Due \n A \n B | 5",
        "operations": "Job | Step | Stations | Time \n A | 1 | M | 10 \n B | 1 | M | 2",
        "workers": "Worker \n Ann \n Bob",
    }
    long_first = [task("A", 1, "M", "Ann", "processing 0 10"), task("B", 1, "M", "Ann", "processing 10 12")]
    short_first = [task("B", 1, "M", "Ann", "processing 0 2"), task("A", 1, "M", "Bob", "processing 3 13")]
    page = shown(sheets, long_first, short_first)
    page.views.open(page.plots)
    (plot,) = (plot for plot in page.plots.scatters.plots if plot.isVisible())
    assert plot.accessibleName() == f"Load (min) against {noun} (min)"
    assert sorted(plot.dots.getData()[0]) == sorted(values)
    assert page.side.sliders.captions[0].text() == slider
    assert figures(page) == {"Ends": "12 min", "Heaviest load": "12 min", "Lateness": "7 min", "Lead time": "11 min"}
    assert (page.answer.verdict.text(), page.answer.details.text()) == ("1 of 2 orders is late.", "Late: B by 7 min.")
    page.side.table.selectRow(1)
    assert page.answer.verdict.text() == "No order is late."


def test_what_a_plan_lacks_takes_no_room(shown):
    page = shown(PLANT[0], PLANT[1])
    assert not any((page.choices.isVisible(), *map(page.views.is_offered, (page.plots, page.compare, page.changes))))
    assert page.views.name_of(page.energy) == "Load"
    assert "speed" not in tip(page.gantt.view, "Saw", 5)


def test_a_bound_is_told_in_words(window, shown):
    shown(*PLANT)
    plan = window.document.plan
    window.document.set_plan("Prove", replace(plan, result=replace(plan.result, bounds={END: 40})))
    assert "No plan can finish before 40 min." in window.statusBar().text.text()


def test_tooltips_tell_of_tools_waits_outside_work_and_parts(shown):
    view = shown(*PLANT).gantt.view
    assert "Holds Jig" in tip(view, "Mill", 12)
    assert "Then send to Plater" in tip(view, "Mill", 12)
    assert "dries or cools for 5 min, until 29 min" in tip(view, "Booth", 20)
    assert "Outside, at Plater" in tip(view, "Plater", 20)
    assert "Needs job Top step 2, at hand 37 min" in tip(view, "Bench", 40)


def test_tools_have_rows_on_request(shown):
    gantt = shown(*PLANT).gantt
    assert "Jig" not in [row.name for row in gantt.view.chart.rows]
    choose(gantt.menu, "Stations and tools")
    assert "Job Top, step 1" in tip(gantt.view, "Jig", 12)


def test_a_selected_assembly_says_what_it_waits_for(shown):
    gantt = shown(*PLANT).gantt
    gantt.find_job("Table")
    assert gantt.legend.needs_text() == "Job Table step 1 waits for Top (at hand 37 min) and Legs (at hand 29 min)."


def test_outside_work_is_pinned_and_moved_with_no_worker(window, shown):
    page = shown(*PLANT)
    menu = page.hand_edits.menu_at(point(page.gantt.view, "Plater", 20))
    assert not any("Worker" in entry.text() or "Speed" in entry.text() for entry in menu.actions())
    choose(menu, "Pin this", "The start")
    assert window.document.plan.result.pins == (("Top", 2, "Plater", None, 1, 15),)


def test_a_hand_over_is_told_and_dragged_from_either_workers_row(qtbot, shown):
    page, moves = shown(*RELAY), []
    view = page.gantt.view
    assert "Handed over: Ann → Bob" in tip(view, "Bob", 15)
    view.moved.disconnect()
    view.moved.connect(moves.append)
    drag(qtbot, view, point(view, "Bob", 15), point(view, "Bob", 18))
    assert moves == [Move(("A", 1), start=pytest.approx(5, abs=0.1))]


def test_the_notice_about_hand_over_is_acted_on_with_a_click(window, run, monkeypatch):
    window.files.new(
        shop_of(
            shop=MONDAY,
            operations="Job | Step | Stations | Time \n A | 1 | M | 720",
            workers="Worker \n Ann \n Bob",
            shifts="Who | Days | From | To \n Ann | Mon-Fri | 06:00 | 14:00 \n Bob | Mon-Fri | 14:00 | 22:00",
        )
    )
    run(window.solves.solve_action.trigger)
    banner, solved_with = window.plan_page.banner, []
    assert banner.text.text().count("Hand over") == 1
    monkeypatch.setattr(window.solves.solver, "start", lambda model, *_: solved_with.append(model.hand_over))
    next(each for each in banner.findChildren(QPushButton) if each.text() == ALLOW_HAND_OVER).click()
    assert solved_with == [True]


def test_outside_work_is_moved_pinned_and_replanned(window, shown, run):
    page = shown(*PLANT)
    page.hand_edits.move(Move(OperationKey("Top", 2), start=20))
    assert page.state.chosen.by_key["Top", 2].start == 20
    page.hand_edits.pin([OperationKey("Top", 2)], with_start=True)
    run(lambda: window.solves.replan_from(12))
    assert page.state.chosen.by_key["Top", 2].start == 20


def test_a_hand_over_is_moved_pinned_and_replanned(window, shown, run):
    page = shown(*RELAY)
    page.hand_edits.move(Move(OperationKey("A", 1), start=4))
    assert page.state.chosen.by_key["A", 1].start == 4
    page.hand_edits.pin([OperationKey("A", 1)], with_start=True)
    run(lambda: window.solves.replan_from(3))
    task = page.state.chosen.by_key["A", 1]
    assert (task.start, task.worker) == (4, "Ann")
