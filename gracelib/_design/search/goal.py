"""What a filter must do: a user's request, checked and put in one standard form."""

import math
from typing import NamedTuple

import numpy as np

from ..._checks import Floats, real_number
from ..._filter.measure import ROUNDING, Edge, Measured, largest_departure, measure
from ..bands import LEAST_RIPPLE

TUNED = 1e-11  # how near the searches put a cutoff's gain; 1e-9 is promised
DEFAULT_STOP_DB, DEFAULT_DROOP_DB = 60, 0.1
_MAX_ATTENUATION_DB = 240
_DEFAULT_DROP_DB = {"cutoff_db": 10 * math.log10(2), "droop_db": DEFAULT_DROOP_DB}
_LEAST_DROP_DB = {"cutoff_db": 0.01, "droop_db": 0.0001}


class TooLargeError(Exception):
    """A search would pass one of its limits on size."""


class Goal(NamedTuple):
    """A specification, in plain gains and with Nyquist at 1."""

    edges: tuple[Edge, ...]
    cutoff_gain: float
    stop_gain: float
    ripple: float = LEAST_RIPPLE
    tolerance: float | None = None  # the most |h - 1| from a middle to its cutoff

    def check(self, half: Floats) -> tuple[list[Measured], bool]:
        """Measure half taps, and say whether they meet the goal."""
        # Each margin leaves room for the rounding of whoever measures again. The
        # grid may also miss up to a sixth of a rise that is only just there.
        allowed = self.stop_gain * (1 - 1e-9) - ROUNDING
        rise = min(self.ripple - LEAST_RIPPLE / 2, 0.8 * self.ripple)
        measured = measure(half, self.edges, allowed)
        passes = all(
            found.slope / self.cutoff_gain >= edge.steepness
            and found.peak <= allowed
            and found.rise <= rise
            and abs(found.gain - self.cutoff_gain) <= 10 * TUNED
            for edge, found in zip(self.edges, measured, strict=True)
        )
        if passes and self.tolerance is not None:
            # A ripple may leave the tolerance before the cutoff does.
            passes = largest_departure(half, self.edges) <= self.tolerance
        return measured, passes

    def magnified(self, zoom: float) -> "Goal":
        """Widen the narrow bands by a factor, and shrink the wide ones to make room."""
        from scipy.optimize import brentq

        marks = {0.0, 1.0}
        for edge in self.edges:
            corners = edge.flat, edge.cutoff, edge.latest_stop, edge.far
            marks.update(map(edge.place, corners))
        old = np.array(sorted(marks))
        widths = zoom * np.diff(old)
        widest = brentq(lambda cap: np.minimum(widths, cap).sum() - 1, 0, zoom)
        new = np.append(0, np.minimum(widths, widest).cumsum())

        def moved(edge: Edge, f: float) -> float:
            return edge.place(float(np.interp(edge.place(f), old, new / new[-1])))

        edges = [
            edge._replace(
                flat=moved(edge, edge.flat),
                cutoff=moved(edge, edge.cutoff),
                stop=None if edge.stop is None else moved(edge, edge.stop),
                far=moved(edge, edge.far),
                steepness=edge.steepness / zoom,
            )
            for edge in self.edges
        ]
        return self._replace(edges=tuple(edges))


def checked_gains(
    name: str, level_db: float | None, attenuation_db: float
) -> tuple[float, float]:
    """Return the gain at the level called `name`, and that in the stop band."""
    if level_db is None:
        level_db = _DEFAULT_DROP_DB[name]
    drop, least = abs(real_number(name, level_db)), _LEAST_DROP_DB[name]
    attenuation = real_number("attenuation_db", attenuation_db)
    if not least <= drop <= 20:
        raise ValueError(f"{name} must be {least} to 20 dB down, got {level_db:g}")
    if attenuation <= drop:
        raise ValueError(
            f"attenuation_db must be a positive number above the {drop:.3g} dB of "
            f"{name}, got {attenuation:g}"
        )
    if attenuation > _MAX_ATTENUATION_DB:
        raise ValueError(
            f"attenuation_db = {attenuation:g} is beyond what float64 taps can be "
            f"shown to hold; lower it to {_MAX_ATTENUATION_DB} or less"
        )
    return 10 ** (-drop / 20), 10 ** (-attenuation / 20)
