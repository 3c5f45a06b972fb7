from fractions import Fraction
from functools import partial
from math import factorial

import mpmath as mp
import numpy as np
import pytest

import gracelib as gl
from tests import references as ref
from tests.paper.helpers import same

chebyt, chebyu = (partial(f, zeroprec=300) for f in (mp.chebyt, mp.chebyu))
ORDERS = [1, 2, 3, 8, 25]
POINTS = [-0.9375, -0.3, 0.001, 0.5, 0.77, 1]


def is_the_polynomial(form):
    """Compare with exact coefficients from FLINT's Chebyshev polynomials."""

    def exact(x, n):
        return mp.fsum(c * x ** (2 * i) for i, c in enumerate(ref.coefficients(n))) / n

    return all(
        same(form(x, n), exact(x, n), 1e-25)
        for n in ORDERS
        for x in map(mp.mpf, POINTS)
    )


def test_eq_1_1():
    assert is_the_polynomial(
        lambda x, n: (
            (-1) ** n * (chebyt(2 * n + 1, x) - chebyt(2 * n - 1, x)) / (4 * n * x)
        )
    )


def test_eq_1_2():
    assert is_the_polynomial(
        lambda x, n: (-1) ** n * (1 - x**2) * -chebyu(2 * n - 1, x) / (2 * n * x)
    )


def test_eq_1_3():
    def recurrence(x, n):
        u, v = 1, 0
        for _ in range(n):
            u = 2 * v * x**2 - u
            v = 2 * u - v
        return (-1) ** n * (1 - x**2) * v / (2 * n)

    assert is_the_polynomial(recurrence)


def test_eq_1_4():
    assert is_the_polynomial(
        lambda x, n: (
            (-1) ** n * -mp.sin(2 * n * mp.acos(x)) * mp.sqrt(1 - x**2) / (2 * n * x)
        )
    )


@pytest.mark.parametrize("n", ORDERS)
def test_eq_1_5(n):
    for i in range(1, n + 1):
        root = mp.sin(mp.pi / 2 * i / n)
        assert same(
            mp.fsum(c * root ** (2 * j) for j, c in enumerate(ref.coefficients(n))),
            0,
            1e-25,
        )


def test_eq_1_6():
    def product(x, n):
        roots = [mp.sin(mp.pi / 2 * i / n) for i in range(1, n + 1)]
        return mp.fprod(4 * (root**2 - x**2) for root in roots) / (4 * n)

    assert is_the_polynomial(product)


def printed_coefficient(n, i):
    top = (-4) ** i * (2 * n**2 + i) * factorial(n + i - 1)
    return Fraction(top, 2 * factorial(2 * i + 1) * factorial(n - i))


def test_eq_1_7():
    assert is_the_polynomial(
        lambda x, n: (
            sum(int(printed_coefficient(n, i)) * x ** (2 * i) for i in range(n + 1)) / n
        )
    )


@pytest.mark.parametrize("n", [*ORDERS, 200])
def test_eq_1_8(n):
    assert [printed_coefficient(n, i) for i in range(n + 1)] == ref.coefficients(n)


@pytest.mark.parametrize("n", [*ORDERS, 200])
def test_eq_1_9(n):
    G = ref.coefficients(n)
    assert G[0] == n
    for i in range(1, n + 1):
        ratio = Fraction(
            2 * (n**2 - (i - 1) ** 2) * (2 * n**2 + i),
            i * (2 * i + 1) * (2 * n**2 + i - 1),
        )
        assert G[i] == -G[i - 1] * ratio


def test_eq_1_10():
    def G(n, i):
        return ref.coefficients(n)[i] if n and i <= n else 0

    for n in range(2, 40):
        assert G(n, 0) == n
        for i in range(1, n + 1):
            assert G(n, i) == 2 * G(n - 1, i) - 4 * G(n - 1, i - 1) - G(n - 2, i)


@pytest.mark.parametrize("n", ORDERS)
def test_eq_1_11(n):
    curvature = mp.diff(lambda x: mp.sinc(x * mp.sqrt(4 * n**2 + 2)), 0, 2)
    assert same(curvature, mp.mpf(2 * ref.coefficients(n)[1]) / n)
    assert same(curvature, -mp.mpf(4 * n**2 + 2) / 3)


def test_claim_two_sidelobes_nearly_coincide():
    scale = np.sqrt(4 * 12**2 + 2)
    x = np.linspace(0, 3 * np.pi / scale, 500)
    assert np.abs(gl.grace_polynomial(x, 12) - np.sinc(x * scale / np.pi)).max() < 0.03


def test_claim_number_of_roots_of_the_sine():
    n = 7
    roots = [mp.cospi(mp.mpf(j) / (2 * n)) for j in range(2 * n + 1)]
    assert all(same(mp.sin(2 * n * mp.acos(root)), 0) for root in roots)
    assert (
        sum(abs(gl.grace_polynomial(float(root), n)) < 1e-14 for root in roots) == 2 * n
    )
