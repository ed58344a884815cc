"""The planner's moves and pins, and the Gantt chart's menus that offer them."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from functools import partial
from itertools import groupby

from PySide6.QtCore import QObject, QPointF, Qt, Signal
from PySide6.QtWidgets import QMenu

from sfjssp_gui.schedule.answer import goal_changes
from sfjssp_gui.schedule.lateness import late_jobs
from sfjssp_gui.schedule.schedule import Move, Pin, Schedule, Task
from sfjssp_gui.schedule.timeline import Lane, Rows
from sfjssp_gui.shop.model import Model, OperationKey
from sfjssp_gui.shop.problems import counted, listed
from sfjssp_gui.shop.reports import FINISHED, NOT_BEGUN
from sfjssp_gui.ui.dialogs.time_dialogs import ask_moment
from sfjssp_gui.ui.document import Document
from sfjssp_gui.ui.plan.gantt.drag_view import DragView
from sfjssp_gui.ui.solver import SolveError, apply_move
from sfjssp_gui.ui.widgets.basic import menu_text, sentence


class HandEdits(QObject):
    said = Signal(str)
    absence_wanted = Signal(str, float)
    # With the step, and its report; None asks the planner for one.
    progress_reported = Signal(object, object)

    def __init__(self, document: Document, view: DragView) -> None:
        super().__init__(view)
        self._document, self._view = document, view
        view.moved.connect(self.move)
        view.menu_wanted.connect(self._offer_menu)

    def move(self, move: Move) -> None:
        plan = self._document.plan
        if (before := plan.result.chosen_schedule) is None:
            return
        try:
            after = apply_move(before, move, plan.result.pins)
        except SolveError as error:
            self.said.emit(f"Not moved. {error}")
            return
        self._document.set_plan(f"Move {move.key}", plan.with_edit(after))
        if not before.edited:
            self._document.front.set_reference(before)
        self.said.emit(_outcome(before, after, move))

    def pin(self, keys: Iterable[OperationKey], *, with_start: bool) -> None:
        plan = self._document.plan
        if schedule := plan.result.chosen_schedule:
            tasks = [schedule.by_key[key] for key in keys]
            pins = {pin.key: pin for pin in plan.result.pins} | {
                t.key: Pin(*t[:5], t.start if with_start else None) for t in tasks
            }
            self._document.set_plan(f"Pin {counted(len(tasks), 'operation')}", plan.with_pins(pins.values()))

    def unpin(self, keys: Iterable[OperationKey]) -> None:
        plan, freed = self._document.plan, set(keys)
        self._document.set_plan("Unpin", plan.with_pins(pin for pin in plan.result.pins if pin.key not in freed))

    def _offer_menu(self, at: QPointF, by_pointer: bool) -> None:
        if menu := self.menu_at(at, by_pointer=by_pointer):
            menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
            menu.popup(self._view.viewport().mapToGlobal(at.toPoint()))

    def menu_at(self, at: QPointF, *, by_pointer: bool = True) -> QMenu | None:
        """For the operation there, or else the selected ones; and for the row."""
        view, chart = self._view, self._view.chart
        if chart is None or self._document.front.is_live:
            return None
        if by_pointer and (task := view.task_at(at)) and task.key not in view.marks.selected:
            view.select(task)
        menu, frame, keys = QMenu(view), view.frame(), list(view.marks.selected)
        if len(keys) == 1:
            self._add_progress(menu, keys[0])
        if not view.is_editable:
            # One correction puts the plan out of date, and the planner may have more.
            return None if menu.isEmpty() else menu
        if len(keys) == 1:
            self._add_changes(menu, chart.schedule, chart.schedule.by_key[keys[0]])
        if keys:
            self._add_pins(
                menu,
                chart.schedule.model,
                keys,
                "this operation" if len(keys) == 1 else f"these {len(keys)} operations",
            )
            route = [each.key for each in chart.schedule.tasks if each.job == keys[0].job]
            self._add_pins(menu, chart.schedule.model, route, f"all of job {keys[0].job}")
            menu.addSeparator()
        index = frame.row_at(at.y())
        if index is not None and (lane := chart.rows[index].lane) and lane.kind in (Rows.STATIONS, Rows.WORKERS):
            time = chart.axis.time(frame.place_at(max(at.x(), frame.plot.left())))
            text = f"{_absence_word(chart.schedule.model, lane)} of {menu_text(lane.name)}…"
            menu.addAction(text, partial(self.absence_wanted.emit, lane.name, time))
        return None if menu.isEmpty() else menu

    def _add_progress(self, menu: QMenu, key: OperationKey) -> None:
        if (model := self._document.review().model) and key in model.operation_index:
            submenu = menu.addMenu(f"Pro&gress at {model.units.moment_text(0)}")
            for text, report in (
                ("&Not begun", NOT_BEGUN),
                ("&Pieces done, or time left…", None),
                ("&Finished", FINISHED),
            ):
                submenu.addAction(text, partial(self.progress_reported.emit, key, report))
            menu.addSeparator()

    def _add_changes(self, menu: QMenu, schedule: Schedule, task: Task) -> None:
        for title, entries in _choices(schedule.model, task).items():
            if len(entries) < 2:
                continue
            submenu = menu.addMenu(title)
            for text, is_current, move in entries:
                entry = submenu.addAction(menu_text(text), _nothing if is_current else partial(self.move, move))
                entry.setCheckable(True)
                entry.setChecked(is_current)
        menu.addAction("&Move to…", partial(self._ask_start, schedule, task))
        menu.addSeparator()

    def _ask_start(self, schedule: Schedule, task: Task) -> None:
        start = ask_moment(self._view, "Move", f"Start processing {task.key} at", schedule.model.units, task.start)
        if start is not None:
            self.move(Move(task.key, start=start))

    def _add_pins(self, menu: QMenu, model: Model, keys: list[OperationKey], what: str) -> None:
        submenu = menu.addMenu(f"Pin {menu_text(what)}")
        has_speeds = any(len({each.speed for each in model.operation(key).options}) > 1 for key in keys)
        mode = "Station, worker and speed" if has_speeds else "Station and worker"
        entries: list[tuple[str, Callable[[], None]]] = [
            (mode, partial(self.pin, keys, with_start=False)),
            ("The start as well", partial(self.pin, keys, with_start=True)),
        ]
        if any(key in self._view.marks.pins for key in keys):
            entries.append(("Unpin", partial(self.unpin, keys)))
        for text, triggered in entries:
            submenu.addAction(text, triggered)


def _nothing() -> None:
    pass


def _absence_word(model: Model, lane: Lane) -> str:
    if lane.kind == Rows.WORKERS:
        return "&Absence"
    return "&Closure" if model.stations[model.station_index[lane.name]].outside else "&Breakdown"


def _choices(model: Model, task: Task) -> dict[str, list[tuple[str, bool, Move]]]:
    """The entries of each submenu: a text, whether it is so now, and the move that would make it so."""
    key, options = task.key, model.operation(task.key).options
    stations = sorted({model.stations[option.station].name for option in options})
    choices = {"S&tation": [(name, name == task.station, Move(key, station=name)) for name in stations]}
    if task.worker is None:
        return choices
    here = [option for option in options if option.station == model.station_index[task.station]]
    crews = {option.speed: {model.workers[each.worker].name for each in option.crew} for option in here}
    workers = sorted(set().union(*crews.values()))
    speeds = sorted(speed for speed, crew in crews.items() if task.worker in crew)
    return choices | {
        "&Worker who begins it" if task.hand_overs else "&Worker": [
            (name, name == task.worker, Move(key, worker=name)) for name in workers
        ],
        "&Speed": [(f"Speed {speed}", speed == task.speed, Move(key, speed=speed)) for speed in speeds],
        "Be&fore it, the station": [
            (text, task.starts_up == goes_off, Move(key, switch_off_before=goes_off))
            for text, goes_off in (("Stays on", False), ("Is off", True))
        ],
    }


def _outcome(before: Schedule, after: Schedule, move: Move) -> str:
    units, task = after.model.units, after.by_key[move.key]
    is_held_up = move.start is not None and task.start > move.start + 1e-6
    when = units.moment_text(task.start) + ", the soonest it can" * is_held_up
    people = ", then ".join(worker for worker, _ in groupby(task.segment_workers) if worker)
    where = f"on {task.station} with {people}" if people else f"at {task.station}"
    was_late = late_jobs(before)
    newly_late = [job for job in late_jobs(after) if job not in was_late]
    late = f" Now late: {listed(newly_late)}." if newly_late else ""
    changes = goal_changes(after, before) or "none"
    return f"{sentence(str(move.key))} starts at {when}, {where}.{late} Change: {changes}."
