import copy
import dataclasses
import pickle

import matplotlib.pyplot as plt
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import signal

import gracelib as gl
from gracelib._design.search.goal import Goal
from gracelib._design.search.whole_trial import tuned_trial
from gracelib._filter.compensation import adjusted_half_taps
from gracelib._filter.measure import Edge
from tests.design.checking import assert_meets, gain


@pytest.mark.parametrize(
    ("cutoff", "stopband", "attenuation", "most"),
    [(0.2, 0.3, 60, 105), (0.1, 0.15, 80, 299), (0.4, 0.55, 60, 79)],
)
def test_lengths(cutoff, stopband, attenuation, most):
    result = gl.design(cutoff, stopband=stopband, attenuation_db=attenuation)
    assert len(result.taps) <= most
    assert_meets(result, attenuation)


@pytest.mark.slow
@given(st.floats(0.03, 0.75), st.floats(0.3, 1), st.floats(10, 120), st.booleans())
def test_every_design_meets_its_specification(cutoff, width, attenuation, high):
    stopband = cutoff + width * min(2 * cutoff, 1 - cutoff)
    if high:
        cutoff, stopband = 1 - cutoff, 1 - stopband
    btype = "highpass" if high else "lowpass"
    assert_meets(
        gl.design(cutoff, stopband=stopband, attenuation_db=attenuation, btype=btype),
        attenuation,
    )


@pytest.mark.parametrize(
    "spec",
    [(0.2, 0.3, 60), (0.3, 0.6, 45), (0.05, 0.2, 70), (0.717, 0.99, 34)],
    ids=str,
)
def test_no_shorter_filter_exists(spec):
    cutoff, stopband, attenuation = spec
    result = gl.design(cutoff, stopband=stopband, attenuation_db=attenuation)
    goal = Goal((Edge(0, cutoff, stopband, 1),), 0.5**0.5, 10 ** (-attenuation / 20))
    trials = (
        tuned_trial(goal, n, p, 0.6 * n / cutoff, adjusted_half_taps)
        for n in range(1, result.n + 4)
        for p in range(n)
    )
    assert len(result.taps) == min(2 * len(t.half) - 1 for t in trials if t.passes)


@pytest.mark.parametrize(("stopband", "attenuation"), [(0.015, 60), (0.02, 240)])
def test_long_and_deep_designs(stopband, attenuation):
    result = gl.design(0.01, stopband=stopband, attenuation_db=attenuation)
    assert len(result.taps) > 2001
    assert_meets(result, attenuation)


@pytest.mark.parametrize(
    ("btype", "cutoff"), [("lowpass", 0.2), ("highpass", 0.6), ("lowpass", 0.8)]
)
def test_rolloff(btype, cutoff):
    result = gl.design(cutoff, rolloff_db=30, attenuation_db=50, btype=btype)
    assert_meets(result, 50)
    below, above = gain(result, cutoff * 2.0 ** np.array([-1e-5, 1e-5]))
    assert abs(20 * np.log10(above / below)) / 2e-5 == pytest.approx(
        result.rolloff_db, rel=1e-6
    )
    assert result.rolloff_db >= 30


@pytest.mark.parametrize(
    ("cutoff", "btype", "stopband"),
    [(0.2, "lowpass", 0.3), (0.8, "lowpass", 0.9), (0.7, "highpass", 0.55)],
)
def test_default_transition(cutoff, btype, stopband):
    result = gl.design(cutoff, btype=btype)
    assert result.stopband == pytest.approx(stopband)
    assert_meets(result, 60)


@pytest.mark.parametrize("level", [-6.020599913279624, 6.020599913279624, -0.1, -20])
def test_other_cutoff_levels(level):
    assert_meets(
        gl.design(0.2, stopband=0.35, cutoff_db=level), 60, 10 ** (-abs(level) / 20)
    )


def test_units():
    assert (gl.design(45, fs=1000).taps == gl.design(0.09).taps).all()


@pytest.mark.parametrize("btype", ["lowpass", "highpass"])
def test_parameters_rebuild_the_taps(btype):
    result = gl.design(0.45, btype=btype)
    taps = gl.adjusted_grace_filter(result.m, result.n, result.p, trim=True)
    if btype == "highpass":
        taps *= (-1.0) ** (np.arange(len(taps)) - result.delay)
    assert (taps == result.taps).all()


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"cutoff": 180}, "fs/2 = 180, got 180"),
        ({"cutoff": 0}, "got 0"),
        ({"stopband": 40}, "above cutoff = 40 .* got 40"),
        ({"stopband": 30}, "above cutoff = 40 .* got 30"),
        ({"stopband": 181}, "fs/2 = 180, got 181"),
        ({"stopband": 60, "btype": "highpass"}, "below cutoff = 40 .* got 60"),
        ({"stopband": 60, "rolloff_db": 20}, "not both"),
        ({"attenuation_db": 400}, "float64.*lower it"),
        ({"attenuation_db": -60}, "positive"),
        ({"cutoff_db": 0}, "cutoff_db"),
        ({"stopband": 40.001}, "move stopband further"),
        ({"rolloff_db": 1e6}, "lower rolloff_db"),
        ({"cutoff": 1e-7}, "decimate"),
        ({"cutoff": 1e-320}, "decimate"),
        ({"cutoff": 1e-20, "btype": "highpass"}, "keep each cutoff at least"),
    ],
)
def test_refusals(options, message):
    with pytest.raises(ValueError, match=message):
        gl.design(**{"cutoff": 40, "fs": 360} | options)


def test_a_design_is_frozen_and_readable():
    result = gl.design(40, stopband=60, fs=360)
    with pytest.raises(dataclasses.FrozenInstanceError):
        result.n = 3
    with pytest.raises(ValueError, match="read-only"):
        result.taps[0] = 1
    assert {result} == {gl.design(40, stopband=60, fs=360)}
    for text in repr(result), result._repr_html_():
        assert f"{len(result.taps)}, a delay of {result.delay}" in text
        assert "-3.01 dB at 40" in text
    figure = result.plot()
    assert (figure.axes[0].lines[0].get_ydata() == result.taps).all()
    plt.close(figure)


@pytest.mark.parametrize(
    "duplicate",
    [
        copy.copy,
        copy.deepcopy,
        dataclasses.replace,
        lambda d: pickle.loads(pickle.dumps(d)),
    ],
)
def test_a_copy_is_read_only_too(duplicate):
    for result in gl.design(0.3), gl.design((0.3, 0.6), btype="bandstop"):
        twin = duplicate(result)
        assert twin == result and (twin.taps == result.taps).all()
        assert not twin.taps.flags.writeable


def test_the_taps_suit_scipy():
    result, x = gl.design(0.3), np.random.default_rng(0).normal(size=900)
    late = signal.lfilter(result.taps, 1, x)[result.delay :]
    assert late == pytest.approx(
        result.apply(x, mode="constant")[: -result.delay], abs=1e-13
    )
    assert signal.filtfilt(result.taps, 1, x).shape == x.shape
    assert signal.resample_poly(x, 1, 2, window=result.taps).shape == (450,)
