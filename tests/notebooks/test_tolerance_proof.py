"""The certificates notebook's `meets_tolerance` proves what is so, and nothing else."""

import mpmath as mp
import numpy as np
import pytest
from scipy import optimize, signal

import gracelib as gl
from tests.notebooks.running import lifted
from tests.support import ROOT

meets_tolerance = lifted(ROOT / "notebooks/certificates.ipynb")["meets_tolerance"]
KAISER = signal.firwin(47, 45, window=("kaiser", 5.75), fs=360)
FILTERS = {
    "cut, and droops": gl.design(passband=30, stopband=60, fs=360).taps,
    "worst between grid points": KAISER,
    "overshoots": 1.004 * KAISER,
    "even length": signal.remez(40, [0, 30, 60, 180], [1, 0], fs=360),
    "not symmetric": np.convolve(KAISER, [0.9, 0.1]),
    "float32": KAISER.astype(np.float32),
    "q15": np.round(KAISER * 2**15) / 2**15,
}


def largest(function, low, high):
    """Find a maximum on a grid, and then refine it."""
    grid = np.linspace(low, high, 4001)
    best = np.argmax(function(grid))
    around = grid[max(best - 1, 0)], grid[min(best + 1, 4000)]
    found = optimize.minimize_scalar(lambda f: -function([f])[0], bounds=around)
    return max(-found.fun, function(grid)[best])


@pytest.mark.parametrize("name", FILTERS)
def test_the_verdict_turns_where_the_filter_meets_its_limits(name):
    taps = FILTERS[name]

    def level(f):
        gain = signal.freqz(taps.astype(float), worN=np.array(f), fs=360)[1]
        return 20 * np.log10(np.abs(gain) + 1e-300)

    droop = largest(lambda f: np.abs(level(f)), 0, 30)
    attenuation = -largest(level, 60, 180)
    assert meets_tolerance(taps, 30, 60, droop + 1e-6, attenuation - 1e-6, 360)
    assert not meets_tolerance(taps, 30, 60, droop - 1e-6, attenuation - 1e-6, 360)
    assert not meets_tolerance(taps, 30, 60, droop + 1e-6, attenuation + 1e-6, 360)


def test_it_rounds_to_the_safe_side():
    # The gain of these taps is cos²(πf/2), so the limits that they meet are known.
    taps = [0.25, 0.5, 0.25]
    for edge in np.arange(1, 100) / 100:
        loss = -40 * mp.log10(mp.cospi(edge / 2))
        under, over = np.nextafter(float(loss), [0, np.inf])
        assert not meets_tolerance(taps, edge, 1, under, 1)
        assert not meets_tolerance(taps, 0, edge, 1, over)
        assert meets_tolerance(taps, edge, 1, over + 1e-9, 1)
        assert meets_tolerance(taps, 0, edge, 1, under - 1e-9)


@pytest.mark.parametrize(
    "job", [(60, 30, 0.1, 60), (30, 200, 0.1, 60), (30, 60, 0.1, -60), (30, 60, 0, 60)]
)
def test_a_senseless_job_is_refused(job):
    with pytest.raises(ValueError, match="need"):
        meets_tolerance(KAISER, *job, fs=360)


@pytest.mark.parametrize("tap", [np.nan, np.inf, 1j])
def test_a_tap_that_is_no_real_number_gets_no_verdict(tap):
    with pytest.raises((TypeError, ValueError)):
        meets_tolerance([0.5, tap, 0.5], 0.1, 0.9, 1, 10)
