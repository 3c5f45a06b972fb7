"""The measuring behind every guarantee, on responses whose figures are known."""

import numpy as np
import pytest
from numpy.polynomial import Chebyshev
from scipy import optimize

import gracelib as gl
from gracelib._design.search.goal import Goal
from gracelib._filter.measure import (
    Edge,
    flip,
    largest_rise,
    measure,
    peak_gain,
    sampled_response,
)
from tests.design.checking import taps_of

X = Chebyshev([0, 1])  # cos(pi f)


def place(x):
    return np.arccos(x) / np.pi


def test_peaks_are_refined_and_not_only_sampled():
    taps = gl.grace_filter(60, 12, 2, trim=True)
    f, h = sampled_response(taps[59:])
    near = f[h.argmin()]
    true = -optimize.minimize_scalar(
        lambda v: gl.frequency_response(taps, v),
        bounds=(near - f[1], near + f[1]),
        options={"xatol": 1e-12},
    ).fun
    assert true > -h.min() * (1 + 1e-6)
    for band in (near - 0.005, 1), (near - 0.9 * f[1], near + 0.9 * f[1]):
        assert peak_gain(taps[59:], f, h, *band) == pytest.approx(true, rel=1e-10)


@pytest.mark.parametrize(
    ("start", "stop", "at"), [(0.3001, 0.6, 0.3001), (0.4, 0.7001, 0.7001), (0.6, 1, 1)]
)
def test_a_band_is_measured_to_both_ends_and_no_further(start, stop, at):
    half = taps_of(X)
    found = peak_gain(half, *sampled_response(half), start, stop)
    assert found == pytest.approx(abs(np.cos(np.pi * at)), abs=1e-14)


def test_a_sidelobe_that_the_grid_ranks_second_is_refined_too():
    half = np.zeros(61)
    half[[0, 1, 60]] = (
        1e-3,
        1e-6,
        0.5,
    )  # the peaks fall slowly, and only some on the grid
    f, h = sampled_response(half)
    true = 1.001 + 2e-6 * np.cos(np.pi / 30)
    assert peak_gain(half, f, h, 0.03) == pytest.approx(true, abs=1e-11)


@pytest.mark.parametrize("offset", np.linspace(0, 1, 9))
@pytest.mark.parametrize("width", [0.1, 0.5, 1, 1.3, 1.5, 2, 2.5, 6])
def test_a_rise_between_samples_is_all_but_counted(width, offset):
    x = np.arange(-15, 16) + offset
    true = 4 * width**3
    assert 5 / 6 * true <= largest_rise(3 * width**2 * x - x**3) <= true + 3


def test_the_grid_has_sixteen_points_to_a_sidelobe():
    assert sampled_response(np.ones(128))[0][1] <= 1 / 128 / 16


def bumped(x, height):
    """Fall with f, but for a climb of exactly `height` round cos(pi f) = x."""
    width = 0.02
    return taps_of(height / (4 * width**3) * ((X - x) ** 3 - 3 * width**2 * (X - x)))


@pytest.mark.parametrize("flipped", [False, True])
@pytest.mark.parametrize(("x", "seen"), [(0.97, 1), (0.7, 1), (0.53, 1), (0.45, 0)])
def test_a_rise_counts_all_the_way_to_the_cutoff(x, seen, flipped):
    half = flip(bumped(x, 1e-6)) if flipped else bumped(x, 1e-6)
    (found,) = measure(half, [Edge(0, place(0.5), 0.9, 1, 0, flipped)], 0.1)
    assert found.rise == pytest.approx(seen * 1e-6, abs=3e-8)


def test_a_summit_just_off_the_middle_counts():
    middle, offset = 0.4, 1e-5  # far less than a step of the grid
    top = np.cos(np.pi * (middle + offset))
    (found,) = measure(taps_of(1 - (X - top) ** 2), [Edge(middle, 0.6, 0.9, 1)], 0.1)
    exact = (np.cos(np.pi * middle) - top) ** 2
    assert found.rise == pytest.approx(exact, rel=1e-5, abs=0)


def test_each_inequality_of_a_goal():
    half, cutoff = taps_of((1 + X) / 2), 0.5
    edge, level = Edge(0, cutoff, place(-0.8), 1, np.pi * 0.9999), 0.1
    goal = Goal((edge,), 0.5, level * (1 + 2e-9))
    assert goal.check(half)[1]
    for stricter in (
        goal._replace(stop_gain=level),
        goal._replace(cutoff_gain=0.5 + 2e-10),
        goal._replace(cutoff_gain=0.5 - 2e-10),
        goal._replace(edges=(edge._replace(steepness=np.pi * 1.0001),)),
        goal._replace(edges=(edge, edge._replace(stop=0.7))),
    ):
        assert not stricter.check(half)[1]


@pytest.mark.parametrize(
    ("ripple", "rise", "passes"),
    [
        (1e-12, 4e-13, True),
        (1e-12, 6e-13, False),
        (1e-6, 7e-7, True),
        (1e-6, 9e-7, False),
    ],
)
def test_a_goal_leaves_a_margin_on_the_ripple(ripple, rise, passes):
    half = bumped(0.7, rise)
    level = gl.frequency_response(np.append(half[:0:-1], half), 0.4)
    assert (
        Goal((Edge(0, 0.4, 0.9, 1, -np.inf),), level, 10, ripple).check(half)[1]
        == passes
    )


def test_an_open_stop_band_starts_where_its_level_is_reached():
    half = taps_of((1 + X) / 2)
    (found,) = measure(half, [Edge(0, 0.5, None, 1)], 0.1)
    assert found.stop == pytest.approx(place(-0.8), abs=1e-6) and found.peak < 0.1
    (found,) = measure(half, [Edge(0, 0.5, None, 0.7)], 0.1)
    assert (found.stop, found.peak > 0.2) == (0.7, True)


def test_a_rise_in_the_last_step_before_the_cutoff_counts():
    bottom, cutoff = 0.5, 0.5 + 0.9 / 1024
    half = taps_of(X**2)  # falls to 0 at the bottom, and climbs from there
    (found,) = measure(half, [Edge(0, cutoff, 0.9, 1)], 0.1)
    assert np.sin(np.pi * (cutoff - bottom)) ** 2 <= found.rise < 1e-5


def test_a_band_narrower_than_the_grid_takes_its_higher_end():
    half = taps_of(X)
    for band in (1e-5, 2e-5), (1 - 2e-5, 1 - 1e-5):
        found = peak_gain(half, *sampled_response(half), *band)
        assert found == pytest.approx(np.cos(np.pi * 1e-5), abs=1e-14)


def test_a_deep_stop_band_leaves_room_for_rounding():
    half, edges = taps_of((1 + X) / 2), (Edge(0, 0.5, place(2e-12 - 1), 1),)
    assert Goal(edges, 0.5, 1.006e-12).check(half)[1]
    assert not Goal(edges, 0.5, 1.002e-12).check(half)[1]
