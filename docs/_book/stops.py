"""The values that the text beside an explorer speaks of, by its title and slider.

The book draws these whatever its budget of frames. A slider's ends and its start are
always drawn, and need no entry.
"""

SPOKEN_OF: dict[str, dict[str, list[float]]] = {
    "Our figure: Gp against sinc": {"n": [12]},  # as in Figure 1.1
    "Our figure: m places the cutoff": {"m": [30, 60]},  # doubled, and again
    "Our figure: ripple and its cure": {"p": [5]},
    "Our figure: the gap below 1 across the pass band": {"p": [5]},  # as in Table 9.1
    "Frequencies fold": {"hz": [4000, 8000]},  # Nyquist, and the sampling rate
    "Sliding the lobes over the edge": {"f": [0.4, 0.5]},  # places 2 and 3
    "The Kaiser window": {"beta": [2, 8], "m": [60]},  # as in the table below it
    "The gain is a product of distances": {"frequency": [0.4, 0.8]},  # the zeros
    "Rounding the taps": {"bits": [11, 12, 13]},  # too few, enough, and no better
    "Design explorer": {"cutoff": [0.1]},  # halved
    "Turn β up, and the ripple sinks": {"beta": [16]},
    "Exact at the dots, and free between them": {"height": [0.4]},
}
