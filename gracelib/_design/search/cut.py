"""The search for a short cut filter: the central samples of the Grace function.

For large n and p, G(i/m, n, p) is nearly a sinc under a Gaussian window. Its gain is
a box that ends at f0 = 2n/(pi m), blurred by a normal distribution whose deviation is
sigma = sqrt(2p)/(pi m). So three numbers choose a shape:

- sigma. A wider blur gives taps that die sooner, until the stop edge is missed.
- The power c = 2p sigma/f0. A smaller one steepens the foot of the edge, which allows
  a wider blur, until the first sidelobe is too high.
- The share of the window that is left to a Kaiser taper in place of p. A Gaussian
  takes longer to die, so a square cut is up to 1.4 times as long as a tapered one.

The search tries a coarse grid of shapes, then fine ones round the best. Each shape is
tuned to the cutoffs and measured a little shorter than the best filter so far. If it
passes, bisection finds how much shorter it can be.
"""

import math
from functools import lru_cache
from itertools import product
from statistics import NormalDist
from typing import NamedTuple

import numpy as np

from ..._checks import Floats
from ..._filter.measure import Edge
from .cut_trial import Cut, Shape, own_edges, passing_cut
from .goal import Goal, TooLargeError

MAX_CUT_REACH = 100_000  # the most taps on each side, as estimated before the search

# The grids, as multiples of the model's sigma and of the power that suits the goal.
_BLURS, _POWERS = 1.5 * 0.92 ** np.arange(14), np.array([0.4, 0.7, 1.1, 2, 5, 20])
_FINE_BLURS, _FINE_POWERS = 1.02 ** np.arange(4, -4, -1), 1.25 ** np.arange(-2, 3)
_DENSE_BLURS, _DENSE_POWERS = 1.3 * 0.975 ** np.arange(24), 0.3 * 1.3 ** np.arange(12)
_GRIDS = 3  # the given one, and at most two fine ones
_SHORT = 150  # the most taps on each side for which the dense grid is worth its time
_SHARES = (0.8, 0)  # a tapered cut usually wins, which speeds the other search
_DB_PER_POWER = 15  # the first sidelobe falls by about this for each unit of c
_NEARLY = 0.995  # of the blur at which no box is left
_SAFE_REACH = 9  # in deviations of the window, which is then below rounding
_INSIDE = 0.9  # of the first m: a tapered cut must end before G does
_WORTHWHILE = 0.005  # the least saving in length that the search pursues
_QUICK_BLUR = 1e-3  # a filter with this sigma, of some 2,500 taps, is quick to try
_SLACKS = 1.01 ** np.array([0, 1, 2, 4, 8, 16])  # for a shape found at another scale


class _Best(NamedTuple):
    cut: Cut
    sigma: float
    power: float
    share: float


def model_blur(goal: Goal, edge: Edge) -> tuple[float, float]:
    """Return the widest sigma that an edge's transition, and its pass band, allow."""
    normal = NormalDist()
    at_cutoff, at_stop = map(normal.inv_cdf, (goal.cutoff_gain, goal.stop_gain))
    transition = (edge.latest_stop - edge.cutoff) / (at_cutoff - at_stop)
    if edge.steepness:
        slope = normal.pdf(at_cutoff) / goal.cutoff_gain
        transition = min(transition, slope / edge.steepness)
    # With no box left, the gain is the bell curve itself.
    bell = (edge.cutoff - edge.flat) / math.sqrt(-2 * math.log(goal.cutoff_gain))
    return transition, bell


def least_blur(goal: Goal) -> float:
    """Estimate the sigma at which a cut filter reaches the limit on its length."""
    depth = -math.log(min(goal.ripple, goal.stop_gain))
    return math.sqrt(depth) / (math.pi * MAX_CUT_REACH)


def shortest_cut(goal: Goal) -> Cut:
    """Search the shapes for the fewest taps."""
    blur = min(min(model_blur(goal, edge)) for edge in goal.edges)
    if blur < least_blur(goal):
        raise TooLargeError
    if (zoom := _QUICK_BLUR / blur) > 1:
        # A long filter is slow to try, and the best shape hardly depends on scale.
        small, sigma, power, share = _search(goal.magnified(zoom))
        for slack in _SLACKS:
            shape = _shape(goal, sigma / zoom / slack, power, share)
            reach = int(len(small.half) * zoom * slack**2)
            if shape and (found := _shortened(goal, shape, reach)):
                return found
    return _search(goal).cut


def _search(goal: Goal) -> _Best:
    transition, bell = np.min([model_blur(goal, edge) for edge in goal.edges], axis=0)
    unit = min(transition, _NEARLY * bell / _BLURS[0])
    blurs, best = _BLURS * unit, None
    while not best:
        if blurs[0] < least_blur(goal):
            raise TooLargeError
        for share in _SHARES:
            best = _improved(goal, blurs, _POWERS, share, best)
        blurs = blurs * _BLURS[-1] / _BLURS[0]  # a sharp enough edge always passes
    # A short filter's length is erratic in its shape, so a dense grid finds shorter
    # ones. A request with a `cutoff` must keep the taps that it has always had.
    if goal.tolerance is not None and len(best.cut.half) <= _SHORT:
        dense = _DENSE_BLURS * unit, _DENSE_POWERS
        return _improved(goal, *dense, _SHARES[0], best) or best
    return best


def _improved(
    goal: Goal, blurs: Floats, powers: Floats, share: float, best: _Best | None
) -> _Best | None:
    """Try a grid, and then fine ones round the best shape so far."""
    powers = powers * max(-20 * math.log10(goal.stop_gain) / _DB_PER_POWER, 1)
    tried = set()
    for _ in range(_GRIDS):
        before = best
        for sigma, power in product(blurs, powers):
            shape = _shape(goal, sigma, power, share)
            if not shape or (shape.n, shape.p, shape.narrowing) in tried:
                continue
            tried.add((shape.n, shape.p, shape.narrowing))
            reach = _SAFE_REACH / (math.pi * sigma) + 1
            if share:
                reach = min(reach, _INSIDE * max(shape.m))
            if best:
                reach = min(reach, (len(best.cut.half) - 1) * (1 - _WORTHWHILE))
            if found := _shortened(goal, shape, int(reach)):
                best = _Best(found, sigma, power, share)
        if best is None or best is before:
            break
        blurs, powers = best.sigma * _FINE_BLURS, best.power * _FINE_POWERS
    return best


def _shape(goal: Goal, sigma: float, power: float, share: float) -> Shape | None:
    """Turn sigma and c into n, p and a first m, for each Grace function."""
    rows = []
    for edge in own_edges(goal):
        if sigma > model_blur(goal, edge)[1] * (1 + _NEARLY) / 2:
            return None
        box = _box((edge.cutoff - edge.flat) / sigma, goal.cutoff_gain)
        n = max(1, round(math.sqrt(power * box**3) / 2))
        # G(x, 1, 0) is already a window, of power 1/2.
        p = max(0, round(2 * (n / box) ** 2 * (1 - share) - 0.5))
        rows.append((2 * n / (math.pi * box * sigma), n, p))
    ms, ns, ps = zip(*rows, strict=True)
    return Shape(ms, ns, ps, float(share * (math.pi * sigma) ** 2))


@lru_cache
def _box(cutoff: float, gain: float) -> float:
    """Find where a blurred box must end to have a gain at a cutoff, all in sigmas."""
    from scipy.optimize import brentq

    def blurred(f: float, end: float) -> float:
        return math.erf((end - f) / 2**0.5) + math.erf((end + f) / 2**0.5)

    ends = 1e-4, cutoff + _SAFE_REACH  # all but no box, and one with a gain of 1 there
    return float(brentq(lambda e: blurred(cutoff, e) / blurred(0, e) - gain, *ends))


def _shortened(goal: Goal, shape: Shape, reach: int) -> Cut | None:
    """Return the shortest cut of one shape, if it passes with `reach` taps a side."""
    best, fails, step = None, 0, 1 + int(4 * _WORTHWHILE * reach)
    while reach > fails:
        if cut := passing_cut(goal, shape, reach):
            best, shape, step = cut, shape._replace(m=cut.m), 3 * step
        elif best:
            fails = reach
        else:
            return None
        passes = len(best.half) - 1
        if passes - fails <= _WORTHWHILE * passes:
            break
        reach = max(passes - step, (passes + fails) // 2)
    return best
