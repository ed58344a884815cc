"""What a change to the earlier plan must gain."""

from __future__ import annotations

from sfjssp_gui.solve.search.encoding.encoding import Encoding
from sfjssp_gui.solve.search.goals import typical_change, weights_of
from sfjssp_gui.solve.search.kernels.records import Array

# Each change to a plan of up to so many operations must save this share of its lateness.
_RELUCTANCE, _RELUCTANT_OPERATIONS = 0.00025, 1000


def make_steady(goals: Array, encoding: Encoding, steadiness: float) -> None:
    """Moving an operation costs `steadiness` typical changes.

    A re-plan from a later time than Start takes the least lateness, whatever that changes.
    """
    goals["steadiness"] = steadiness * typical_change(encoding, weights_of(goals))
    if not encoding.instance.now:
        goals["reluctance"] = _RELUCTANCE * min(1.0, _RELUCTANT_OPERATIONS / encoding.size)
