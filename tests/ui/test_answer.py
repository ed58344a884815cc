"""The Plan page opens on the answer, stands still during a solve, and speaks plainly."""

import re
from dataclasses import replace

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QAbstractButton, QComboBox, QLabel, QTabBar

from sfjssp_gui.schedule.result import SolveOptions
from sfjssp_gui.schedule.schedule import Objectives
from sfjssp_gui.shop import schema
from sfjssp_gui.shop.figures import USUAL_GOALS
from sfjssp_gui.solve.monitor import COMPILING
from sfjssp_gui.ui.dialogs.options_dialog import OptionsDialog
from sfjssp_gui.ui.widgets.fitted import FittedLabel
from tests.schedule.test_choices import front
from tests.shops import shop_of
from tests.ui.test_plan import card, choose

JARGON = re.compile(r"makespan|intensity|\bbound|factor|formulation|weights|objective|\bfront\b", re.IGNORECASE)
POINTS = (100, 150, 150), (110, 110, 110), (150, 100, 150), (150, 150, 100), (105, 140, 140)


@pytest.fixture
def page(qtbot, window):
    """Its schedules are shown, but are no plan of the document's."""
    window.files.new_action.trigger()
    page = window.show_plan()
    page.state.begin_live(afresh=True)
    return page


def titles(page):
    return [each.title.text() for each in page.choices.cards if each.isVisible() and each.isEnabled()]


def words(root):
    texts = [each.text() for kind in (QLabel, QAbstractButton) for each in root.findChildren(kind) if each.isVisible()]
    texts += [each.currentText() for each in root.findChildren(QComboBox) if each.isVisible()]
    texts += [bar.tabText(at) for bar in root.findChildren(QTabBar) if bar.isVisible() for at in range(bar.count())]
    return " ".join(texts + [each.text() for each in root.findChildren(QAction)]).replace("&", "")


def test_it_opens_on_a_sentence_and_the_chart_and_no_view_speaks_jargon(qtbot, window, solved):
    page = solved("guitar")
    assert (page.answer.name.text(), titles(page)[0]) == ("Recommended schedule.", "Recommended")
    assert page.answer.outcome.text().startswith("The work ends")
    chart = page.gantt.view
    assert chart.width() * chart.height() > 0.6 * page.width() * page.height()
    assert not page.side.isVisible()
    window.resize(1080, 600)
    for tab in (*range(page.views.bar.count() - 1), 0, page.views.bar.count() - 2):
        page.views.bar.setCurrentIndex(tab)
        qtbot.wait(1)
        assert JARGON.findall(words(window)) == []
        assert window.width() == 1080
    page.plots.in_three.setChecked(True)
    assert (page.plots.cube.isVisible(), page.gantt.isVisible()) == (True, False)


def test_a_bare_shop_shows_its_stations_and_colours_its_jobs(window, run):
    window.files.new(shop_of(operations="Job | Step | Stations | Time \n A | 1 | M | 4 \n B | 1 | M | 3"))
    run(window.solves.solve_action.trigger)
    page = window.plan_page
    assert ([row.name for row in page.gantt.view.chart.rows], page.gantt.view.marks.by_job) == (["M"], True)
    assert (page.answer.outcome.text(), page.choices.isVisible()) == ("The work ends after 7 min.", False)


def test_nothing_moves_while_schedules_stream_in(qtbot, window, page):
    found, places = front(*POINTS), []
    still = (page.views.bar, page.gantt.finder, page.gantt.view, page.answer, *page.choices.cards[:4])
    for shown in ([found[4]], [found[4], found[3]], found[1:], found):
        page.state.show_live(shown)
        qtbot.wait(5)
        places.append([(each.mapTo(window, QPoint()), each.size()) for each in still])
        assert page.choices.cards[2].title.text() == "Greenest"
    assert all(each == places[0] for each in places)
    assert (page.answer.name.text(), len(titles(page))) == ("Best so far.", 4)


def test_a_pick_outlasts_the_stream_and_a_nameless_one_gets_a_card(qtbot, page):
    page.state.show_live((found := front(*POINTS))[1:])
    qtbot.mouseClick(card(page, "Greenest"), Qt.MouseButton.LeftButton)
    page.state.show_live(found)
    assert (page.state.chosen, card(page, "Greenest").isChecked()) == (found[3], True)
    page.state.pick(found[4])
    assert (titles(page)[-1], page.answer.name.text()) == ("Your pick", "Schedule 5.")


def test_the_choices_keep_to_the_limits_until_those_are_removed(page):
    page.state.show_live(found := front(*POINTS))
    page.state.set_limits(Objectives(106, 1e9, 1e9))
    assert {choice.schedule for choice in page.state.choices} == {found[0], found[4]}
    assert page.choices.heading.text() == "Choices within your limits"
    page.choices.lift.click()
    assert (len(page.state.choices), page.choices.lift.isVisible()) == (5, False)


def test_a_goal_that_is_the_same_everywhere_takes_no_room(page):
    page.state.end_live()
    page.state.show(front((100, 100, 150), (150, 100, 100)), None)
    page.views.open(page.plots)
    assert [plot.isVisible() for plot in page.plots.scatters.plots] == [True, False, False]
    assert [slider.isVisible() for slider in page.side.sliders.sliders] == [True, False, True]
    assert list(page.side.table.texts.headings) == ["#", "End", "kWh", "Name"]
    assert not page.plots.in_three.isVisible()


def test_compare_says_which_is_which_and_what_differs(page):
    page.state.show_live(found := front(*POINTS))
    page.state.compare_with(found[3])
    compare = page.compare
    assert [picker.currentText() for picker in compare.pickers] == ["Recommended", "Greenest"]
    assert compare.summary.text().replace("\xa0", " ") == (
        "A against B: ends 40 min sooner, busiest person works 40 min less, but uses 0.167 kWh more."
    )
    compare.swap.click()
    assert [view.chart.schedule for view in compare.views] == [page.state.chosen, found[1]] == [found[3], found[1]]


def test_a_first_plain_schedule_says_that_better_ones_follow(page):
    page.show_activity(COMPILING)
    page.state.show_live(front(POINTS[0]))
    assert page.answer.details.text().startswith("Better ones follow")
    page.show_activity("Searching")
    assert page.answer.name.text() == "Best so far."


def test_an_outdated_answer_says_so_and_the_first_day_is_a_click_away(window, solved):
    page = solved("machine")
    choose(page.gantt.menu, "The first day")
    view = page.gantt.view
    assert view.chart.axis.time(view.last) == pytest.approx(18 * 60)
    window.show_table(schema.OPERATIONS).model.write("Edit", {(0, 5): "7"})
    assert page.answer.name.text() == "Out of date."


@pytest.mark.parametrize(("options", "is_open"), [({"time_limit": 5}, False), ({"engine": "milp"}, True)])
def test_the_options_for_experts_show_only_once_they_are_used(window, options, is_open):
    dialog = OptionsDialog(window, replace(SolveOptions(), **options), USUAL_GOALS)
    dialog.show()
    assert bool(JARGON.search(words(dialog))) == is_open
    dialog.close()


def test_a_text_that_is_too_long_loses_whole_clauses(qtbot):
    qtbot.addWidget(fitted := FittedLabel())
    fitted.setText("Ends 2 h sooner, uses 172 kWh less")
    fitted.resize(fitted.fontMetrics().horizontalAdvance("Ends 2 h sooner, uses 172"), 20)
    assert fitted.shown_text() == "Ends 2 h sooner…"
