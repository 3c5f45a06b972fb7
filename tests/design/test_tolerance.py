"""`design(passband=...)`, measured with SciPy."""

import re

import numpy as np
import pytest
from numpy.polynomial import Chebyshev
from scipy import signal

import gracelib as gl
from gracelib._design.bands import BAND_TYPES
from gracelib._design.search import cut
from gracelib._design.search.goal import Goal
from gracelib._filter.measure import Edge, flip, gain_at
from tests.benchmarks.diagrams import DIAGRAMS, kaiserord_taps, random_diagram
from tests.design.checking import assert_meets, gain, rebuilt, taps_of


def designed_and_checked(passband, droop_db=0.1, attenuation_db=60, **options):
    """Design, and hold the taps to the request and to the result's own figures."""
    result = gl.design(
        passband=passband, droop_db=droop_db, attenuation_db=attenuation_db, **options
    )
    ends = np.atleast_1d(passband)
    bands = {
        "lowpass": [(0, ends[0])],
        "highpass": [(ends[0], result.fs / 2)],
        "bandpass": [(ends[0], ends[-1])],
        "bandstop": [(0, ends[0]), (ends[-1], result.fs / 2)],
    }[result.btype]
    f, h = signal.freqz(result.taps, worN=64 * len(result.taps), fs=result.fs)
    for low, high in bands:
        passed = np.append(abs(h[(f >= low) & (f <= high)]), gain(result, [low, high]))
        assert np.abs(20 * np.log10(passed)).max() <= abs(droop_db)

    if "stopband" in options:
        assert np.array_equal(result.stopband, options["stopband"])
    outwards = np.sign(np.subtract(result.stopband, passband))
    assert (outwards * np.subtract(result.cutoff, passband) >= 0).all()
    assert result.cutoff_db == pytest.approx(-abs(droop_db), abs=1e-7)
    level = 10 ** (result.cutoff_db / 20)
    assert_meets(result, attenuation_db, level, options.get("ripple", 1e-12))
    if result.cut:
        assert np.abs(rebuilt(result) - result.taps).max() < 1e-12
    return result


@pytest.mark.parametrize("diagram", DIAGRAMS[2::2], ids=lambda d: str(d["passband"]))
def test_about_as_short_as_kaisers_formula(diagram):
    result = designed_and_checked(**diagram, ripple=1e-3)
    assert len(result.taps) <= 1.15 * kaiserord_taps(diagram)


@pytest.mark.slow
@pytest.mark.parametrize("btype", BAND_TYPES)
def test_random_diagrams(btype):
    rng = np.random.default_rng(list(BAND_TYPES).index(btype))
    for ripple in 1e-12, 1e-5, 1e-2:
        diagram = random_diagram(rng, btype)
        diagram["attenuation_db"] *= rng.uniform(0.3, 1.5)
        diagram["droop_db"] *= 10 ** rng.uniform(-3, 0.5)
        designed_and_checked(**diagram, ripple=ripple)


def test_the_defaults():
    result = gl.design(passband=0.2)
    assert result.cut and result.cutoff == 0.2
    assert result.stopband == pytest.approx(0.3)
    assert_meets(result, 60, 10 ** (-0.1 / 20))
    assert result == gl.design(passband=0.2, droop_db=-0.1, ripple=1e-12)


@pytest.mark.parametrize("droop_db", [0.0001, 0.01, 20])
def test_the_droop_limits_a_generous_ripple(droop_db):
    designed_and_checked(0.3, droop_db, 25, stopband=0.45, ripple=1e-2)


@pytest.mark.parametrize("flipped", [False, True])
@pytest.mark.parametrize(("depth", "passes"), [(0.0099, True), (0.0101, False)])
def test_a_dip_before_the_cutoff_counts(depth, passes, flipped):
    # The gain is 1 at 0, least at 1/3, and back to 1 at 2/3.
    half = taps_of(1 - depth / 2 * (1 - Chebyshev.basis(3)))
    edge = Edge(0, 0.6, 0.9, 1, -np.inf, flipped)
    goal = Goal((edge,), gain_at(half, 0.6), 10, ripple=0.1, tolerance=0.01)
    assert goal.check(flip(half) if flipped else half)[1] == passes


@pytest.mark.parametrize(
    ("btype", "passband", "stopband"),
    [
        ("lowpass", 1e-9, 0.2),
        ("highpass", 1 - 1e-9, 0.8),
        ("bandpass", (0.4, 0.4 + 1e-9), (0.2, 0.6)),
        ("bandpass", (0.4, 0.4001), (0.2, 0.95)),
        ("bandpass", (0.6, 0.6001), (0, 0.8)),
        ("bandstop", (1e-6, 1 - 1e-6), (0.2, 0.8)),
    ],
)
def test_a_narrow_pass_band_costs_no_more_than_a_window(btype, passband, stopband):
    result = designed_and_checked(passband, stopband=stopband, btype=btype)
    window = signal.get_window(("kaiser", 8.3), 29, fftbins=False)
    f, h = signal.freqz(window / window.sum(), fs=2)
    assert abs(h[f >= 0.2]).max() < 1e-3
    assert len(result.taps) <= len(window) + 4


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"cutoff": 40}, "cutoff or passband, not both"),
        ({"cutoff_db": 1}, "with passband, give droop_db"),
        ({"rolloff_db": 20}, "with passband, give stopband"),
        ({"passband": None, "cutoff": 40, "droop_db": 1}, "give cutoff_db"),
        ({"passband": None}, "a cutoff or a passband"),
        ({"passband": 0}, "passband must lie between 0 and fs/2 = 180"),
        ({"passband": "30"}, "passband must be a real number"),
        ({"passband": (30, 40)}, "one number as passband"),
        ({"passband": (40, 30), "btype": "bandpass"}, r"passband must be \(low"),
        ({"stopband": 30}, "stopband above passband = 30"),
        ({"stopband": 60, "btype": "highpass"}, "stopband below passband = 30"),
        ({"droop_db": 0}, "droop_db must be 0.0001 to 20"),
        ({"droop_db": 30}, "droop_db must be 0.0001 to 20"),
        ({"droop_db": 6, "attenuation_db": 5}, "above the 6 dB of droop_db"),
        ({"stopband": 30.0001}, "move stopband further from passband"),
    ],
)
def test_refusals(options, message):
    with pytest.raises((ValueError, TypeError), match=message):
        gl.design(**{"passband": 30, "fs": 360} | options)


@pytest.mark.parametrize("passband", [1e-5, 40])
def test_following_the_advice_works(passband, monkeypatch):
    monkeypatch.setattr(cut, "MAX_CUT_REACH", 300)
    with pytest.raises(ValueError, match="meets this; move stopband") as refusal:
        gl.design(passband=passband, stopband=passband + 1e-5, fs=360)
    width = float(re.search(r"to (\S+) away", str(refusal.value))[1])
    designed_and_checked(passband, stopband=passband + width, fs=360)
