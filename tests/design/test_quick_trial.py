"""The shortcuts of the search for a whole filter, against the long way round."""

import pytest

import gracelib as gl
from gracelib._design.search import whole
from gracelib._design.search.goal import Goal
from gracelib._design.search.whole_trial import is_hopeless, quick_trial, tuned_trial
from gracelib._filter.compensation import adjusted_half_taps, crowded_half_taps
from gracelib._filter.measure import Edge
from gracelib._filter.taps import half_taps


@pytest.mark.parametrize(
    "case",
    [
        (150.3, 200, 58),
        (200.0, 260, 70),
        (230.5, 300, 120),
        pytest.param((2220.5, 2000, 250), marks=pytest.mark.slow),
    ],
    ids=str,
)
def test_the_quick_route_to_a_crowded_filter(case):
    assert crowded_half_taps(*case) == pytest.approx(
        adjusted_half_taps(*case), abs=1e-12
    )


@pytest.mark.parametrize(
    ("attenuation", "expected"),
    [(25, {False, True}), (45, {False, True}), (80, {False})],
)
def test_a_quick_verdict_is_the_true_one(attenuation, expected):
    n, cutoff = 240, 0.7
    goal = Goal((Edge(0, cutoff, 0.76, 1),), 0.5**0.5, 10 ** (-attenuation / 20))
    verdicts = set()
    for p in range(40, 100, 4):
        guess = gl.frequency_scale(n, p) / cutoff
        passes = tuned_trial(goal, n, p, guess, adjusted_half_taps).passes
        if is_hopeless(goal, n, p, guess):
            assert not passes
            verdicts.add(False)
        elif quick := quick_trial(goal, n, p, guess, crowded_half_taps):
            assert quick.passes == passes
            verdicts.add(quick.passes)
    assert verdicts == expected


@pytest.mark.slow
def test_a_hopeless_request_compensates_no_large_filter(monkeypatch):
    compensated = []

    def counted(goal, n, p, guess, build):
        if build is not half_taps:
            compensated.append(n)
        return tuned_trial(goal, n, p, guess, build)

    monkeypatch.setattr(whole, "tuned_trial", counted)
    assert gl.design(0.3, stopband=0.28, attenuation_db=100, btype="highpass").cut
    assert not compensated
