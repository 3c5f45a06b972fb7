"""Measuring a filter of any band type from its half taps c_0, c_1, ..."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from .._checks import Floats
from .response import fourier_sum, half_response

ROUNDING = 4e-15  # how far two ways of summing the taps may disagree


class Edge(NamedTuple):
    """One fall from a pass band to a stop band, with Nyquist at 1.

    An edge that falls towards lower frequencies is `flipped`: it is described at
    1 - f, so that flat < cutoff < stop <= far holds for every edge.
    """

    flat: float  # the middle of the pass band
    cutoff: float
    stop: float | None  # None lets the stop band start wherever its level is reached
    far: float  # the end of this edge's share of the stop band
    steepness: float = 0  # the least -h'/h at the cutoff
    flipped: bool = False

    @property
    def latest_stop(self) -> float:
        """The frequency by which the stop band must have started."""
        return self.far if self.stop is None else self.stop

    def place(self, f: float) -> float:
        """Map one of this edge's frequencies to the filter's own axis, or back."""
        return 1 - f if self.flipped else f


class Measured(NamedTuple):
    """What a filter does at one edge."""

    gain: float  # at the cutoff
    slope: float  # -dh/df there
    stop: float
    peak: float  # the largest |h| in the stop band
    rise: float  # on the way from the middle of the pass band to the cutoff
    highest: float  # the largest sample of h on that way


def measure(half: Floats, edges: Sequence[Edge], stop_gain: float) -> list[Measured]:
    """Measure each edge. `stop_gain` places the stop band where an edge leaves it."""
    from scipy.optimize import brentq

    f, response = sampled_response(half)
    results = []
    for edge in edges:
        own, h = (flip(half), response[::-1]) if edge.flipped else (half, response)
        stop = edge.latest_stop
        if edge.stop is None:
            level = stop_gain * (1 - 1e-6) - ROUNDING  # just inside, despite rounding
            below = (h < level - ROUNDING) & (f > edge.cutoff) & (f <= edge.far)
            if below.any():
                stop = brentq(
                    _above, edge.flat, f[below.argmax()], (own, level), xtol=1e-16
                )
        passed = h[(f >= edge.flat) & (f <= edge.cutoff + f[1])]
        rise = largest_rise(passed)
        if edge.flat:
            # No symmetry holds a band-pass's summit in the middle, or on the grid.
            summit = peak_gain(own, f, h, edge.flat, edge.flat + 2 * f[1])
            rise = max(rise, summit - gain_at(own, edge.flat))
        gain, slope = gain_at(own, edge.cutoff), -slope_at(own, edge.cutoff)
        peak = peak_gain(own, f, h, stop, edge.far)
        results.append(Measured(gain, slope, stop, peak, rise, float(passed.max())))
    return results


def _above(f: float, half: Floats, level: float) -> float:
    return gain_at(half, f) - level


def flip(half: Floats) -> Floats:
    """Return the half taps whose gain at f is this filter's at 1 - f."""
    flipped = half.copy()
    flipped[1::2] *= -1
    return flipped


def gain_at(half: Floats, f: float) -> float:
    """Return h at one frequency."""
    return float(2 * half @ np.cos(np.pi * f * np.arange(len(half))) - half[0])


def slope_at(half: Floats, f: float) -> float:
    """Return dh/df at one frequency (Eq. 7.4)."""
    angles = np.pi * np.arange(len(half))
    return float(-2 * (half * angles) @ np.sin(f * angles))


def sampled_response(half: Floats, density: int = 16) -> tuple[Floats, Floats]:
    """Return a grid on [0, 1] with `density` points or more to a sidelobe, and h."""
    cells = 2 ** math.ceil(math.log2(density * max(len(half), 64)))
    return np.arange(cells + 1) / cells, 2 * np.fft.rfft(half, 2 * cells).real - half[0]


def largest_rise(h: Floats) -> float:
    """Return the most that a sampled response climbs, between samples too."""
    steps = np.diff(h)
    before, step, after = steps[:-2], steps[1:-1], steps[2:]
    # Where the slope peaks between samples, its curvature limits what they miss.
    hidden = (step + (2 * step - before - after) / 4)[
        (step >= before) & (step >= after)
    ]
    climbs = h - np.minimum.accumulate(h)
    return float(max(climbs.max(initial=0), hidden.max(initial=0)))


def largest_departure(half: Floats, edges: Sequence[Edge]) -> float:
    """Return the largest |h - 1| from the middle of a pass band to a cutoff."""
    departure = half.copy()
    departure[0] -= 1
    f, h = sampled_response(departure)
    bands = [sorted([edge.place(edge.flat), edge.place(edge.cutoff)]) for edge in edges]
    return max(peak_gain(departure, f, h, *band) for band in bands)


def peak_gain(
    half: Floats, f: Floats, h: Floats, start: float, stop: float = 1
) -> float:
    """Return the largest |h| on [start, stop], refining peaks by Newton's method."""
    first, after = int(f.searchsorted(start)), int(f.searchsorted(stop, "right"))
    near = np.arange(max(first - 1, 1), min(after + 1, len(f)))
    size = np.abs(np.append(h, h[-2]))  # h is even about Nyquist
    ends = [start] if stop == 1 else [start, stop]
    highest = size[first:after].max(initial=max(abs(gain_at(half, x)) for x in ends))
    level = size[near]
    chosen = (level >= size[near - 1]) & (level >= size[near + 1])
    peaks = f[near[chosen & (level >= highest / 2)]]
    low, high = np.clip(peaks - f[1], start, stop), np.clip(peaks + f[1], start, stop)
    angles = np.pi * np.arange(len(half))
    for _ in range(3):
        slope = fourier_sum(half * angles, peaks).imag
        curvature = fourier_sum(half * angles**2, peaks).real
        step = np.divide(slope, curvature, np.zeros_like(slope), where=curvature != 0)
        peaks = np.clip(peaks - step, low, high)
    return float(np.abs(half_response(half, peaks)).max(initial=highest))
