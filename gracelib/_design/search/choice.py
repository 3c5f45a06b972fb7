"""Choosing between the two searches, and what to advise when both fail."""

import math
from contextlib import suppress

from ..bands import OCTAVE_DB
from .cut import MAX_CUT_REACH, least_blur, model_blur, shortest_cut
from .cut_trial import Cut
from .effort import ADD_RIPPLE, GIVE_PASSBAND, Effort
from .goal import Goal, TooLargeError
from .whole import shortest_whole
from .whole_trial import Trial

_SHALLOW = 0.1  # the gain of a stop band that is 20 dB down


def shortest(goal: Goal, ripple: float | None) -> Trial | Cut:
    """Search among the kinds of filter that the request allows."""
    if goal.tolerance is not None or len(goal.edges) == 2:
        return shortest_cut(goal)
    # With a shallow stop band the whole filter may be the shorter, so `ripple` does
    # not spare its search.
    if ripple is None and goal.stop_gain < _SHALLOW:
        effort = Effort(ADD_RIPPLE)
    else:
        effort = Effort(GIVE_PASSBAND)
    if ripple is not None:
        return _whole_or_cut(goal, effort)
    try:
        return shortest_whole(goal, effort)
    except TooLargeError:
        return shortest_cut(goal)


def _whole_or_cut(goal: Goal, effort: Effort) -> Trial | Cut:
    """Return the shorter of the two kinds. A tie goes to the whole filter."""
    try:
        cut = shortest_cut(goal)
    except TooLargeError:
        return shortest_whole(goal, effort)
    with suppress(TooLargeError):
        whole = shortest_whole(goal, effort, len(cut.half))
        if len(whole.half) <= len(cut.half):
            return whole
    return cut


def advice(name: str, goal: Goal, nyquist: float) -> str:
    """Say how far to relax a goal that needs too many taps."""
    # The model's blur is proportional to each width, so unit widths give the rates.
    blur = 1.1 * least_blur(goal)  # the margin covers rounding to two digits
    unit = goal.edges[0]._replace(flat=0, cutoff=1, stop=2, steepness=0)
    width, band = (blur / rate for rate in model_blur(goal, unit))
    slope = model_blur(goal, unit._replace(stop=math.inf, steepness=1))[0] / blur
    each = "each cutoff" if name == "cutoff" else "each edge of passband"
    remedies = []
    for edge in goal.edges:
        corner = edge.place(edge.cutoff)
        # A tolerance's pass band widens by itself, once the stop band lets it.
        narrow = name == "cutoff" and edge.cutoff - edge.flat < band
        if narrow or edge.far - edge.cutoff < width:
            remedies.append(
                f"keep {each} at least {2 * max(band, width) * nyquist:.2g} from "
                "0, from fs/2 and from the middle of a pair"
            )
        if edge.stop is not None and edge.stop - edge.cutoff < width:
            remedies.append(
                f"move stopband further from {name}, "
                f"to {width * nyquist:.2g} away or more"
            )
        if edge.steepness > slope:
            remedies.append(f"lower rolloff_db to {OCTAVE_DB * corner * slope:.2g}")
    text = (
        f"no filter within the limits (about {2 * MAX_CUT_REACH:,} taps) meets this; "
        + (", and ".join(dict.fromkeys(remedies)) or "widen the transition")
    )
    if max(edge.place(edge.cutoff) for edge in goal.edges) < 0.01:
        text += f"; or decimate first, so that the {name} is a larger part of fs"
    return text
