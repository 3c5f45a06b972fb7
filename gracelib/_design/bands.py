"""What a design and its search share: the band types, their edges, and limits."""

import math
from collections.abc import Sequence
from typing import TypeAlias

import numpy as np

from .._checks import Floats, describe, one_of, real_number, refuse_quantity
from .._filter.measure import Edge

OneOrTwo: TypeAlias = float | Sequence[float] | Floats

# For each cutoff in turn, whether its stop band lies below it.
BAND_TYPES = {
    "lowpass": [False],
    "highpass": [True],
    "bandpass": [True, False],
    "bandstop": [False, True],
}
LEAST_RIPPLE = 1e-12
MAX_ADJUSTED_N = 2000  # in a design; beyond it only a cut filter is sought
OCTAVE_DB = 20 * math.log10(2)


def decibels(gain: float) -> float:
    """Convert a gain, which rounding keeps from meaning anything below 2e-16."""
    return 20 * math.log10(max(abs(gain), math.ulp(1)))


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


def band_edges(
    btype: str, fs: float, corners: OneOrTwo, stopband: OneOrTwo
) -> tuple[Edge, ...]:
    """Describe a finished design's falls, from `corners` to its stop bands."""
    cutoffs, stops = np.ravel(corners).tolist(), np.ravel(stopband).tolist()
    return checked_edges(btype, cutoffs, stops, None, fs / 2)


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
