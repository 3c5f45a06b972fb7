"""From a tolerance diagram to cutoffs.

The searches put an exact level at each cutoff. A pass band's edges serve as cutoffs,
at the level of the droop, unless the band is narrow. The shortest filter is then a
bare window, whose single hump is wider than the band, and holding the level at the
band's own edges would force a narrower hump and many more taps.
"""

import math

from ..bands import checked_edges
from .goal import TUNED, Goal

# By experiment: where a window's hump has drooped, over where a bell curve with the
# same stop edge has. It is the same from 30 to 120 dB.
_WINDOW_OVER_BELL = 1.2


def tolerance_goal(
    held: Goal,
    btype: str,
    passes: list[float],
    stops: list[float] | None,
    nyquist: float,
) -> tuple[Goal, list[float]]:
    """Relax a goal that holds the droop at the pass edges. Return its cutoffs too."""
    stops = stops or [edge.place(edge.latest_stop) * nyquist for edge in held.edges]
    top = _hump_top(held.cutoff_gain, held.stop_gain)
    if btype == "bandpass":
        cutoffs = _widened_band(passes, stops, top)
    else:
        pairs = zip(passes, stops, strict=True)
        cutoffs = [_widened_edge(edge, stop, top, nyquist) for edge, stop in pairs]
    goal = held._replace(
        edges=checked_edges(btype, cutoffs, stops, None, nyquist, "passband"),
        # Tuning is inexact, so aim just inside the tolerance.
        cutoff_gain=held.cutoff_gain + 20 * TUNED,
        tolerance=1 - held.cutoff_gain - TUNED,
    )
    return goal, cutoffs


def _hump_top(droop_gain: float, stop_gain: float) -> float:
    """Return the part of a hump's width that lies within the droop."""
    bell = math.sqrt(math.log(droop_gain) / math.log(stop_gain))
    # The two shapes agree ever better as the droop nears the stop band's level.
    return bell * (_WINDOW_OVER_BELL + (1 - _WINDOW_OVER_BELL) * bell)


def _widened_edge(edge: float, stop: float, top: float, nyquist: float) -> float:
    """Widen a pass band that starts at 0, or one that ends at Nyquist."""
    if edge < stop:
        return max(edge, top * stop)
    return min(edge, nyquist - top * (nyquist - stop))


def _widened_band(passes: list[float], stops: list[float], top: float) -> list[float]:
    """Widen a band-pass's band, towards the side that has more room."""
    (low, high), (first, last) = passes, stops
    transition = min(low - first, last - high, (1 - top) * (last - first) / 2)
    width = 2 * transition * top / (1 - top)
    if width <= high - low:
        return passes
    centred = (first + last - width) / 2
    start = min(max(centred, high - width), low)
    return [start, max(start + width, high)]
