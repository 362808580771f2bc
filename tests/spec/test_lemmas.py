"""Each invariant can fail, and stays silent when its hypothesis does not hold."""

import doctest
from fractions import Fraction

import pytest

from matchcheck_spec import bounds, core, enclosures, lemmas
from matchcheck_spec.levels import Gaps, Offsets

HALF, QUARTER = Fraction(1, 2), Fraction(1, 4)
PATH = {(0, 1): 1, (1, 2): 1, (2, 3): 1}
STAR = {(0, 1): 5, (0, 2): 9, (0, 3): 7}
STALE = {"static_eps": QUARTER, "fraction": QUARTER, "rebuilt_size": 8, "rebuilt_optimum": 10}
REBUILT = {"eps": HALF, "static_eps": 0, "heaviest": 1, "rebuilt_weight": 9}
# The edge on top blocks the two below it.
BLOCKED = {1: [(1, 2)], 0: [(0, 1), (2, 3)]}
GAPPED = {(0, 1): 26, (1, 2): 81, (2, 3): 26}


@pytest.mark.parametrize(
    "outcome",
    [
        lemmas.approximation(PATH, [(1, 2)], 2, Fraction(199, 100)),
        lemmas.approximation(PATH, [(0, 1), (1, 2)], 2, Fraction(2)),
        lemmas.approximation({}, [(0, 1)], 0, Fraction(2)),
        lemmas.three_halves(PATH, [(0, 1), (2, 3)], 4),
        lemmas.stability(**STALE, age=2, size=5, optimum=11),
        lemmas.rebuild_spacing(**REBUILT, rebuilt_upper_bound=9, age=2),
        lemmas.core_definition(STAR, {0}, {(0, 1): 5, (0, 2): 9}),
        lemmas.core_definition(PATH, {1, 2}, {(0, 1): 1, (2, 3): 1}),
        lemmas.core_preservation(STAR, {0}, {(0, 3): 7}, 7, 9),
        lemmas.core_preservation(STAR, {0}, {(0, 3): 9}, 9, 9),
        lemmas.cover_renewal(PATH, {1, 2}, {(0, 1): 1}, [(0, 1)]),
        lemmas.cover_stability(PATH, {1}, 4, 1, 2),
        lemmas.cover_stability(STAR, set(range(6)), 4, 1, 1),
        lemmas.round_work(1000, 2, 1000, 1),
        lemmas.round_length(QUARTER, 2, 16, 3),
        lemmas.switch_dip(2, 20, 1, 15),
        lemmas.mean_of_copies([9, 1], 11, Fraction(2)),
        lemmas.gap_optimum(GAPPED, BLOCKED, Gaps(3), 0, {0: 52, 1: 81}, 271),
        lemmas.good_copy([4, 5], 10),
    ],
)
def test_wrong_data_violates(outcome):
    assert outcome.violated
    assert outcome.slack < 0


@pytest.mark.parametrize(
    "outcome",
    [
        lemmas.approximation(PATH, [(1, 2)], 2, Fraction(2)),
        lemmas.stability(**STALE, age=2, size=5, optimum=10),
        lemmas.rebuild_spacing(**REBUILT, rebuilt_upper_bound=9, age=3),
        lemmas.round_length(QUARTER, 2, 16, 2),
        lemmas.switch_dip(2, 20, 1, 16),
        lemmas.good_copy([4, 6], 10),
        lemmas.combining({0: BLOCKED[0]}, BLOCKED),
    ],
)
def test_a_bound_that_is_met_exactly_holds(outcome):
    assert outcome == lemmas.Outcome(True, True, Fraction(0), True)


@pytest.mark.parametrize(
    ("bound", "wrong", "check"),
    [
        ("combined_changes", 2, lambda: lemmas.combining({0: BLOCKED[0]}, BLOCKED)),
        ("level_charge", Fraction(19, 10), lambda: lemmas.level_charge(BLOCKED, Fraction(2))),
        (
            "level_copy_ratio",
            HALF,
            lambda: lemmas.level_optimum(
                PATH | {(1, 2): 2}, BLOCKED, Offsets(Fraction(2), 1), 0, HALF, {(1, 2): 2}
            ),
        ),
        ("rounding_share", 1, lambda: lemmas.rounding(Offsets(Fraction(2), 3), STAR)),
        ("log_lower_bound", HALF, lambda: lemmas.logarithm(HALF, HALF)),
        ("gap_charge", Fraction(3, 2), lambda: lemmas.gap_charge(GAPPED, BLOCKED, Gaps(3), 0)),
    ],
)
def test_lemmas_true_of_all_data_notice_a_wrong_bound(monkeypatch, bound, wrong, check):
    assert check().nontrivial
    assert check().conclusion
    monkeypatch.setattr(bounds, bound, lambda *_: wrong)
    assert check().violated


@pytest.mark.parametrize(
    "outcome",
    [
        lemmas.three_halves(PATH, [(1, 2)], 2),
        lemmas.stability(**STALE, age=3, size=5, optimum=11),
        lemmas.rebuild_spacing(**REBUILT, rebuilt_upper_bound=10, age=1),
        lemmas.core_preservation(PATH, {1}, {(1, 2): 1}, 1, 2),
        lemmas.cover_renewal(PATH, {1, 2}, PATH, [(0, 1)]),
        lemmas.cover_stability(PATH, {1}, 4, 2, 2),
        lemmas.round_work(1000, 11, 1000, 1),
        lemmas.level_charge({0: list(PATH)}, Fraction(2)),
        lemmas.gap_charge(GAPPED, BLOCKED, Gaps(3), 1),
        lemmas.logarithm(QUARTER, HALF),
    ],
)
def test_without_its_hypothesis_a_lemma_says_nothing(outcome):
    assert (outcome.hypothesis, outcome.violated, outcome.nontrivial) == (False, False, False)


@pytest.mark.parametrize("module", [core, enclosures])
def test_docstrings_run(module):
    assert doctest.testmod(module) == (0, 1)
