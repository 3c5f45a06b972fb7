"""One step of the search for a cut filter: tune it to the cutoffs, and measure it."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ..._checks import Floats
from ..._filter.measure import Edge, sampled_response
from ..._filter.taps import doubling
from ..._function.polynomial import grace_values
from .goal import TUNED, Goal

_MAX_TUNING_STEPS = 25  # a shape that can be tuned needs about ten


class Cut(NamedTuple):
    """A cut filter. A band-stop adds two Grace functions; the others take one."""

    m: tuple[float, ...]
    n: tuple[int, ...]
    p: tuple[int, ...]
    centre: tuple[float, ...]  # where each is moved to, with Nyquist at 1
    taper: float
    half: Floats


class Shape(NamedTuple):
    """What a search chooses of a cut filter, apart from its length."""

    m: tuple[float, ...]  # a first guess
    n: tuple[int, ...]
    p: tuple[int, ...]
    narrowing: float  # the taper's beta over the reach squared, which fixes its blur


def own_edges(goal: Goal) -> tuple[Edge, ...]:
    """List the edges with a Grace function each. A band-pass's two share one."""
    is_bandpass = goal.edges[-1].flat > 0
    return goal.edges[1:] if is_bandpass else goal.edges


def passing_cut(goal: Goal, shape: Shape, reach: int) -> Cut | None:
    """Return the filter with `reach` taps on each side, if it meets the goal."""
    cut = _tuned(goal, shape, reach)
    passes = cut and _plausible(goal, cut.half) and goal.check(cut.half)[1]
    return cut if passes else None


def _tuned(goal: Goal, shape: Shape, reach: int) -> Cut | None:
    """Solve for each m, and a band-pass's centre, to put the cutoffs in place."""
    tuner = _Tuner(goal, shape, reach)
    try:
        steps = _steps_to_zero(tuner.errors, len(goal.edges))
        if steps is None:
            return None
        cut = tuner.cut(steps)
    except np.linalg.LinAlgError:  # too few taps to tell two pass bands apart
        return None
    # Where G ends inside the cut, a taper would no longer span the taps.
    if cut.taper and cut.half[-1] == 0:
        return None
    return cut._replace(half=np.trim_zeros(cut.half, "b"))


class _Tuner:
    """The cuts of one shape and length, some steps away from the first guess.

    There is one step for each cutoff. A band-pass's second moves its centre, and every
    other one changes an m. A step of 1 moves an edge by about the edge's own width.
    """

    def __init__(self, goal: Goal, shape: Shape, reach: int) -> None:
        from scipy.special import i0

        self.goal, self.shape, self.reach = goal, shape, reach
        self.i = np.arange(reach + 1.0)
        self.taper = round(shape.narrowing * reach**2, 3)
        arc = np.sqrt(1 - (self.i / reach) ** 2)
        self.window = i0(self.taper * arc) / i0(self.taper)

        edges = own_edges(goal)
        self.m_steps = [1 / (1 + (edge.cutoff - edge.flat) * reach) for edge in edges]
        self.middles = [edge.place(edge.flat) for edge in edges]
        self.carriers = self._cosines(self.middles)
        # Each of these rows turns half taps into the gain at one frequency.
        cutoffs = [edge.place(edge.cutoff) for edge in goal.edges]
        self.at_cutoffs = doubling(reach + 1) * self._cosines(cutoffs)
        self.at_middles = doubling(reach + 1) * self.carriers

    def _cosines(self, frequencies: list[float]) -> Floats:
        return np.cos(np.pi * np.outer(frequencies, self.i))

    def cut(self, steps: Floats) -> Cut:
        """Build the filter, with a gain of 1 in the middle of each pass band."""
        shape, count = self.shape, len(self.middles)
        # tanh bounds a wild step, so that m stays within a factor e of its guess.
        log_ratios = np.tanh(steps[:count] * self.m_steps)
        ms = (np.exp(log_ratios) * shape.m).tolist()
        centres, carriers = self.middles, self.carriers
        if len(steps) > count:
            centres = [self.middles[0] + steps[1] / self.reach]
            carriers = self._cosines(centres)

        rows = zip(ms, shape.n, shape.p, strict=True)
        graces = [grace_values(np.minimum(self.i, m), n, p, m) for m, n, p in rows]
        parts = np.array(graces) * (self.window * carriers)
        half = np.linalg.solve(self.at_middles @ parts.T, np.ones(count)) @ parts
        return Cut(tuple(ms), shape.n, shape.p, tuple(centres), self.taper, half)

    def errors(self, steps: Floats) -> Floats:
        """Return how far the gain at each cutoff is from its level."""
        return self.at_cutoffs @ self.cut(steps).half - self.goal.cutoff_gain


def _steps_to_zero(errors: Callable[[Floats], Floats], count: int) -> Floats | None:
    """Find steps that bring every error within TUNED, starting from no step at all."""
    from scipy.optimize import root

    # `root` sizes its moves by the unknowns, so they are the steps plus 1. It has no
    # tolerance on the errors, but stops when they are exactly zero.
    def misses(unknowns: Floats) -> Floats:
        error = errors(unknowns - 1)
        return np.zeros(count) if np.abs(error).max() <= TUNED else error

    solved = root(misses, np.ones(count), tol=0, options={"maxfev": _MAX_TUNING_STEPS})
    return None if solved.fun.any() else solved.x - 1


def _plausible(goal: Goal, half: Floats) -> bool:
    """Look on a coarse grid, which is enough to turn most failures away."""
    f, response = sampled_response(half, density=2)
    for edge in goal.edges:
        h = response[::-1] if edge.flipped else response
        rises = np.diff(h[(f >= edge.flat) & (f <= edge.cutoff)])
        leaks = np.abs(h[(f >= edge.latest_stop) & (f <= edge.far)])
        if (rises > goal.ripple).any() or (leaks > goal.stop_gain).any():
            return False
    return True
