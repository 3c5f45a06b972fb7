"""Reading a design's JSON, and checking that its figures belong to its taps."""

import json
import math
from collections.abc import Callable
from pathlib import Path
from types import SimpleNamespace
from typing import Any

import numpy as np

from .._checks import (
    Floats,
    describe,
    flag,
    one_of,
    orders,
    real_array,
    real_number,
    sampling_rate,
    whole_number,
)
from .._filter.compensation import adjusted_half_taps
from .._filter.matrices import check_compensation
from .._filter.measure import flip, gain_at
from .bands import BAND_TYPES, MAX_ADJUSTED_N, band_edges, decibels
from .rounding import rounded_figures

_LATEST_VERSION = 2
# The longest designs have under 300,000 taps, and take 8 MB, or 16 MB in UTF-16.
_MAX_BYTES, _MAX_TAPS = 32_000_000, 1_000_000
_LARGEST_TAP = 10  # a tap is never larger than the largest gain, which is near 1
_TAPS_ALONE = {".csv": "numpy.loadtxt", ".npy": "numpy.load", ".h": "a C compiler"}


def saved_fields(path: Path) -> dict[str, Any]:
    """Read the fields of a `Design`, and check them against its taps."""
    try:
        fields = _fields(_record(path))
    except KeyError as error:
        raise ValueError(f"it lacks {error}") from None
    _check_against_taps(fields)
    return fields


def _record(path: Path) -> dict[str, Any]:
    """Parse a file of any name as a JSON object."""
    with path.open("rb") as file:
        content = file.read(_MAX_BYTES + 1)
    if len(content) > _MAX_BYTES:
        raise ValueError(f"it is over {_MAX_BYTES // 10**6} MB, and no design is")
    try:
        record = json.loads(content)  # bytes, so that it finds UTF-16 and a BOM
        if isinstance(record, dict):
            return record
        problem = "it is not the JSON of a design"
    except (json.JSONDecodeError, UnicodeError, RecursionError) as error:
        problem = f"it is damaged, or is not JSON ({error})"
    except ValueError:  # from Python's limit on the digits of an integer
        problem = "it holds a number of thousands of digits"
    except MemoryError:
        problem = "it is not the JSON of a design, or memory is short"
    suffix = path.suffix.lower()
    if suffix in _TAPS_ALONE:
        problem = (
            f"only a design saved as JSON loads. A {suffix} file holds the taps "
            f"alone, for {_TAPS_ALONE[suffix]} to read"
        )
    raise ValueError(problem)


def _fields(record: dict[str, Any]) -> dict[str, Any]:
    """Check each field's type and range. A missing one raises KeyError."""
    version = whole_number("format_version", record["format_version"], 1)
    if version > _LATEST_VERSION:
        raise ValueError(
            f"it has format version {version}, and this release reads up to "
            f"{_LATEST_VERSION}; install a later release of grace-fir"
        )
    taps = _taps(record["taps"])
    if taps.shape != (2 * _count("delay", record["delay"]) + 1,):
        raise ValueError(f"its {taps.size} taps do not have the delay that it gives")
    if (taps != taps[::-1]).any():
        raise ValueError("its taps are not symmetric")
    btype = one_of("btype", record["btype"], list(BAND_TYPES))
    fields = {"taps": taps, "btype": btype, "fs": sampling_rate(record["fs"])}
    for name in "cutoff_db", "attenuation_db", "ripple":
        fields[name] = real_number(name, record[name])
    two_edges, two_parts = len(BAND_TYPES[btype]) == 2, btype == "bandstop"
    for name in "cutoff", "stopband", "rolloff_db":
        fields[name] = _one_or_two(name, record[name], two_edges, real_number)
    for name, check in ("m", real_number), ("n", _count), ("p", _count):
        fields[name] = _one_or_two(name, record[name], two_parts, check)
    if version == 2 and flag("cut", record["cut"]):
        centre = _one_or_two("centre", record["centre"], two_parts, real_number)
        taper = real_number("taper", record["taper"], 0)
        fields |= {"cut": True, "centre": centre, "taper": taper}
    return fields


def _taps(value: object) -> Floats:
    if not isinstance(value, list) or not set(map(type, value)) <= {int, float}:
        raise ValueError(f"taps must hold one list of numbers, got {describe(value)}")
    if len(value) > _MAX_TAPS:
        raise ValueError(f"it has over {_MAX_TAPS:,} taps, and no design has")
    return real_array("taps", value, _LARGEST_TAP)


def _one_or_two(
    name: str, value: object, pair: bool, check: Callable[[str, object], float]
) -> Any:
    if not pair:
        return check(name, value)
    if not isinstance(value, list) or len(value) != 2:
        raise ValueError(f"{name} must be a pair, got {describe(value)}")
    return tuple(check(name, item) for item in value)


def _count(name: str, value: object) -> int:
    return whole_number(name, value, 0, 2**53)


def _check_against_taps(fields: dict[str, Any]) -> None:
    """Measure the taps again, and refuse fields that say something else of them."""
    said = SimpleNamespace(**fields)
    edges = band_edges(said.btype, said.fs, said.cutoff, said.stopband)

    def require(name: str, found: float, agrees: bool) -> None:
        if not agrees:
            raise ValueError(
                f"its taps, at its fs, cutoff and stopband, have {name} = "
                f"{found:.7g}, where it says {fields[name]}"
            )

    # Each margin is far above rounding, so that a file opens on any processor. The
    # levels come first, since long damaged taps can be slow to measure in full.
    half = said.taps[len(said.taps) // 2 :]
    for edge in edges:
        level = decibels(gain_at(half, edge.place(edge.cutoff)))
        require("cutoff_db", level, abs(level - said.cutoff_db) < 1e-6)
    found = rounded_figures(said.taps, "float64", edges, said.cutoff_db)
    agreement = {
        "rolloff_db": math.isclose(
            found.rolloff_db, np.min(said.rolloff_db), rel_tol=1e-3, abs_tol=1e-6
        ),
        "attenuation_db": found.attenuation_db > min(said.attenuation_db, 240) - 0.1,
        "ripple": found.ripple < 2 * said.ripple + 1e-11,
    }
    for name, agrees in agreement.items():
        require(name, getattr(found, name), agrees)
    if "cut" not in fields and not _is_the_adjusted_filter(said):
        raise ValueError("its taps are not the adjusted filter of its m, n and p")


def _is_the_adjusted_filter(said: SimpleNamespace) -> bool:
    """Rebuild the taps, since `certify_filter` will take m, n and p on trust."""
    delay = len(said.taps) // 2
    if isinstance(said.cutoff, tuple) or math.ceil(said.m) != delay + 1:
        return False
    whole_number("n", said.n, 1, MAX_ADJUSTED_N)  # or rebuilding could take minutes
    check_compensation(said.m, *orders(said.n, said.p))
    half = adjusted_half_taps(said.m, said.n, said.p)
    if said.btype == "highpass":
        half = flip(half)
    return bool(np.abs(half - said.taps[delay:]).max() < 1e-9)
