"""Rounding a design's taps for firmware, and measuring what is left."""

from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._checks import Floats
from .._filter.measure import Edge, gain_at, largest_departure, measure
from .goal import OCTAVE_DB, OneOrTwo, checked_edges, decibels

if TYPE_CHECKING:
    from .result import Design

# Each type's name in C and in NumPy, and the number of bits after the binary point.
C_TYPES: dict[str, tuple[str, Any, int]] = {
    "float64": ("double", np.float64, 0),
    "float32": ("float", np.float32, 0),
    "q15": ("int16_t", np.int16, 15),
    "q31": ("int32_t", np.int32, 31),
}


class Rounded(NamedTuple):
    """The figures of taps in some type. Of two cutoffs, each figure is the worse."""

    middle_gain: float
    cutoff_db: float
    rolloff_db: float
    attenuation_db: float
    ripple: float


def rounded_taps(result: "Design", dtype: str) -> NDArray[Any]:
    """Round to the nearest value of a type. Fixed point stops just short of 1."""
    _, kind, bits = C_TYPES[dtype]
    scaled = np.clip(np.rint(result.taps * 2**bits), -(2**bits), 2**bits - 1)
    taps = np.array(scaled if bits else result.taps, dtype=kind)
    if not taps.any():
        raise ValueError(f"every tap rounds to 0 in {dtype}; choose a wider type")
    return taps


def _rounded_half(result: "Design", dtype: str) -> Floats:
    half = rounded_taps(result, dtype)[result.delay :].astype(float)
    half /= 2 ** C_TYPES[dtype][2]
    return half


def _edges(result: "Design", corners: OneOrTwo) -> tuple[Edge, ...]:
    """Describe the falls from the given frequencies to the design's stop bands."""
    cutoffs, stops = np.ravel(corners).tolist(), np.ravel(result.stopband).tolist()
    return checked_edges(result.btype, cutoffs, stops, None, result.fs / 2)


def rounded_droop_db(result: "Design", dtype: str, passband: OneOrTwo) -> float:
    """Measure how far the rounded taps' gain strays from 1, up to `passband`."""
    half, edges = _rounded_half(result, dtype), _edges(result, passband)
    return -decibels(1 - largest_departure(half, edges))


def rounded_figures(result: "Design", dtype: str) -> Rounded:
    """Measure the rounded taps over the design's own bands."""
    half, edges = _rounded_half(result, dtype), _edges(result, result.cutoff)
    pairs = list(zip(edges, measure(half, edges, 0), strict=True))
    middles = [gain_at(half, edge.place(edge.flat)) for edge in edges]
    levels = [decibels(at.gain) for _, at in pairs]
    return Rounded(
        max(middles, key=lambda gain: abs(gain - 1)),
        max(levels, key=lambda level: abs(level - result.cutoff_db)),
        min(OCTAVE_DB * e.place(e.cutoff) * at.slope / at.gain for e, at in pairs),
        -decibels(max(at.peak for _, at in pairs)),
        max(max(at.rise, at.highest - 1) for _, at in pairs),
    )


def rounded_report(result: "Design", dtype: str) -> str:
    """List the figures of the rounded taps."""
    found = rounded_figures(result, dtype)
    return (
        f"Rounded to {dtype}\n"
        f"  cutoff     {found.cutoff_db:.2f} dB, {found.rolloff_db:.1f} dB/octave\n"
        f"  stop band  {found.attenuation_db:.1f} dB down\n"
        f"  pass band  gain {found.middle_gain:.6f} in the middle, "
        f"ripple {found.ripple:.1e}"
    )
