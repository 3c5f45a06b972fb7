"""The `gracelib design` command."""

import argparse
import io
import math
import sys
import warnings
from pathlib import Path
from typing import Any

from .._design import Design, design
from .._design.bands import BAND_TYPES, band_edges
from .._design.rounding import C_TYPES, rounded_droop_db
from .._design.saving import TAP_SUFFIXES, checked_suffix
from .._design.search.goal import DEFAULT_DROOP_DB, DEFAULT_STOP_DB
from .._files import write_whole

SUMMARY = "Design a ripple-free filter, print what it achieves and save its taps."
_PLOT_SUFFIXES = (".png", ".pdf", ".svg")
_NEGLIGIBLE_DB = 0.01  # a smaller change than this does not show in the printed figures
_FREQUENCIES = {
    "cutoff": "the same, as a flag",
    "passband": "edge of the pass band, or a band's two, in place of a cutoff",
    "stopband": "edge of the stop band, or a band's two",
}
_NUMBERS = {
    "droop_db": f"most droop within --passband (default: {DEFAULT_DROOP_DB})",
    "rolloff_db": "slope at the cutoff in dB per octave, in place of --stopband",
    "attenuation_db": f"least stop band attenuation (default: {DEFAULT_STOP_DB})",
    "fs": "sampling rate, in the units of the frequencies (default: 2)",
    "cutoff_db": "level at the cutoff (default: -3.01, half power)",
    "ripple": "most that the pass band may rise, 1e-12 to 1e-2; allows a cut filter",
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Declare the command's arguments."""
    parser.add_argument(
        "cutoff", nargs="*", help="the cutoff frequency, or a band's two: LOW HIGH"
    )
    for name, meaning in _FREQUENCIES.items():
        parser.add_argument(
            f"--{name}", dest=f"{name}s", nargs="+", metavar="X", help=meaning
        )
    for name, meaning in _NUMBERS.items():
        parser.add_argument(
            "--" + name.replace("_", "-"), type=float, metavar="X", help=meaning
        )
    parser.add_argument("--btype", choices=BAND_TYPES, default="lowpass")
    parser.add_argument(
        "--dtype",
        choices=C_TYPES,
        default="float64",
        help="the type of the taps in a .h file; the rounded taps are measured again",
    )
    parser.add_argument(
        "--even",
        action="store_true",
        help="put a zero before the taps in a .h file, for CMSIS-DSP's q15 filters",
    )
    parser.add_argument(
        "-o",
        "--out",
        type=Path,
        action="append",
        default=[],
        metavar="FILE",
        help=f"save the taps as {', '.join(TAP_SUFFIXES)}; may be repeated",
    )
    parser.add_argument(
        "--plot", type=Path, metavar="FILE", help=f"draw to {', '.join(_PLOT_SUFFIXES)}"
    )


def run(options: argparse.Namespace) -> int:
    """Design, print and save."""
    kinds = {checked_suffix(path, TAP_SUFFIXES) for path in options.out}
    if options.plot:
        checked_suffix(options.plot, _PLOT_SUFFIXES)
    if options.dtype != "float64" and kinds and ".h" not in kinds:
        raise ValueError("--dtype applies only to a C header; add -o NAME.h")
    if options.even and ".h" not in kinds:
        raise ValueError("--even applies only to a C header; add -o NAME.h")
    given = {name: v for name in _NUMBERS if (v := getattr(options, name)) is not None}
    given |= _frequencies(options)
    with warnings.catch_warnings():
        warnings.showwarning = _warn  # at once, since a long search may follow
        result = design(btype=options.btype, **given)
    print(result)
    if options.dtype != "float64":
        print(result._rounded(options.dtype).report())
        if missed := _missed(result, options.dtype, given):
            _warn(
                f"the {options.dtype} taps miss the specification: "
                f"{'; '.join(missed)}. Choose a wider --dtype, or ask for less"
            )
    for path in options.out:
        if path.suffix.lower() == ".h":
            result.save(path, dtype=options.dtype, even=options.even)
        else:
            result.save(path)
        print(f"Wrote {path}")
    if options.plot:
        write_whole(options.plot, _plot_file(result, options.plot))
        print(f"Wrote {options.plot}")
    return 0


def _warn(message: Warning | str, *place: object, **more: object) -> None:
    """Show a warning as one line in the command's terms, without its place."""
    words = str(message).replace("ripple=", "--ripple ").split()
    print("gracelib: warning:", *words, file=sys.stderr, flush=True)


def _frequencies(options: argparse.Namespace) -> dict[str, Any]:
    """Read the cutoffs and the edges of the bands, each one number or a pair."""
    count, stops = len(BAND_TYPES[options.btype]), options.stopbands or []
    cutoffs = options.cutoff + (options.cutoffs or [])
    passes = options.passbands or []
    if not cutoffs and not passes:  # in `--stopband 60 40`, the flag took the cutoff
        stops, cutoffs = stops[:count], stops[count:]
    if not (cutoffs or passes) or (options.cutoff and options.cutoffs):
        raise ValueError(
            "give the cutoff once, as in 'gracelib design 0.2', or give --passband"
        )
    values = {}
    for name, words in ("cutoff", cutoffs), ("passband", passes), ("stopband", stops):
        try:
            numbers = list(map(float, words))
        except ValueError:
            raise ValueError(
                f"{name} must be one number, or two with a space between, got "
                f"{' '.join(words)}; write a decimal as 0.5"
            ) from None
        if len(numbers) not in (0, count):
            raise ValueError(
                f"--btype {options.btype} takes {count} number(s) as {name}, got "
                f"{' '.join(words)}; bandpass and bandstop take two"
            )
        if numbers:
            values[name] = numbers if count == 2 else numbers[0]
    return values


def _missed(result: Design, dtype: str, given: dict[str, Any]) -> list[str]:
    """List what the rounded taps lose of the request. Ripple counts only if given."""
    rounded = result._rounded(dtype)
    wanted_db, missed = given.get("attenuation_db", DEFAULT_STOP_DB), []
    if rounded.attenuation_db < wanted_db - _NEGLIGIBLE_DB:
        missed.append(f"{rounded.attenuation_db:.2f} dB down, not {wanted_db:g}")
    if rounded.ripple > given.get("ripple", math.inf):
        missed.append(f"ripple {rounded.ripple:.1e}, not {given['ripple']:g}")
    if "passband" in given:
        allowed = abs(given.get("droop_db", DEFAULT_DROOP_DB))
        edges = band_edges(result.btype, result.fs, given["passband"], result.stopband)
        droop = rounded_droop_db(result.taps, dtype, edges)
        if droop > allowed + min(_NEGLIGIBLE_DB, allowed / 10):
            missed.append(f"a droop of {droop:.3g} dB, not {allowed:g}")
    elif abs(rounded.cutoff_db - result.cutoff_db) > _NEGLIGIBLE_DB:
        missed.append(f"{rounded.cutoff_db:.2f} dB at a cutoff")
    if rounded.rolloff_db < given.get("rolloff_db", -math.inf) - _NEGLIGIBLE_DB:
        missed.append(f"a rolloff of {rounded.rolloff_db:.2f} dB/octave")
    return missed


def _plot_file(result: Design, path: Path) -> bytes:
    import matplotlib

    from ..display import use_style

    matplotlib.use("agg")
    use_style()
    content = io.BytesIO()
    result.plot().savefig(content, format=path.suffix[1:].lower())
    return content.getvalue()
