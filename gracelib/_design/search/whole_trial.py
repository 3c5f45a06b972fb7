"""One step of the search for a whole filter: tune it to the cutoff, and measure it."""

import math
from collections.abc import Callable
from functools import cache
from typing import NamedTuple, TypeAlias

from ..._checks import MAX_COMPENSATION, Floats
from ..._filter.measure import Measured, gain_at, slope_at
from ..._filter.taps import half_taps
from ..bands import LEAST_RIPPLE
from .goal import TUNED, Goal, TooLargeError

Builder: TypeAlias = Callable[[float, int, int], Floats]  # half taps from m, n and p

MAX_WHOLE_M = 100_000
_OVERSHOOT = 1.2  # of a Newton step, so that one step usually brackets the root
_MAX_TUNING_STEPS = 15  # where the gain all but jumps, give up and let the trial fail
# The quick route pays from this n, and is accurate up to this many spare taps.
_SLOW_N, _MOST_SPARE = 200, 480
# Where compensation had to lift the gain by more than this, it was seen to leave
# more than this part of the lift in the stop band, by a factor of three.
_LARGE_LIFT, _LEFT_OVER = 0.1, 0.005


class Trial(NamedTuple):
    """One whole low-pass filter, tuned to the cutoff and measured."""

    m: float
    n: int
    p: int
    half: Floats
    measured: Measured
    passes: bool


def tuned_trial(goal: Goal, n: int, p: int, guess: float, build: Builder) -> Trial:
    """Solve for the real m that puts the cutoff in its place."""
    from scipy.optimize import brentq

    cutoff = goal.edges[0].cutoff
    floor = 1 if build is half_taps else n - p  # at this m it is a unit impulse

    @cache
    def taps(m: float) -> Floats:
        if m > MAX_WHOLE_M or m * floor > MAX_COMPENSATION:
            raise TooLargeError
        return build(m, n, p)

    def excess(m: float) -> float:
        error = (gain_at(taps(m), cutoff) if m > floor else 1.0) - goal.cutoff_gain
        return error if abs(error) > TUNED else 0.0

    m = max(guess, floor + 0.5)
    if excess(m):
        # h depends on m f, so its slope in f gives a Newton step in m.
        rate = max(abs(slope_at(taps(m), cutoff)) * cutoff, 1.0)
        step = _OVERSHOOT * m * excess(m) / rate
        while excess(other := max(m + step, floor)) * excess(m) > 0:
            m, step = other, 2 * step
        m = brentq(excess, m, other, xtol=1e-15, maxiter=_MAX_TUNING_STEPS, disp=False)
        m = max(m, math.nextafter(floor, math.inf))
    (measured,), passes = goal.check(taps(m))
    return Trial(m, n, p, taps(m), measured, passes)


def is_hopeless(goal: Goal, n: int, p: int, m: float) -> bool:
    """Predict, by an observed margin, that compensation would ruin the stop band."""
    if n < _SLOW_N:
        return False
    # A polynomial of degree m with an (n - p)-fold zero stays tiny this far from it,
    # so the vanishing moments hold the gain at 1 up to here.
    held = 2 / math.pi * math.asin(min((n - p) / m, 1))
    lift = 1 - gain_at(half_taps(m, n, p), held)
    return lift > max(_LARGE_LIFT, goal.stop_gain / _LEFT_OVER)


def quick_trial(
    goal: Goal, n: int, p: int, guess: float, crowded: Builder
) -> Trial | None:
    """Try a filter on `crowded_half_taps`, where n - p is large and near m.

    None means that there is no quick route, or that rounding could sway its verdict.
    """
    if n < _SLOW_N or guess - (n - p) > min(_MOST_SPARE, (n - p) / 2):
        return None
    trial = tuned_trial(goal, n, p, guess, crowded)
    excess, rise = trial.measured.peak - goal.stop_gain, trial.measured.rise
    sure = excess > LEAST_RIPPLE or (
        excess < -LEAST_RIPPLE and not LEAST_RIPPLE / 4 < rise < 2 * LEAST_RIPPLE
    )
    return trial if sure and trial.m - (n - p) <= _MOST_SPARE else None
