import warnings

import mpmath as mp
import numpy as np
import pytest
from flint import arb, arb_poly, ctx, fmpq_mat
from hypothesis import given
from hypothesis import strategies as st
from scipy import signal

import gracelib as gl
from gracelib import peers
from gracelib._certify import is_positive, slope_series
from tests import references as ref


@st.composite
def filters(draw):
    n = draw(st.integers(1, 60))
    return n + draw(st.floats(1e-9, 150)), n, draw(st.integers(0, n - 1))


def right_half(taps):
    return taps[len(taps) // 2 : -1]


@pytest.mark.parametrize(
    "case",
    [
        (15, 10, 5),
        (50, 30, 0),
        (50, 49, 0),
        (200, 120, 20),
        (200, 199, 0),
        (77.3, 60, 1),
        (np.nextafter(20, 21), 19, 0),
        (19 + 1e-13, 19, 0),
        (1000, 150, 0),
        (2500, 40, 3),
    ],
    ids=str,
)
def test_adjusted_taps_solve_eq_8_11(case):
    case = (float(case[0]), *case[1:])
    expected = np.array(ref.adjusted_taps(*case), dtype=float)
    assert right_half(gl.adjusted_grace_filter(*case)) == pytest.approx(
        expected, abs=1e-14
    )


def test_a_large_filter_against_full_orthogonalisation():
    m, n, p = 4000, 600, 2
    x, both = np.arange(m) / m, np.where(np.arange(m), 2, 1)
    taps = both * right_half(gl.grace_filter(m, n, p))
    root = np.sqrt(both) * (1 - x**2) ** 0.25
    basis = np.zeros((n - p, len(x)))
    basis[0] = root / np.linalg.norm(root)
    for k in range(1, n - p):
        vector = x**2 * basis[k - 1]
        for _ in range(2):
            vector -= basis[:k] @ vector @ basis[:k]
        basis[k] = vector / np.linalg.norm(vector)
    expected = taps + root * (basis @ (((x == 0) - taps) / root) @ basis)
    assert both * right_half(gl.adjusted_grace_filter(m, n, p)) == pytest.approx(
        expected, abs=1e-12
    )


@given(filters())
def test_invariants(case):
    m, n, p = case
    for taps in gl.grace_filter(*case), gl.adjusted_grace_filter(*case):
        assert len(taps) == 2 * np.ceil(m) + 1
        assert taps[0] == 0
        assert (taps == taps[::-1]).all()
        assert taps.sum() == pytest.approx(1, abs=1e-14)
    x = np.clip((np.arange(len(taps)) - len(taps) // 2) / m, -1, 1)
    assert all(abs(taps @ x ** (2 * k)) < 1e-14 for k in range(1, n - p))


@pytest.mark.parametrize("method", ["stable", "svd"])
def test_nothing_to_adjust(method):
    assert (
        gl.adjusted_grace_filter(15, 10, 9, method=method) == gl.grace_filter(15, 10, 9)
    ).all()


@pytest.mark.parametrize("m", [5, 4, 4.5])
def test_too_few_taps_cites_eq_8_13(m):
    with pytest.raises(ValueError, match=r"Eq\. 8\.13"):
        gl.adjusted_grace_filter(m, 10, 5)


@given(filters(), st.sampled_from([0, 1e-15, 1e-6, 2]))
def test_svd_warns_exactly_when_it_is_wrong(case, delta):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        taps = gl.adjusted_grace_filter(*case, method="svd", delta=delta)
    error = np.abs(taps - gl.adjusted_grace_filter(*case)).max()
    assert [w.category for w in caught] == [gl.AccuracyWarning] * bool(error > 1e-12)


@pytest.mark.parametrize("build", [gl.grace_filter, gl.adjusted_grace_filter])
def test_aliasing_is_announced(build):
    with pytest.warns(gl.AliasingWarning, match="raise m or lower n"):
        build(10, 20, 15)
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        build(13, 20, 15)


def test_long_filters_stay_accurate():
    half = ref.filter_taps(5000, 1000, 3)
    taps, f = (
        gl.grace_filter(5000, 1000, 3),
        [0, 1e-7, 0.05, 0.127, 0.6, 1, 2.05, -0.05],
    )
    assert right_half(taps) == pytest.approx(np.array(half, dtype=float), abs=1e-16)
    assert gl.frequency_response(taps, f) == pytest.approx(
        [float(ref.response(half, v)) for v in f], abs=1e-13
    )


@pytest.mark.parametrize("taps", [[], [1, 1], [1, 2, 3], [[1, 2, 1]], 1.0])
def test_response_needs_odd_symmetric_taps(taps):
    with pytest.raises(ValueError, match="taps must be"):
        gl.frequency_response(taps, 0.5)


def test_the_certifier_sees_a_dip_that_a_grid_misses():
    with ctx.workprec(200):
        touch = arb_poly([-arb(1) / 3, 1]) ** 2
        assert is_positive(touch + 1e-6)
        assert not is_positive(touch - 1e-6)
        with pytest.raises(ArithmeticError, match="could not be decided"):
            is_positive(touch)
        with pytest.raises(ArithmeticError):
            is_positive(arb_poly([arb(1, 2)]))


def test_the_certified_series_encloses_the_true_slope():
    n, p, reach = 7, 2, 20
    with ctx.workprec(200):
        series = slope_series(n, p, arb(reach))
        for y in (0.25, 1):
            omega = reach * mp.sqrt(y)
            true = -(4**p) * omega * ref.transform_at(omega, n, p)[1] / y ** (n - p)
            assert series(arb(y)).contains(arb(true))
        assert not is_positive(series)  # this reach runs into the stop band
        assert is_positive(slope_series(n, p, arb(2 * n)))


def test_certificates_agree_with_a_grid_where_ripple_is_large():
    assert all(gl.certify_sweep(12).values())
    assert gl.certify_filter(15, 10, 9, adjusted=False)
    for n in range(2, 12):
        taps = gl.grace_filter(15, n, 0)
        h = gl.frequency_response(taps, np.linspace(0, taps @ taps, 2000))
        assert gl.certify_filter(15, n, 0, adjusted=False) == (np.diff(h) < 0).all()


def test_flatness_takes_the_sign_of_the_deficit():
    with mp.workdps(400):
        half = ref.adjusted_taps(63, 62, 25)
        deficit = 1 - ref.response(
            half, (2 * mp.fsum(c * c for c in half) - half[0] ** 2) * 0.01
        )
    assert deficit < 0
    assert gl.adjusted_flatness(0.01, 63, 62, 25) == pytest.approx(
        -float(mp.root(-deficit, 74)), rel=1e-9
    )


def test_herrmann():
    assert 32 * peers.herrmann_filter(3, 2) == pytest.approx(
        [-1, 0, 9, 16, 9, 0, -1], abs=1e-14
    )
    s = mp.sinpi(0.1) ** 2
    tail = mp.fsum(mp.binomial(800, j) * s**j * (1 - s) ** (800 - j) for j in range(80))
    assert gl.frequency_response(peers.herrmann_filter(800, 80), 0.2) == pytest.approx(
        float(tail), abs=1e-13
    )


def test_savitzky_golay():
    assert peers.savitzky_golay_filter(5, 4) == pytest.approx(
        signal.savgol_coeffs(11, 4), abs=1e-12
    )


@pytest.mark.parametrize(("size", "degree"), [(100, 8), (40, 60), (30, 60)])
def test_savitzky_golay_at_size(size, degree):
    powers = fmpq_mat(
        [[i**k for k in range(0, degree + 1, 2)] for i in range(-size, size + 1)]
    )
    exact = (powers.transpose() * powers).solve(powers.transpose()).tolist()[0]
    assert peers.savitzky_golay_filter(size, degree) == pytest.approx(
        [int(v.p) / int(v.q) for v in exact], abs=1e-14
    )


@pytest.mark.parametrize("degree", [2, 4])
def test_modified_sinc_has_its_published_bandwidth(degree):
    cutoff = 2 * (0.74548 + 0.24943 * degree) / 51
    assert gl.frequency_response(
        peers.modified_sinc_filter(50, degree), cutoff
    ) ** 2 == pytest.approx(0.5, abs=0.01)
