"""The Fourier transform as a finite sum of Bessel functions of omega = pi b phi.

Notebook 3 derives it. With the weights s_l of `slope_weights` and their running
sums u_l = s_0 + ... + s_(l-1),

    -dg/d(omega) = sum of s_l J_(2l+1),        1 - g = 2 * sum of u_l J_2l.
"""

import math
from itertools import accumulate
from typing import TypeAlias

import numpy as np
from flint import arb, ctx
from numpy.typing import NDArray

from .._checks import Floats
from .._precision import midpoint, precision

# Mantissas and powers of two: 1 - g falls far below the range of float64.
Scaled: TypeAlias = tuple[Floats, NDArray[np.intc]]

_CHUNK = 8192  # frequencies at a time, so that the recurrence stays in cache


def slope_weights(n: int, p: int) -> list[arb]:
    """List s_0 ... s_(n+p), which sum to 1, at the working precision."""
    weights = [arb(0)] * (n + p + 1)
    binomial, total = arb(1), arb(2) ** (2 * p + 1)
    for j in range(2 * p + 2):
        index = n - p - 1 + j
        if index >= 0:
            weights[index] = weights[index] + binomial
        else:  # J_(-1) = -J_1, met only when p = n
            weights[-index - 1] = -binomial
            total -= 2 * binomial
        binomial = binomial * (2 * p + 1 - j) / (j + 1)
    return [weight / total for weight in weights]


def precise_transform(omega: float, weights: list[arb]) -> tuple[arb, arb]:
    """Return g and -dg/d(omega), to about 2^-precision in absolute terms.

    Miller's backward recurrence is stable, but its balls widen exponentially. So their
    radii are replaced by an estimate: the error that it has made by J_0 and J_1.
    """
    step = 2 / arb(omega)
    odd, even, norm = arb(0), arb(1), arb(0)
    top = _starting_index(omega, ctx.prec)
    value, slope, tail = arb(0), arb(0), sum(weights[top + 1 :], arb(0))
    for index in range(top, 0, -1):
        norm += even
        if index < len(weights):
            tail += weights[index]
            value += tail * even
            slope += weights[index] * odd
        odd = step * (2 * index) * even - odd
        even = step * (2 * index - 1) * odd - even
    norm = (even + 2 * norm).mid()
    with precision(4 * ctx.prec):  # flint's own series for J cancels heavily
        error = abs(tail + weights[0] - 1)
        for order, last in enumerate((even, odd)):
            error += abs(last.mid() / norm - arb(omega).bessel_j(order))
    value, slope = even + 2 * value, slope + weights[0] * odd
    return value.mid() / norm + arb(0, error), slope.mid() / norm + arb(0, error)


def _starting_index(omega: float, bits: int) -> int:
    """Find an l with J_2l(omega) below 2^-bits, from Kapteyn's inequality."""
    order, stride = omega + 2, 2 + omega ** (1 / 3)
    while True:
        alpha = math.acosh(order / omega)
        if order * (alpha - math.tanh(alpha)) > bits * math.log(2):
            return math.ceil(order / 2)
        order += stride


def scaled_deficit(omega: Floats, n: int, p: int) -> Scaled:
    """Return 1 - g for a flat array of omega >= 1e-30, with relative accuracy."""
    with precision(96):
        sums = accumulate(slope_weights(n, p), initial=arb(0))
        pairs = [midpoint(total).man_exp() for total in sums]
    fractions, shifts = np.frexp([float(int(mantissa)) for mantissa, _ in pairs])
    weights = fractions, shifts + np.array([int(e) for _, e in pairs], dtype=np.intc)

    mantissa, exponent = np.empty_like(omega), np.empty(omega.shape, dtype=np.intc)
    beyond = omega > 2 * (n + p + 1)
    with np.errstate(under="ignore"):
        for chosen, method in ((~beyond, _backward), (beyond, _forward)):
            places = np.flatnonzero(chosen)
            for start in range(0, places.size, _CHUNK):
                part = places[start : start + _CHUNK]
                mantissa[part], exponent[part] = method(omega[part], weights, n)
    return mantissa, exponent


def _backward(omega: Floats, weights: Scaled, n: int) -> Scaled:
    """Run Miller's recurrence in blocks, rescaling by powers of two between them."""
    top = _starting_index(max(float(omega.max()), 2 * n), 60)
    # Past the end of the list u_l stays 1.
    fractions, powers = (w[np.minimum(np.arange(top + 1), len(w) - 1)] for w in weights)
    step = 2 / omega
    growth_bits = 2 * math.log2(2 + 2 * top * step.max())
    block = max(1, min(32, int(900 / growth_bits)))

    odd, even, norm = np.zeros_like(omega), np.ones_like(omega), np.zeros_like(omega)
    total = np.zeros_like(omega)  # the sum so far is total * 2^total_power
    total_power = np.zeros(omega.shape, dtype=np.intc)
    for first in range(top, 0, -block):
        indices = np.arange(first, max(first - block, 0), -1)
        relative = np.ldexp(fractions[indices], powers[indices] - powers[first])
        part = np.zeros_like(omega)
        for index, weight in zip(indices.tolist(), relative.tolist(), strict=True):
            norm += even
            if weight:
                part += weight * even
            odd = (2.0 * index) * step * even - odd
            even = (2.0 * index - 1) * step * odd - even
        # The first weight is the block's largest. A zero's power of two means nothing,
        # and must not set the scale of the total.
        if relative[0]:
            part, part_power = np.frexp(part)
            part_power += powers[first]
            larger = np.maximum(total_power, part_power)
            total = np.ldexp(total, total_power - larger)
            total += np.ldexp(part, part_power - larger)
            total_power = larger
        # Bring the recurrence back near 1, and the total with it.
        shrink = -np.frexp(np.abs(even) + np.abs(odd))[1]
        factor = np.ldexp(1.0, shrink)
        odd, even, norm = odd * factor, even * factor, norm * factor
        total_power += shrink
    return 2 * total / (even + 2 * norm), total_power


def _forward(omega: Floats, weights: Scaled, n: int) -> Scaled:
    """Recur upward, which is stable while every order is below omega."""
    from scipy.special import jv

    step = 2 / omega
    even, odd = jv(0, omega), jv(1, omega)
    value = even.copy()
    for index, weight in enumerate(1 - np.ldexp(*weights)[1:-1], start=1):
        even = (2.0 * index - 1) * step * odd - even
        odd = (2.0 * index) * step * even - odd
        value += 2 * weight * even
    return np.frexp(1 - value)
