"""The figures are those of Table 5.2 in Bouchard (2024)."""

import numpy as np
import pytest

from sfjssp_gui.schedule.choosing import EQUAL, PUBLISHED_WEIGHTS, best_for, difference, equivalence_factors, highlights
from sfjssp_gui.schedule.front import non_dominated, non_dominated_within, spread
from sfjssp_gui.schedule.schedule import Objectives
from sfjssp_gui.schedule.wording import gap_text
from sfjssp_gui.shop.figures import END, ENERGY, INTENSITY

MAKESPANS = 5787, 2478, 2146, 2855, 1823, 1315, 1848, 5651, 5588, 5585, 1401, 1283, 1359, 3238
INTENSITIES = 1420, 955, 1086, 1476.5, 1024.5, 1050, 1387.5, 1198, 1038.75, 1325.5, 1012, 1159, 1353.25, 1643
ENERGIES = 65619, 93309, 85192, 73395, 97340, 102145, 91400, 67809, 73252, 65895, 103352, 104578, 99221, 70281
ROWS = [Objectives(*row) for row in zip(MAKESPANS, INTENSITIES, ENERGIES, strict=True)]


def test_differences_from_row_1_to_row_2():
    changes = [difference(*pair) for pair in zip(ROWS[0], ROWS[1], strict=True)]
    assert [(c.absolute, round(c.percent, 2)) for c in changes] == [(-3309, -57.18), (-465, -32.75), (27690, 42.20)]


def test_raw_sums():
    assert best_for(ROWS, EQUAL) + 1 == 10
    assert ROWS[9].weighted(EQUAL) == 72805.5
    assert best_for(ROWS, Objectives(60, 20, 20)) + 1 == 14


def test_factors_are_the_mean_of_the_ratios():
    factors = equivalence_factors(ROWS)
    assert factors == pytest.approx((0.537811, 1, 0.0150413), rel=5e-6)
    assert ROWS[5].weighted(factors) == pytest.approx(3293.62, abs=0.005)


@pytest.mark.parametrize(("weights", "row"), [((1, 1, 1), 6), ((60, 20, 20), 6), ((20, 20, 60), 3)])
def test_choices_with_factors(weights, row):
    assert best_for(ROWS, Objectives(*weights), equivalence_factors(ROWS)) + 1 == row


def test_highlights():
    assert highlights(ROWS, (END, INTENSITY, ENERGY)) == {"Fastest": 11, "Greenest": 0, "Lightest": 1, "Balanced": 5}


def test_the_first_published_set_is_for_energy():
    assert (len(set(PUBLISHED_WEIGHTS)), PUBLISHED_WEIGHTS[0]) == (16, (0.01, 0.01, 0.98))


def test_dominance_keeps_the_first_of_equals():
    assert non_dominated([(2, 2, 2), (1, 3, 0.1 + 0.2), (1, 3, 0.3), (2, 2, 3)]).tolist() == [0, 1]


def test_the_filter_counts_a_tenth_of_a_per_cent_as_nothing():
    assert non_dominated_within([(1000, 500), (1000.9, 400), (998, 600)], 0.001) == [1, 2]


def test_thinning_keeps_the_best_for_each_weight_set():
    kept = spread(np.array(ROWS, float), 5, [EQUAL, Objectives(60, 20, 20)]).tolist()
    assert len(kept) == 5
    assert {9, 13} <= set(kept)


def test_a_gap_is_never_understated():
    assert [gap_text(gap) for gap in (0.00001, 0.018, 0.01801)] == ["0.1 %", "1.8 %", "1.9 %"]
