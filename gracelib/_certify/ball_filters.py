"""Adjusted filters in ball arithmetic, with the zero of 1 - h divided out.

Rounded taps leave moments of 1e-17 where there should be none, and these swamp
1 - h near f = 0. So the sweep and the certificates start from Eq. 8.11 itself.
"""

import math
from collections.abc import Iterator, Sequence
from operator import mul

from flint import arb, arb_mat, ctx, fmpz_poly

from .._filter.taps import doubling
from .._precision import precision

Case = tuple[int, int]  # n, p
MAX_SWEEP_M = 100


def sweep_cases(m: int) -> list[Case]:
    """List the n and p that Section 9 takes with a given m."""
    return [(n, p) for n in range(2, m) for p in range(n - 1)]


def tangent_matrix(m: int) -> arb_mat:
    """Tabulate (1 + t)^(m-1) cos(i pi f) in powers of t = tan^2(pi f/2), for i < m."""
    rows = []
    for i in range(m):
        cosine = fmpz_poly([(-1) ** j * math.comb(2 * i, 2 * j) for j in range(i + 1)])
        rows.append((cosine * fmpz_poly([1, 1]) ** (m - 1 - i)).coeffs())
    return arb_mat(rows)


def shortfalls(
    m: int, cases: Sequence[Case], image: arb_mat
) -> Iterator[tuple[int, list[Case], list[list[arb]]]]:
    """Yield n - p, the cases that share it, and their rows of (e - c) times `image`.

    e is the unit impulse. A row holds e - c for 0 <= i < m, doubled for i > 0.
    `image` is any linear map of such rows, as a matrix with m rows of its own.
    Run it to its end inside one `precision` block.
    """
    groups: dict[int, list[Case]] = {}
    for n, p in cases:
        groups.setdefault(n - p, []).append((n, p))
    x = [arb(i) / m for i in range(1, m)]
    angles = [point.asin() for point in x]
    kernels = {
        n: [(2 * n * t).sin() / (n * point) for t, point in zip(angles, x, strict=True)]
        for n in {n for n, _ in cases}
    }
    windows = {p: [(1 - t * t) ** p for t in x] for p in {p for _, p in cases}}

    # The adjustment removes from e - c its first n - p orthogonal components. `kept`
    # projects on the others and then applies `image`, and grows as n - p falls.
    polynomials, weighted = _orthogonal_polynomials(m)
    images = (arb_mat(weighted) * image).tolist()
    kept = arb_mat(m, image.ncols())
    for order in range(m - 1, min(groups) - 1, -1):
        kept += arb_mat(m, 1, polynomials[order]) * arb_mat([images[order]])
        if order not in groups:
            continue
        rows, totals = [], []
        for n, p in groups[order]:
            samples = list(map(mul, kernels[n], windows[p]))
            outer = sum(samples)
            # The plain c is (1, *samples)/(1 + outer), so e - c is row times total.
            rows.append([-outer, *samples])
            totals.append(-1 / (1 + outer))
        product = (arb_mat(rows) * kept).tolist()
        scaled = [[v * t for v in row] for row, t in zip(product, totals, strict=True)]
        yield order, groups[order], scaled


def _orthogonal_polynomials(m: int) -> tuple[list[list[arb]], list[list[arb]]]:
    """Tabulate the even orthogonal polynomials P of the weight W, and W P/|P|^2."""
    # The three-term recurrence widens the balls by a few bits a step.
    with precision(ctx.prec + 12 * m):
        weights = [arb(m * m - i * i).sqrt() * d for i, d in enumerate(doubling(m))]
        before, current, last_norm = [arb(0)] * m, [arb(1)] * m, arb(1)
        polynomials, weighted = [], []
        for degree in range(2 * m - 1):
            products = list(map(mul, weights, current))
            norm = sum(map(mul, products, current))
            if degree % 2 == 0:
                polynomials.append(current)
                weighted.append([value / norm for value in products])
            ratio, last_norm = norm / last_norm, norm
            following = [i * current[i] - ratio * before[i] for i in range(m)]
            before, current = current, following
    return polynomials, weighted
