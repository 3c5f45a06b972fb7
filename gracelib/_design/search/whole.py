"""The search for the shortest adjusted Grace filter that meets a low-pass goal.

The length grows with n and shrinks slightly with p. At fixed n the attenuation is
scalloped in p, with a peak wherever the stop edge falls just short of a zero of the
response. So the search bisects on n, but scans p.

The constants come from experiment. They decide which filter a released call returns,
so none may change.
"""

import math
from collections.abc import Callable, Iterator
from functools import cache
from itertools import islice

from ..._filter.taps import half_taps
from ..bands import LEAST_RIPPLE, MAX_ADJUSTED_N
from .effort import Effort
from .goal import Goal, TooLargeError
from .whole_trial import MAX_WHOLE_M, Trial, is_hopeless, quick_trial, tuned_trial

_N_PER_CYCLE = 1.7  # n is near (pi/2) m f by Eq. 7.9, and never above this times m f
_FIRST_N = 8  # where the bisection starts: most requests need about this
# A filter is sharp if its stop band starts within this multiple of its cutoff, or
# if -f h'/h there exceeds the second number.
_SHARP_RATIO, _SHARP_SLOPE = 1.15, 10
# How high the screen may move a stop edge before aliasing changes the response. A
# sharp filter has a large n and p, and aliases less.
_SCREEN_EDGE, _SHARP_SCREEN_EDGE = 0.2, 0.5
# Up to this n the plain filter predicts little, and every p is tried. Aliasing raises
# it when the stop band starts near Nyquist.
_TINY_N, _ALIASED_TINY_N, _NEAR_NYQUIST = 6, 16, 0.8
_LARGE_N, _LARGE_N_TRIES = 100, 3  # beyond this n, only so many p are worth their cost
_PATIENCE = 3  # failures in a row before we believe that no smaller n passes
_SLACK_DB, _SLACK_SLOPE = 10, 0.01  # over n: the most that compensation was seen to add
_SPARE_TAPS = 7  # nearer the bound of Eq. 8.13, compensation ruins the stop band
_DB_PER_STEP = 4  # a step in p gains less than this times the attenuation, over p


def shortest_whole(goal: Goal, effort: Effort, longest: int | None = None) -> Trial:
    """Screen n and p on cheap plain filters, then confirm on the adjusted ones.

    Given the half-width `longest`, it gives up at once if it cannot come near that.
    """
    cutoff = goal.edges[0].cutoff
    last = min(MAX_ADJUSTED_N, int(_N_PER_CYCLE * cutoff * MAX_WHOLE_M))
    if last < 1:
        raise TooLargeError
    trials = _Trials(goal, effort)
    if longest:
        # The second term covers a cutoff high on the edge, where f m falls short of b.
        n = int(_N_PER_CYCLE * cutoff * longest) + _ALIASED_TINY_N
        if not trials.hopeful(min(n + 3 * math.isqrt(n), last)):
            raise TooLargeError

    n = _first_true(trials.hopeful, _FIRST_N, last)
    # Where m < n the compensation is slow and ripple comes and goes with n, so a
    # large n is found only to 1%.
    grain = max(1, n // 100) if cutoff > 2 / math.pi else 1
    n = grain * _first_true(
        lambda k: trials.confirmed(k * grain) is not None,
        math.ceil(n / grain),
        last // grain,
    )
    # A quick trial's taps differ in their last bits from adjusted_grace_filter's.
    for found in _confirmed_from(trials, n, grain):
        exact = trials.adjusted(found.n, found.p)
        if exact.passes:
            return exact
    raise TooLargeError


class _Trials:
    """The low-pass filters that one search tries, each worked out only once.

    `screened` picks likely values of p on cheap `plain` filters. `confirmed` then
    tries those as `adjusted` filters, or by the quick route where there is one.
    """

    def __init__(self, goal: Goal, effort: Effort) -> None:
        self.effort = effort
        edge = goal.edges[0]._replace(flipped=False)
        self.goal = goal._replace(edges=(edge,), ripple=LEAST_RIPPLE)
        stop = edge.cutoff if edge.stop is None else edge.stop
        self.tiny_n = _ALIASED_TINY_N if stop > _NEAR_NYQUIST else _TINY_N

        # The shape of the response hardly depends on m once m is well above n, so the
        # screen may move a low cutoff up and work with fewer taps.
        sharp = (
            edge.cutoff < stop < _SHARP_RATIO * edge.cutoff
            or edge.steepness * stop > _SHARP_SLOPE
        )
        self.stretch = max(1.0, (_SHARP_SCREEN_EDGE if sharp else _SCREEN_EDGE) / stop)
        moved = edge._replace(
            cutoff=edge.cutoff * self.stretch,
            stop=None if edge.stop is None else edge.stop * self.stretch,
            steepness=edge.steepness / self.stretch,
        )
        self.stretched = self.goal._replace(edges=(moved,))

        self.plain = cache(self._plain)
        self.adjusted = cache(self._adjusted)
        self.confirmed = cache(self._confirmed)

    def _plain(self, n: int, p: int) -> Trial:
        """Try the filter of Eq. 7.1 on the stretched goal."""
        scale = 2 * n / math.pi - 0.25 * math.sqrt(p + 0.3)  # a fit to b(n, p)
        guess = scale / self.stretched.edges[0].cutoff
        self.effort.screen(guess)
        return tuned_trial(self.stretched, n, p, guess, half_taps)

    def _adjusted(self, n: int, p: int) -> Trial:
        """Try the filter of Eq. 8.11 on the goal itself."""
        guess = self.plain(n, p).m * self.stretch
        trial = tuned_trial(self.goal, n, p, guess, self.effort.adjusted)
        return trial._replace(passes=trial.passes and trial.half[-1] != 0)

    def _confirmed(self, n: int) -> Trial | None:
        """Find the largest likely p whose adjusted filter passes."""
        likely = reversed(range(n)) if n <= self.tiny_n else self.screened(n)
        for p in islice(likely, self.tiny_n if n <= _LARGE_N else _LARGE_N_TRIES):
            guess = self.plain(n, p).m * self.stretch
            if is_hopeless(self.goal, n, p, guess):
                continue
            quick = quick_trial(self.goal, n, p, guess, self.effort.crowded)
            trial = quick or self.adjusted(n, p)
            if trial.passes:
                return trial
        return None

    def hopeful(self, n: int) -> bool:
        """Say whether any p passes the screen."""
        return next(self.screened(n), None) is not None

    def screened(self, n: int) -> Iterator[int]:
        """Yield, largest first, each p whose plain filter all but meets the goal."""
        goal, steepness = self.stretched, self.stretched.edges[0].steepness
        wanted_db = -20 * math.log10(goal.stop_gain)
        p = n - 1
        while p >= 0:
            trial = self.plain(n, p)
            lowest = math.ceil(n - trial.m + min(n / 8, _SPARE_TAPS))
            if p < lowest:
                return
            missing_db = 20 * math.log10(max(trial.measured.peak / goal.stop_gain, 1))
            missing_db -= _SLACK_DB / n
            blunt = 0.0
            if steepness:
                blunt = 1 - (trial.measured.slope / goal.cutoff_gain / steepness) ** 2
                blunt -= _SLACK_SLOPE / n
            if missing_db <= 0 and blunt <= 0:
                yield p
            # Skip what cannot catch up. The steepness grows no faster than 1/sqrt(p).
            skip = int(p * max(missing_db / (_DB_PER_STEP * wanted_db), blunt))
            p -= max(1, min(skip, p - lowest))


def _confirmed_from(trials: _Trials, n: int, grain: int) -> list[Trial]:
    """List the filters that pass at this n and just below it, shortest first.

    p moves in whole steps, so an n may pass where the next one up does not.
    """
    patience = _PATIENCE if grain == 1 else 1
    passed, misses = [], 0
    while n >= 1 and (misses < patience or n <= trials.tiny_n):
        if found := trials.confirmed(n):
            passed.append(found)
            misses = 0
        else:
            misses += 1
        n -= grain
    return sorted(passed, key=lambda found: found.m)


def _first_true(holds: Callable[[int], bool], start: int, last: int) -> int:
    """Find an n that holds while n - 1 does not, galloping out from `start`."""
    false, true, stride, probe = 0, last + 1, 1, min(start, last)
    while true - false > 1:
        if holds(probe):
            true, probe = probe, max(probe - stride, 1)
        else:
            false, probe = probe, min(probe + stride, last)
        stride *= 3
        if false > 0 and true <= last:
            probe = (false + true) // 2
    if true > last:
        raise TooLargeError
    return true
