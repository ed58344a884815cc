"""The legend of a Gantt chart."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QFontMetricsF, QPainter

from sfjssp_gui.printing import symbols
from sfjssp_gui.printing.chart import Chart, Marks
from sfjssp_gui.printing.colours import Colours
from sfjssp_gui.schedule.schedule import State

Draw = Callable[[QPainter, QRectF], None]
Entry = tuple[str, Draw]


def legend_entries(chart: Chart, marks: Marks, colours: Colours) -> list[Entry]:
    """Only the states and signs that this chart uses."""
    return [
        (text, draw)
        for is_used, text, draw in (*_bars(chart, marks, colours), *_signs(chart, marks, colours))
        if is_used
    ]


def _bars(chart: Chart, marks: Marks, colours: Colours) -> list[tuple[object, str, Draw]]:
    def swatch(state: State, painter: QPainter, box: QRectF) -> None:
        inset = (box.height() - max(2.0, symbols.HEIGHT_SHARE[state] * box.height())) / 2
        painter.fillRect(box.adjusted(0, inset, 0, -inset), colours.states[state])
        symbols.hatch(painter, [box] * (state == State.STARTUP))

    used = {state for row in chart.rows for state in row.used_states}
    names = {state: state.capitalize() for state in State}
    names[State.PROCESSING] += ", by job" * marks.by_job
    is_outside = not marks.by_job and any(row.outside.any() for row in chart.rows)
    return [
        *((state in used, names[state], partial(swatch, state)) for state in State),
        (is_outside, "Outside", lambda painter, box: painter.fillRect(box, colours.outside)),
    ]


def _signs(chart: Chart, marks: Marks, colours: Colours) -> list[tuple[object, str, Draw]]:
    def at(draw: Callable[[QPainter, QPointF], None], across: float = 0.0, down: float = 0.0) -> Draw:
        return lambda painter, box: draw(painter, box.center() + QPointF(across, down))

    def arrow(painter: QPainter, tip: QPointF) -> None:
        symbols.draw_arrow(painter, tip - QPointF(14, 0), tip, colours)

    rows, pins = chart.rows, {pin.start is not None for pin in marks.pins.values()}
    return [
        (
            any(row.waits for row in rows),
            "Wait",
            lambda p, box: symbols.draw_wait(p, box.adjusted(0, 4, 0, 4), colours),
        ),
        (any(row.hand_overs for row in rows), "Hand-over", at(partial(symbols.draw_hand_over, colours=colours), 2, 2)),
        (chart.links(marks.selected), "Needs", at(arrow, 7)),
        (any(len(row.closed) for row in rows), "Not working", lambda p, box: p.fillRect(box, colours.closed)),
        (any(row.absences for row in rows), "Absence", partial(symbols.shade_absence, colours=colours)),
        (chart.dues, "Due", at(partial(symbols.draw_due_mark, colour=colours.faint_text), 2, 3)),
        (chart.late, "Late job", lambda p, box: p.fillRect(box.adjusted(0, box.height() - 3, 0, 0), colours.late)),
        (False in pins, "Pinned", at(partial(symbols.draw_pin, colours=colours, holds_start=False))),
        (True in pins, "Start pinned", at(partial(symbols.draw_pin, colours=colours, holds_start=True))),
        (chart.replanned_from, "Re-planned", lambda p, box: p.fillRect(box.adjusted(8, 0, -4, 0), colours.changed)),
        (marks.changes, "Changed", at(partial(symbols.draw_change_mark, colours=colours), 5, -1)),
    ]


def paint_legend(painter: QPainter, area: QRectF, entries: Sequence[Entry], colours: Colours) -> None:
    """In one line, closing up where the area is narrow."""
    metrics = QFontMetricsF(painter.font())
    widths = [19 + metrics.horizontalAdvance(text) for text, _ in entries]
    gap, x = max(4.0, min(14.0, (area.width() - sum(widths)) / max(1, len(entries)))), area.left()
    for (text, draw), width in zip(entries, widths, strict=True):
        draw(painter, QRectF(x, area.center().y() - 6, 14, 12))
        painter.setPen(colours.faint_text)
        painter.drawText(QRectF(x + 19, area.top(), width, area.height()), Qt.AlignmentFlag.AlignVCenter, text)
        x += width + gap
