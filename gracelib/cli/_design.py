"""The `gracelib design` command."""

import argparse
import io
from pathlib import Path

from .._design import Design, design
from .._files import write_whole
from ._tap_files import TAP_SUFFIXES, tap_file

SUMMARY = "Design a ripple-free filter, print what it achieves and save its taps."
_PLOT_SUFFIXES = (".png", ".pdf", ".svg")
_NUMBERS = {
    "stopband": "edge of the stop band",
    "rolloff_db": "slope at the cutoff in dB per octave, in place of --stopband",
    "attenuation_db": "least attenuation in the stop band (default: 60)",
    "fs": "sampling rate, in the units of the frequencies (default: 2)",
    "cutoff_db": "level at the cutoff (default: -3.01, half power)",
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Declare the command's arguments."""
    cutoff = parser.add_mutually_exclusive_group(required=True)
    cutoff.add_argument("cutoff", nargs="?", type=float, help="the cutoff frequency")
    cutoff.add_argument(
        "--cutoff",
        dest="named_cutoff",
        type=float,
        metavar="X",
        help="the same, as a flag",
    )
    for name, meaning in _NUMBERS.items():
        parser.add_argument(
            "--" + name.replace("_", "-"), type=float, metavar="X", help=meaning
        )
    parser.add_argument("--btype", choices=["lowpass", "highpass"], default="lowpass")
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
    wanted = [(path, TAP_SUFFIXES, tap_file) for path in options.out]
    wanted += [(options.plot, _PLOT_SUFFIXES, _plot_file)] if options.plot else []
    for path, suffixes, _ in wanted:
        if path.suffix.lower() not in suffixes:
            raise ValueError(
                f"the name {path} must end in one of {', '.join(suffixes)}"
            )
    given = {name: v for name in _NUMBERS if (v := getattr(options, name)) is not None}
    cutoff = options.named_cutoff if options.cutoff is None else options.cutoff
    result = design(cutoff, btype=options.btype, **given)
    print(result)
    for path, _, render in wanted:
        write_whole(path, render(result, path))
        print(f"Wrote {path}")
    return 0


def _plot_file(result: Design, path: Path) -> bytes | str:
    import matplotlib

    from ..display import use_style

    matplotlib.use("agg")
    use_style()
    content = io.BytesIO()
    result.plot().savefig(content, format=path.suffix[1:].lower())
    return content.getvalue()
