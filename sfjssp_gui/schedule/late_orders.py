"""How many orders a schedule has late. It is asked of a whole front many times a second, so it is remembered."""

from __future__ import annotations

from weakref import WeakKeyDictionary

from sfjssp_gui.schedule.lateness import late_jobs
from sfjssp_gui.schedule.schedule import Schedule

_counts: WeakKeyDictionary[Schedule, int] = WeakKeyDictionary()


def late_count(schedule: Schedule) -> int:
    if schedule not in _counts:
        _counts[schedule] = len(late_jobs(schedule)) if schedule.model.has_due_dates else 0
    return _counts[schedule]
