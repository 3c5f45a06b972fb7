"""What a filter must do: a user's request, checked and put in one standard form."""

import math
from collections.abc import Sequence
from typing import NamedTuple, TypeAlias

import numpy as np

from .._checks import Floats, describe, one_of, real_number, refuse_quantity
from .._filter.measure import ROUNDING, Edge, Measured, largest_departure, measure

OneOrTwo: TypeAlias = float | Sequence[float] | Floats

# For each cutoff in turn, whether its stop band lies below it.
BAND_TYPES = {
    "lowpass": [False],
    "highpass": [True],
    "bandpass": [True, False],
    "bandstop": [False, True],
}
LEAST_RIPPLE = 1e-12
TUNED = 1e-11  # how near the searches put a cutoff's gain; 1e-9 is promised
OCTAVE_DB = 20 * math.log10(2)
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


def decibels(gain: float) -> float:
    """Convert a gain, which rounding keeps from meaning anything below 2e-16."""
    return 20 * math.log10(max(abs(gain), math.ulp(1)))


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


def frequencies(name: str, value: OneOrTwo | None, btype: str) -> list[float]:
    """Return the one or two frequencies that a band type takes."""
    refuse_quantity(name, value)
    count = len(BAND_TYPES[one_of("btype", btype, list(BAND_TYPES))])
    items = value.tolist() if isinstance(value, np.ndarray) else value
    listed = isinstance(items, list | tuple)
    values = list(items) if isinstance(items, list | tuple) else [items]
    if count == 1 and listed:
        raise TypeError(
            f"a {btype} takes one number as {name}, got {describe(value)}; for a pair, "
            'set btype to "bandpass" or "bandstop"'
        )
    if len(values) != count:
        raise ValueError(
            f"a {btype} takes a pair (low, high) as {name}, got {describe(value)}"
        )
    return [real_number(name, item) for item in values]


def checked_edges(
    btype: str,
    cutoffs: list[float],
    stops: list[float] | None,
    rolloff_db: float | None,
    nyquist: float,
    name: str = "cutoff",
) -> tuple[Edge, ...]:
    """Describe each cutoff as an edge. Errors call the cutoffs `name`."""
    for cutoff in cutoffs:
        if not 0 < cutoff < nyquist:
            raise ValueError(
                f"{name} must lie between 0 and fs/2 = {nyquist:.12g}, "
                f"got {cutoff:.12g}"
            )
    if len(cutoffs) == 2 and cutoffs[0] >= cutoffs[1]:
        raise ValueError(f"{name} must be (low, high), got {listing(cutoffs)}")
    if stops and rolloff_db is not None:
        raise ValueError("give stopband or rolloff_db, not both")
    if stops:
        _check_stops(btype, name, cutoffs, stops, nyquist)

    # The ends of the axis and the middle of a band: each cutoff lies between two.
    marks = [0, sum(cutoffs) / 2 / nyquist, 1] if len(cutoffs) == 2 else [0.0, 1.0]
    if stops and btype == "bandstop":
        marks[1] = sum(stops) / 2 / nyquist
    edges = []
    for i, flipped in enumerate(BAND_TYPES[btype]):
        corner, below, above = cutoffs[i] / nyquist, marks[i], marks[i + 1]
        if flipped:
            edge = Edge(1 - above, 1 - corner, None, 1 - below, flipped=True)
        else:
            edge = Edge(below, corner, None, above)
        if stops:
            edge = edge._replace(stop=edge.place(stops[i] / nyquist))
        elif rolloff_db is not None:
            slope = real_number("rolloff_db", rolloff_db, 0.01)
            edge = edge._replace(steepness=slope / (OCTAVE_DB * corner))
        else:
            room = min(corner - below, above - corner)
            edge = edge._replace(stop=edge.cutoff + room / 2)
        edges.append(edge)
    return tuple(edges)


def _check_stops(
    btype: str, name: str, cutoffs: list[float], stops: list[float], nyquist: float
) -> None:
    low, high, first, last = cutoffs[0], cutoffs[-1], stops[0], stops[-1]
    given, top = f"{name} = {listing(cutoffs)}", f"fs/2 = {nyquist:.12g}"
    in_order, rule = {
        "lowpass": (high < last <= nyquist, f"above {given} and at most {top}"),
        "highpass": (0 <= first < low, f"below {given} and at least 0"),
        "bandpass": (
            0 <= first < low and high < last <= nyquist,
            f"(low, high) outside {given}, from 0 to {top}",
        ),
        "bandstop": (low < first <= last < high, f"(low, high) inside {given}"),
    }[btype]
    if not in_order:
        raise ValueError(f"a {btype} needs stopband {rule}, got {listing(stops)}")


def listing(values: OneOrTwo, style: str = ".12g") -> str:
    """Write one number, or a pair in brackets."""
    texts = [format(value, style) for value in np.atleast_1d(values)]
    return texts[0] if len(texts) == 1 else f"({', '.join(texts)})"
