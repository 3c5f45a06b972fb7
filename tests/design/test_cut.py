"""Cut filters and band types."""

import re

import matplotlib.pyplot as plt
import mpmath as mp
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import gracelib as gl
from gracelib._design.search import cut
from tests.benchmarks.kaiser import JOBS, shortest_kaiser
from tests.design.checking import assert_meets, gain, rebuilt

TYPES = ["lowpass", "highpass", "bandpass", "bandstop"]


def designed(job, **options):
    btype, cutoff, stopband, attenuation, fs = job
    options |= {"stopband": stopband, "attenuation_db": attenuation}
    return gl.design(cutoff, btype=btype, fs=fs, **options)


@pytest.mark.slow
@pytest.mark.parametrize("ripple", [None, 1e-12, 1e-6])
@pytest.mark.parametrize("job", JOBS, ids=str)
def test_ordinary_jobs(job, ripple):
    result = designed(job, ripple=ripple)
    assert_meets(result, job[3], ripple=ripple or 1e-12)
    if result.cut:
        assert np.abs(rebuilt(result) - result.taps).max() < 1e-12


@pytest.mark.parametrize(
    "job",
    [
        ("lowpass", 0.2, 0.26, 160, 2),  # beyond the reach of a square cut
        ("lowpass", 0.5, 2, 40, 25),  # the gain sags from the start
        ("highpass", 0.15, 0.05, 60, 2),
        ("bandpass", (0.3, 0.5), (0.2, 0.7), 100, 2),
        ("bandstop", (0.3, 0.6), (0.42, 0.45), 40, 2),
    ],
    ids=str,
)
def test_no_longer_than_a_kaiser_window_and_a_quarter(job):
    btype, cutoff, stopband, attenuation, fs = job
    edges = np.reshape([cutoff, stopband], (2, -1)) * 2 / fs
    rival = shortest_kaiser(btype, *edges, attenuation, 1e-6)
    assert len(designed(job, ripple=1e-6).taps) <= 1.25 * rival


@st.composite
def jobs(draw, btype):
    def between(low, high):
        return low + draw(st.floats(0, 1)) * (high - low)

    if btype in ("lowpass", "highpass"):
        cutoff = between(0.03, 0.95)
        stop = between(cutoff + 0.02, 1)
        return (
            (cutoff, min(stop, 1))
            if btype == "lowpass"
            else (1 - cutoff, max(1 - stop, 0))
        )
    low = between(0.04, 0.8)
    high = between(low + 0.06, 0.96)
    if btype == "bandpass":
        return (low, high), (between(0, low - 0.02), min(between(high + 0.02, 1), 1))
    first = between(low + 0.02, high - 0.03)
    return (low, high), (first, between(first, high - 0.02))


@pytest.mark.slow
@pytest.mark.parametrize("btype", TYPES)
@settings(max_examples=20)
@given(
    data=st.data(),
    attenuation=st.floats(15, 200),
    exponent=st.integers(-12, -2),
    level=st.sampled_from([3.0, 6.0, 0.1, 12.0]),
)
def test_every_type_meets_its_specification(btype, data, attenuation, exponent, level):
    job, ripple = (
        (btype, *data.draw(jobs(btype)), attenuation, 2),
        float(f"1e{exponent}"),
    )
    result = designed(job, ripple=ripple, cutoff_db=level)
    assert_meets(result, attenuation, 10 ** (-level / 20), ripple)
    if result.cut:
        assert np.abs(rebuilt(result) - result.taps).max() < 1e-12


@pytest.mark.parametrize(
    ("cutoff", "stopband", "attenuation", "is_cut"),
    [(0.2, 0.3, 60, True), (0.2, 0.22, 12, False), (0.1, 0.11, 14, False)],
)
def test_never_longer_than_the_whole_filter(cutoff, stopband, attenuation, is_cut):
    job = "lowpass", cutoff, stopband, attenuation, 2
    whole, either = designed(job), designed(job, ripple=1e-12)
    assert (whole.cut, either.cut) == (False, is_cut)
    assert len(either.taps) < len(whole.taps) if is_cut else either == whole


@pytest.mark.parametrize(
    "job",
    [
        ("lowpass", 1, 300, 60, 10_000),
        ("highpass", 0.2, 0.1, 60, 360),
        ("bandpass", (8, 12), (7, 14), 80, 4000),
        ("bandstop", (49, 51), (49.7, 50.2), 40, 2000),
    ],
    ids=str,
)
def test_a_long_filter_takes_its_shape_from_a_short_one(job, monkeypatch):
    search, searched = cut._search, []
    monkeypatch.setattr(
        cut, "_search", lambda g: searched.append(search(g)) or searched[-1]
    )
    result = designed(job, ripple=1e-6)
    assert_meets(result, job[3], ripple=1e-6)
    assert len(searched) == 1 and len(searched[0].cut.half) < result.delay / 2


def test_the_taps_are_samples_of_the_grace_function():
    d = gl.design(0.5, stopband=0.25, btype="highpass", fs=360, ripple=1e-6)
    assert d.n > 20_000
    for i in (1, 777, d.delay):
        x = mp.mpf(i) / d.m
        grace = mp.sin(2 * d.n * mp.asin(x)) / (2 * d.n * x) * (1 - x * x) ** d.p
        taper = mp.besseli(0, d.taper * mp.sqrt(1 - (mp.mpf(i) / d.delay) ** 2))
        exact = (-1) ** i * grace * taper / mp.besseli(0, d.taper)
        assert abs(d.taps[d.delay + i] / d.taps[d.delay] - exact) < 1e-15


@pytest.mark.parametrize(
    ("btype", "cutoff", "stopband"),
    [
        ("bandpass", (0.3, 0.5), (0.25, 0.55)),
        ("bandpass", (0.1, 0.8), (0.05, 0.9)),
        ("bandstop", np.array([0.3, 0.5]), (0.35, 0.45)),
        ("highpass", 0.04, 0.02),  # no whole filter is within reach
    ],
)
def test_default_transition_and_ripple(btype, cutoff, stopband):
    result = gl.design(cutoff, btype=btype)
    assert result.cut and result.stopband == pytest.approx(stopband)
    assert_meets(result, 60)


@pytest.mark.parametrize("ripple", [1e-12, 1e-4])
def test_a_band_pass_with_one_hump(ripple):
    result = gl.design(
        (0.29, 0.31), stopband=(0.1, 0.6), btype="bandpass", ripple=ripple
    )
    assert_meets(result, 60, ripple=ripple)
    assert gain(result, 0.3 + np.linspace(-1e-4, 1e-4, 2001)).max() <= 1 + ripple


@pytest.mark.parametrize("btype", TYPES)
@pytest.mark.parametrize("rolloff", [2, 60])
def test_rolloff(btype, rolloff):
    cutoff = (0.3, 0.6) if "band" in btype else 0.3
    result = gl.design(cutoff, rolloff_db=rolloff, btype=btype, ripple=1e-6)
    assert_meets(result, 60, ripple=1e-6)
    below, above = (gain(result, np.multiply(cutoff, 2**e)) for e in (-1e-6, 1e-6))
    slopes = np.abs(20 * np.log10(above / below)) / 2e-6
    assert slopes == pytest.approx(result.rolloff_db, rel=1e-5)
    assert slopes.min() >= rolloff


@pytest.mark.parametrize(
    ("btype", "edges", "stops"),
    [
        ("bandpass", (30, 110), [(30, 0), (110, 180)]),
        ("bandstop", (60, 80), [(60, 80)]),
    ],
)
def test_a_cut_design_says_so(btype, edges, stops):
    result = gl.design((50, 90), stopband=edges, btype=btype, fs=360)
    for text in repr(result), result._repr_html_():
        assert "Cut Grace filter" in text and "-3.01 dB at (50, 90)" in text
        assert "down from " + " and ".join(f"{a} to {b}" for a, b in stops) in text
    assert "degree" not in repr(gl.design(0.2, ripple=1e-6))
    assert result.response([50, 90]) == pytest.approx(0.5**0.5)
    assert hash(result) == hash(
        gl.design([50, 90], stopband=list(result.stopband), btype=btype, fs=360)
    )
    figure = result.plot()
    drawn = figure.axes[2].collections[1].get_segments()
    assert [tuple(line[:, 0]) for line in drawn] == stops
    plt.close(figure)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"cutoff": 40}, "takes a pair"),
        ({"cutoff": (1, 2, 3)}, "takes a pair"),
        ({"cutoff": (60, 40)}, r"must be \(low, high\)"),
        ({"cutoff": (40, 40)}, r"must be \(low, high\)"),
        ({"cutoff": (40, 180)}, "fs/2 = 180"),
        ({"stopband": 30}, "takes a pair"),
        ({"stopband": (45, 55)}, r"outside cutoff = \(40, 60\)"),
        ({"stopband": (30, 190)}, "fs/2 = 180"),
        ({"stopband": (30, 70), "btype": "bandstop"}, "inside cutoff"),
        ({"stopband": (55, 45), "btype": "bandstop"}, "inside cutoff"),
        ({"btype": "lowpass"}, "set btype"),
        ({"ripple": 1e-13}, "ripple must be at least"),
        ({"ripple": 0.1}, "ripple must be at most"),
    ],
)
def test_refusals(options, message):
    with pytest.raises((ValueError, TypeError), match=message):
        gl.design(**{"cutoff": (40, 60), "fs": 360, "btype": "bandpass"} | options)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("request_", "phrase", "relaxed"),
    [
        (
            {"cutoff": 40, "stopband": 40.001},
            "cutoff, to",
            lambda x: {"stopband": 40 + x},
        ),
        (
            {"cutoff": 40, "rolloff_db": 1e7},
            "rolloff_db to",
            lambda x: {"rolloff_db": x},
        ),
        ({"cutoff": 1e-4, "btype": "highpass"}, "at least", lambda x: {"cutoff": x}),
        (
            {"cutoff": (50, 50.001), "btype": "bandstop"},
            "at least",
            lambda x: {"cutoff": (50 - x, 50 + x)},
        ),
    ],
    ids=["stopband", "rolloff", "cutoff", "pair"],
)
def test_following_the_advice_works(request_, phrase, relaxed, monkeypatch):
    # The same arithmetic as at the true limit, in a hundredth of the time.
    monkeypatch.setattr(cut, "MAX_CUT_REACH", 1000)
    options = request_ | {"fs": 360}
    with pytest.raises(ValueError, match="within the limits") as refusal:
        gl.design(**options)
    number = float(re.search(rf"{phrase} ([\d.e+-]*\d)", str(refusal.value))[1])
    result = gl.design(**options | relaxed(number), ripple=1e-12)
    assert_meets(result, 60)
    assert len(result.taps) > 1000  # the advice gives away no more than it must
