from itertools import product

import numpy as np
import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtWidgets import QToolTip

from sfjssp_gui.schedule.checker import check
from sfjssp_gui.ui.front_state import FrontState
from sfjssp_gui.ui.plan.front.cube import Cube
from sfjssp_gui.ui.plan.front.cube_camera import UP, Camera
from sfjssp_gui.ui.widgets.theme import theme
from tests.shops import model_of, task

LEFT = Qt.MouseButton.LeftButton


@pytest.fixture
def cube(qtbot, qapp):
    model = model_of(
        operations="Job | Step | Stations | Time \n A | 1 | M | 12",
        stations="Station \n M",
        speeds="Station | Speed | Time factor | Power | Pace \n M|1|1|1|0.2 \n M|2|0.5|3|0.9 \n M|3|0.25|20|1",
        workers="Worker \n Ann",
    )
    schedules = [
        check(model, [task("A", 1, "M", "Ann", f"processing 0 {end}", speed=speed)])
        for speed, end in ((1, 12), (2, 6), (3, 3))
    ]
    state = FrontState(qapp)
    state.show(schedules, schedules[0])
    qtbot.addWidget(cube := Cube(state))
    cube.resize(600, 400)
    with qtbot.waitExposed(cube):
        cube.show()
    return cube


def test_hovering_tells_and_a_click_chooses(qtbot, cube):
    state = cube.state
    qtbot.mouseMove(cube, cube.point_of(2))
    qtbot.waitUntil(lambda: state.hovered is state.schedules[2])
    assert "3 min" in QToolTip.text()
    qtbot.mouseClick(cube, LEFT, pos=cube.point_of(2))
    qtbot.mouseClick(cube, LEFT, pos=QPoint(3, 3))
    qtbot.mouseClick(cube, Qt.MouseButton.RightButton, pos=cube.point_of(1))
    assert (state.chosen, state.reference) == (state.schedules[2], state.schedules[1])


def test_a_drag_turns_it_and_chooses_nothing(qtbot, cube):
    start = cube.point_of(2)
    qtbot.mousePress(cube, LEFT, pos=start)
    qtbot.mouseMove(cube, start + QPoint(60, 20))
    qtbot.mouseRelease(cube, LEFT, pos=start + QPoint(60, 20))
    assert cube.camera == Camera().moved(30, 10)
    assert cube.point_of(2) != start
    assert cube.state.position == 0


def test_the_keys_turn_it_and_turn_it_back(qtbot, cube):
    for key in (Qt.Key.Key_Left, *[Qt.Key.Key_Down] * 20):
        qtbot.keyClick(cube, key)
    assert (cube.camera.turn, cube.camera.tilt) == (Camera().turn - 6, 90)
    qtbot.keyClick(cube, Qt.Key.Key_Home)
    assert cube.camera == Camera()


@pytest.mark.parametrize("colours", ["Dark", "Light"])
def test_each_dot_is_drawn_where_it_is_clicked_from_any_side(cube, colours):
    theme().apply(colours)
    for turn, tilt in product((0, 90, 200), (0, 30, 90)):
        cube.camera = Camera(turn, tilt)
        picture = cube.grab().toImage()
        assert all(picture.pixelColor(cube.point_of(at)).hsvSaturation() > 90 for at in range(3)), (turn, tilt)


def test_it_shows_a_front_of_one_or_of_none(qtbot, cube):
    cube.state.show(cube.state.schedules[:1], None)
    assert cube.grab().rect().contains(cube.point_of(0))
    cube.state.show((), None)
    cube.grab()
    qtbot.mouseClick(cube, LEFT)
    assert cube.state.chosen is None


def test_the_walls_stand_behind_the_dots_and_more_is_higher():
    for turn in range(5, 360, 20):
        camera = Camera(turn, 30)
        assert all(camera.seen(camera.wall(axis))[:, 2].mean() > 0 for axis in range(3))
        assert camera.seen(np.eye(3)[UP])[1] < 0
