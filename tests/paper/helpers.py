"""Tools for judging identities, limits and asymptotic series."""

from itertools import pairwise

import mpmath as mp
import pytest

SMALL = [(n, p) for n in (1, 2, 3, 5, 8) for p in range(n)]


def same(first, second, tolerance=1e-30):
    return abs(first - second) <= tolerance * max(1, abs(second))


def assert_decay(errors, power, ratio=2, slack=0.1):
    """Require errors at sizes growing by `ratio` to fall like size^-power."""
    rates = [float(mp.log(abs(a / b), ratio)) for a, b in pairwise(errors)]
    assert rates == pytest.approx([power] * len(rates), abs=slack)
    assert rates


def integral(function):
    """Integrate over [-1, 1] in t = arcsin x, which smooths the ends."""
    pieces = mp.linspace(-mp.pi / 2, mp.pi / 2, 5)
    return mp.quad(
        lambda t: function(mp.sin(t)) * mp.cos(t), pieces, method="gauss-legendre"
    )
