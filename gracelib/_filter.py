"""Section 7: the Grace filter and its frequency response."""

import math
import warnings

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._checks import MAX_M, Floats, flag, orders, real_array, real_number
from ._polynomial import grace_values
from ._scale import frequency_scale


class AliasingWarning(UserWarning):
    """Warns that m < b(n, p): Eq. 7.9 puts the cutoff beyond Nyquist.

    Examples
    --------
    >>> issubclass(AliasingWarning, UserWarning)
    True
    """


def warn_of_aliasing(m: float, n: int, p: int) -> None:
    """Warn the caller of a public function if m samples G too coarsely."""
    # b hardly ever exceeds 2n/pi, so most calls need not compute it.
    if m < 2 * n / math.pi + 1 and m < (b := frequency_scale(n, p)):
        warnings.warn(
            f"m = {m:g} is below b({n}, {p}) = {b:.4g}, so the filter aliases and is "
            "no low-pass; raise m or lower n",
            AliasingWarning,
            stacklevel=3,
        )


def half_taps(m: float, n: int | Floats, p: int | Floats) -> Floats:
    """Return c_0, c_1, ... of Eq. 7.1 for i < m; columns of n and p give rows."""
    values = grace_values(np.arange(m, dtype=np.float64), n, p, m)
    return np.asarray(values / (2 * values.sum(-1, keepdims=True) - values[..., :1]))


def mirrored(half: Floats, *, trim: bool = True) -> Floats:
    """Unfold c_0, c_1, ... into exactly symmetric taps."""
    ends = np.zeros(0 if trim else 1)
    return np.concatenate([ends, half[:0:-1], half, ends])


def grace_filter(m: float, n: int, p: int, *, trim: bool = False) -> Floats:
    """Sample the Grace function into the taps of a low-pass filter (Eq. 7.1).

    Parameters
    ----------
    m : float
        Half-width, from 1 to 2,000,000. The samples are at x = i/m. The paper's m is
        whole; a real m tunes the cutoff, near b(n, p)/m, continuously.
    n : int
        From 1 to 20,000. A larger n gives a sharper transition.
    p : int
        From 0 to n. A larger p gives a deeper stop band.
    trim : bool, optional
        Leave out the two zero taps at the ends, as Appendix 1 does.

    Returns
    -------
    ndarray
        2 ceil(m) + 1 taps, or two fewer if trimmed. They are exactly symmetric and
        sum to 1.

    Warns
    -----
    AliasingWarning
        If m < b(n, p). The taps are still those of Eq. 7.1.

    See Also
    --------
    adjusted_grace_filter : The same filter, cleared of the ripple from sampling.
    design : Chooses m, n and p from a specification.

    Examples
    --------
    >>> grace_filter(2, 1, 1).round(4)
    array([0.    , 0.2825, 0.435 , 0.2825, 0.    ])
    """
    m, trim = real_number("m", m, 1, MAX_M), flag("trim", trim)
    n, p = orders(n, p, allow_equal=True)
    warn_of_aliasing(m, n, p)
    return mirrored(half_taps(m, n, p), trim=trim)


def fourier_sum(coefficients: Floats, f: Floats) -> NDArray[np.complex128]:
    """Sum coefficients[k] exp(i pi k f) over k, for a flat array of f."""
    # With k = a * width + b the sum is a matrix product, and each frequency needs
    # only about 2 sqrt(k) exponentials. Clenshaw's recurrence would lose k^2 ulps.
    width = math.isqrt(len(coefficients)) + 1
    table = np.zeros(width * width)
    table[: len(coefficients)] = coefficients
    index = np.arange(width)
    total = np.empty(f.shape, dtype=np.complex128)
    chunk = 1 + 2**16 // width
    for start in range(0, f.size, chunk):
        phase = 1j * np.pi * f[start : start + chunk, None]
        inner = np.exp(phase * index) @ table.reshape(width, width).T
        total[start : start + chunk] = (inner * np.exp(phase * (index * width))).sum(1)
    return total


def half_response(half: Floats, f: Floats) -> Floats:
    """Evaluate Eq. 7.3 from c_0, c_1, ..., for a flat array of f."""
    return np.asarray(2 * fourier_sum(half, f).real - half[0])


def frequency_response(taps: ArrayLike, f: ArrayLike) -> Floats:
    """Evaluate h(f), the real zero-phase response of a symmetric filter (Eq. 7.3).

    Parameters
    ----------
    taps : array_like
        An odd number of taps, symmetric about the middle one to 1e-9 of the largest.
    f : array_like
        Any finite frequencies, with Nyquist at 1. h is even and has period 2.

    Returns
    -------
    float64 or ndarray
        The signed gain in the shape of `f`.

    Examples
    --------
    >>> frequency_response([0.25, 0.5, 0.25], [0, 0.5, 1]).round(12)
    array([1. , 0.5, 0. ])
    """
    taps, f = real_array("taps", taps), real_array("f", f)
    if taps.ndim != 1 or taps.size % 2 == 0:
        raise ValueError(
            f"taps must be a flat list of odd length, got shape {taps.shape}"
        )
    if np.abs(taps - taps[::-1]).max() > 1e-9 * np.abs(taps).max():
        raise ValueError("taps must be symmetric; use scipy.signal.freqz for others")
    half = ((taps + taps[::-1]) / 2)[taps.size // 2 :]
    return half_response(half, np.abs(f).ravel() % 2).reshape(f.shape)[()]
