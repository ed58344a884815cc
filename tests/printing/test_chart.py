"""What a Gantt chart draws of each shop-floor rule, and what it finds under the pointer."""

import pytest
from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QImage, QPainter

from sfjssp_gui.printing.axis import TimeAxis
from sfjssp_gui.printing.chart import Chart, Frame, Marks
from sfjssp_gui.printing.colours import DARK, LIGHT
from sfjssp_gui.printing.gantt import GanttPainter
from sfjssp_gui.printing.paper import paper_font
from sfjssp_gui.schedule.schedule import State
from sfjssp_gui.schedule.timeline import Rows
from tests.schedule.plans import PLANT, RELAY, TENDING, checked

pytestmark = pytest.mark.usefixtures("qapp")


def framed(example, kind):
    schedule = checked(example)
    chart = Chart(schedule, (kind,), TimeAxis(schedule.model.units))
    return chart, Frame(QRectF(0, 0, 1000, 300), chart.rows, 0, schedule.makespan, 40, 80, 30)


def point(frame, name, time, track=0):
    index = [row.name for row in frame.rows].index(name)
    return QPointF(frame.x(time), frame.bar(index, time, time, track).center().y())


def painted(chart, frame, colours=LIGHT, **marks):
    image = QImage(frame.area.size().toSize(), QImage.Format.Format_RGB32)
    painter = QPainter(image)
    GanttPainter(paper_font(10), colours).paint(painter, chart, frame, Marks(**marks))
    painter.end()
    return image


@pytest.mark.parametrize("colours", [LIGHT, DARK])
def test_time_outside_has_its_own_colour(colours):
    chart, frame = framed(PLANT, Rows.STATIONS)
    image = painted(chart, frame, colours)
    assert image.pixelColor(point(frame, "Plater", 32).toPoint()) == colours.outside
    assert image.pixelColor(point(frame, "Booth", 22).toPoint()) == colours.states[State.PROCESSING]


def test_a_wait_is_found_after_its_step():
    _, frame = framed(PLANT, Rows.STATIONS)
    assert [[wait[:2] for wait in frame.waits_at(point(frame, "Booth", time))] for time in (27, 31)] == [[(24, 29)], []]


def test_a_tool_has_a_row_of_those_who_hold_it():
    _, frame = framed(PLANT, Rows.TOOLS)
    assert [frame.period_at(point(frame, "Jig", time)).task.job for time in (5, 12)] == ["Legs", "Top"]


def test_stations_tended_together_lie_one_above_the_other():
    _, frame = framed(TENDING, Rows.WORKERS)
    assert [frame.period_at(point(frame, "Ann", 6, track)).task.station for track in (0, 1)] == ["L", "M"]


def test_a_hand_over_is_marked_on_both_peoples_rows():
    chart, _ = framed(RELAY, Rows.WORKERS)
    marks = {row.name: [(row.periods[at][1:3], is_at_end) for at, is_at_end in row.hand_overs] for row in chart.rows}
    assert marks == {"Ann": [((2, 8), True)], "Bob": [((10, 22), False)]}


def test_a_selected_assembly_gets_an_arrow_from_each_part():
    chart, frame = framed(PLANT, Rows.STATIONS)
    table = [("Table", 1)]
    assert {part.station for part, _ in chart.links(table)} == {"Booth", "Plater"}
    between = QRectF(point(frame, "Mill", 25), point(frame, "Mill", 36)).adjusted(0, -15, 0, 15).toRect()
    assert painted(chart, frame, selected=table).copy(between) != painted(chart, frame).copy(between)
