"""The arrays that all kernels share.

A plan lists the operations in an order that respects every route, each with a mode and its choices. Stations take
their operations in that order. The index `len(operations)` stands for "no operation". Energy is in the unit of the
energy goal, at its typical rate.
"""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]
Record = Any

EPSILON = 1e-7

# An operation's choices, as bits. With none, its station goes off over the breaks where that saves energy.
RESTART = 1  # The station goes off before it.
GO_OFF = 2  # The station goes off before it wherever that saves energy.
STAY_ON_BEFORE = 4  # The station idles before it, even over a long break.
STAY_ON_PAUSED = 8  # The station idles while it is paused, even over a long break.
AVOID_PAUSE = 16  # It waits for the next stretch instead of beginning in one that is too short.
KEEP_TIME = 32  # It runs as in the earlier plan if it can, and otherwise later.
KEEP_WORKER = 64  # It waits for its worker instead of being handed over.
HAND_OVER_SOON = 128  # It is handed over even for a short break.

STARTUP, SETUP, PROCESSING = 0, 1, 2
END_GOAL, LATENESS_GOAL, LEAD_TIME_GOAL = 0, 1, 2


def record(*, floats: str = "", links: str = "", integers: str = "", flags: str = "") -> np.dtype[Any]:
    """Links are unsigned, which spares numba the test for a negative index."""
    kinds = (("f8", floats), ("u4", links), ("i4", integers), ("?", flags))
    return np.dtype([(name, kind) for kind, names in kinds for name in names.split()], align=True)


# `due` is infinite where lateness is not minded.
JOB = record(floats="release due priority", links="first last")
# What it needs, what needs it, and its tools lie in `Problem.lists`, from each of the four links to the next.
# `work_left` is the least time from its beginning to the end of its job, or of the assembly that waits for it.
OPERATION = record(
    floats="release wait transfer quantity pieces_done work_left",
    links="job job_before job_after needs needed_by tools lists_end",
    integers="first_mode mode_count family",
    flags="is_under_way",
)
# An operation's pinned start (or -1), and how it ran in the earlier plan. It has segments if that could be repeated.
# A change to it counts `firmness` times.
EARLIER = record(
    floats="pinned_start start end setup_time firmness",
    links="station_before first_segment end_segment",
    integers="mode",
    flags="starts_up",
)
# The set-up from mode a to mode b is at b.setup_column + a.setup_row, plus b.setup_same within a family.
# The modes that differ from one only in their worker lie from its `crew` to `crew_end`.
MODE = record(
    floats="time energy load",
    links="station worker crew crew_end calendar",
    integers="speed setup_row setup_column setup_same",
)
# It is off after the operation `off_after`. `share` is how much of a worker it takes, of WHOLE_WORKER.
STATION = record(
    floats="idle_power startup_time startup_energy",
    links="calendar",
    integers="off_after share",
    flags="unattended outside has_work_under_way",
)
WHOLE_WORKER = 1 << 30
SETUP_COST = record(floats="time energy")
# `worked` is the calendar's working time before it opens.
WINDOW = record(floats="opens closes worked")
TRIP = record(floats="worker_time part_time")
SEGMENT = record(floats="start end load energy", links="mode", integers="state")
# Work pays `price`, and starting up and idling pay `overhead`. `paid` and `overhead_paid` sum them up until `since`.
RATE = record(floats="since until price paid overhead overhead_paid")
# The first `first_free` operations of every plan are the past. Work beyond `horizon` counts as a breach.
# The calendar `shop_calendar` is open while any mode is.
# Workers are shared where one can be at two operations in turn or at once: with hand-over, or tended stations.
# Quarter hours are `quarter` long, from `first_quarter` on. No plan's peak is below `least_peak`.
RULES = record(
    floats="now horizon short_break slots_per_time least_price quarter first_quarter peak_limit peak_price least_peak",
    integers="first_free time_goal workers shop_calendar",
    flags="has_calendars may_pause hands_over shares_workers has_idle_power has_earlier has_needs lateness_first "
    "prices_vary minds_peak has_peak_limit",
)

# It begins no sooner than `not_before`, and late enough to keep the peak under `ceiling`, unless that is 0.
STEP = record(floats="not_before ceiling", links="operation mode choices")
# `time` is the time goal's figure. `lateness` is 0 unless due dates come first. `breach` measures broken pins and
# work beyond the horizon, and `moved` the distance from the earlier plan. `time_price` is what a unit of `time`
# was worth in energy when operations were delayed, or -1 if no delay was allowed to add to it.
# `open_end` is the last end of a job that no due date holds back.
SCORE = record(
    floats="time intensity energy lateness breach moved makespan lead_time hand_overs idle_energy time_price open_end"
)
# What a run minimises: a price for each part of a score, and for going beyond each ceiling.
# An `open_end` after `latest_end` counts as a breach.
# Where plans are ranked, each unit of `moved` adds the share `reluctance` to their lateness.
GOAL = record(
    floats="time intensity energy lateness breach moved steadiness reluctance latest_end "
    "most_time most_intensity most_energy excess_time excess_intensity excess_energy",
    flags="exact collect",
)


class Problem(NamedTuple):
    """Threads share it, and never write to it."""

    jobs: Array
    operations: Array
    earlier: Array
    earlier_segments: Array
    lists: Array
    modes: Array
    stations: Array
    setups: Array
    windows: Array
    first_window: Array  # by calendar, and one more
    trips: Array  # by station and station
    tool_copies: Array
    rates: Array
    rate_of_slot: Array
    rules: Array
