import warnings

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import gracelib as gl
from gracelib._filter.compensation import compensate
from gracelib._filter.orthogonal import even_basis
from gracelib._filter.taps import half_taps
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


def test_the_second_pass_makes_up_for_a_basis_that_is_not_quite_orthogonal():
    # A true basis is so good that the second pass moves only the last bit. With this
    # one, a single pass would be wrong by 1e-9.
    basis, root_weights = even_basis(15, 10)
    skewed = basis + 1e-7 * np.roll(basis, 1, axis=0)
    half = compensate(half_taps(15, 10, 0), skewed, root_weights)
    expected = np.array(ref.adjusted_taps(15, 10, 0), dtype=float)
    assert half == pytest.approx(expected, abs=1e-14)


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
    assert gl.frequency_response(taps, f, fs=2) == pytest.approx(
        [float(ref.response(half, v)) for v in f], abs=1e-13
    )


@pytest.mark.parametrize("taps", [[], [1, 1], [1, 2, 3], [[1, 2, 1]], 1.0])
def test_response_needs_odd_symmetric_taps(taps):
    with pytest.raises(ValueError, match="taps must be"):
        gl.frequency_response(taps, 0.5)


@pytest.mark.parametrize(
    ("call", "category"),
    [
        (lambda: gl.grace_filter(3, 10, 5), gl.AliasingWarning),
        (lambda: gl.adjusted_grace_filter(3, 10, 9), gl.AliasingWarning),
        (
            lambda: gl.adjusted_grace_filter(80, 70, 10, method="svd"),
            gl.AccuracyWarning,
        ),
        (lambda: gl.frequency_response([1], 60), UserWarning),
    ],
)
def test_a_warning_points_at_the_users_line(call, category):
    with pytest.warns(category) as caught:
        call()
    assert [(w.category, w.filename) for w in caught] == [(category, __file__)]
