"""The colours of charts, on a light or a dark ground."""

from __future__ import annotations

from dataclasses import dataclass

from PySide6.QtGui import QColor

from sfjssp_gui.schedule.schedule import State
from sfjssp_gui.schedule.timeline import OUTSIDE_COLOUR, STATE_COLOURS, WAIT_COLOUR

# Paul Tol's muted scheme, which colour-blind readers can tell apart, and three of his vibrant one.
JOB_COLOURS = tuple(
    QColor(f"#{code}")
    for code in [
        "5B4FB5",
        "44AA99",
        "CC6677",
        "117733",
        "AA4499",
        "999933",
        "0077BB",
        "882255",
        "33BBEE",
        "EE3377",
        "8C6D4F",
    ]
)


@dataclass(frozen=True)
class Colours:
    ground: QColor
    band: QColor
    text: QColor
    faint_text: QColor
    line: QColor
    closed: QColor
    accent: QColor
    late: QColor
    changed: QColor
    allowed: QColor
    outside: QColor
    wait: QColor
    states: dict[State, QColor]


def _colours(states: dict[State, str], **named: str) -> Colours:
    shades = {state: QColor(code) for state, code in (STATE_COLOURS | states).items()}
    return Colours(states=shades, **{name: QColor(code) for name, code in named.items()})


LIGHT = _colours(
    {State.OFF: "#C3C9D0"},
    ground="#FFFFFF",
    band="#F3F5F8",
    text="#1D2530",
    faint_text="#5D6876",
    line="#DFE3E8",
    closed="#1F5D6876",
    accent="#1668B0",
    late="#C4182B",
    changed="#8E3FC7",
    allowed="#3322A559",
    outside=OUTSIDE_COLOUR,
    wait=WAIT_COLOUR,
)
DARK = _colours(
    {State.PROCESSING: "#2B76B9", State.IDLE: "#93C4E4", State.OFF: "#505966"},
    ground="#1B2027",
    band="#242A33",
    text="#E6EAF0",
    faint_text="#9DA8B6",
    line="#343C47",
    closed="#70000000",
    accent="#5AA9F0",
    late="#FF6B78",
    changed="#CE96F5",
    allowed="#4022C569",
    outside=OUTSIDE_COLOUR,
    wait="#2FD3A5",
)


def text_on(fill: QColor) -> QColor:
    is_light = 0.299 * fill.red() + 0.587 * fill.green() + 0.114 * fill.blue() > 140
    return LIGHT.text if is_light else LIGHT.ground
