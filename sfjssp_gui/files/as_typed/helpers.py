"""Columns that the schema lacks, but that people type. Each is read into the schema's columns."""

from __future__ import annotations

from dataclasses import replace
from functools import cache

from sfjssp_gui.shop import schema
from sfjssp_gui.shop.schema import Column, Kind, Names, Table

UNIT = Column("Unit", Kind.TEXT, "The unit of the figure beside it.")
BASE_QUANTITY = Column("Base quantity", Kind.TEXT, "The number of pieces that Time is for.")
PER_LOT = Column("Per lot", Kind.TEXT, "Whether Time is for the whole lot.")
PER_PIECE = Column("Per piece", Kind.TEXT, "Whether Time is for each piece, and not for the whole lot.")
# These only say how another cell of their row is to be read.
QUALIFIERS = (UNIT, BASE_QUANTITY, PER_LOT, PER_PIECE)

LOT_TIME = Column("Lot time", Kind.DURATION, "Time for the whole lot. Beside a Time, it counts as set-up.")
ACTIVITY = Column("Activity", Kind.TEXT, "Whether the row is a step's set-up or its run.")
OTHER_STATIONS = Column("Other stations", Kind.NAMES, "Where else it can run.", refers_to=Names.STATION_OR_GROUP)
MORE_STATIONS = replace(OTHER_STATIONS, heading="More stations")
DONE = Column("Done", Kind.NUMBER_OR_ALL, "Pieces that are made already. Only the rest is planned.")
EFFICIENCY = Column("Efficiency", Kind.NUMBER, "Processing times are divided by it.", positive=True)
BREAKS = tuple(
    Column(heading, Kind.TEXT, "A break in the shift, such as 12:00-12:30.")
    for heading in ("Break", "Second break", "Third break")
)
BREAK_FROM = Column("Break from", Kind.CLOCK, "When a break in the shift begins.")
BREAK_TO = Column("Break to", Kind.CLOCK, "When that break ends.")
HOURS = Column("Hours", Kind.TEXT, "From and To in one, such as 06:00-14:00.")
DATE = Column("Date", Kind.MOMENT, "One whole day.")
# An export of steps often repeats its order's cells on each row.
OF_THE_JOB = tuple(map(schema.JOBS.column, ("Product", "Quantity", "Release", "Due", "Priority")))

_OF_A_STEP = (*QUALIFIERS, LOT_TIME, ACTIVITY, OTHER_STATIONS, MORE_STATIONS)
_HELPERS = {
    schema.JOBS: (DONE,),
    schema.OPERATIONS: (*_OF_A_STEP, *OF_THE_JOB, DONE),
    schema.ROUTES: _OF_A_STEP,
    schema.STATIONS: (UNIT, EFFICIENCY),
    schema.SETUPS: (UNIT,),
    schema.TIMES: (UNIT, BASE_QUANTITY),
    schema.SHIFTS: (*BREAKS, BREAK_FROM, BREAK_TO, HOURS),
    schema.ABSENCES: (DATE,),
    schema.TRAVEL: (UNIT,),
    schema.PROGRESS: (UNIT,),
}
# Each of these does for the required From and To.
STAND_INS = (HOURS.heading, DATE.heading)


def helpers_of(table: Table) -> tuple[Column, ...]:
    return _HELPERS.get(table, ())


@cache
def with_helpers(table: Table) -> Table:
    return replace(table, columns=(*table.columns, *helpers_of(table)))
