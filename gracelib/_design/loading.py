"""Reading a design's JSON, and checking that its figures belong to its taps."""

import json
import math
from collections.abc import Callable
from types import SimpleNamespace
from typing import Any

import numpy as np

from .._checks import (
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
from .._filter.measure import flip
from .bands import BAND_TYPES, band_edges
from .rounding import rounded_figures

_LATEST_VERSION = 2


def saved_fields(content: bytes) -> dict[str, Any]:
    """Read the fields of a `Design`. A missing one raises KeyError."""
    try:
        record = json.loads(content)  # bytes, so that it finds UTF-16 and a BOM
    except (ValueError, RecursionError) as error:
        raise ValueError(f"it is damaged, or is not JSON ({error})") from None
    if not isinstance(record, dict):
        raise ValueError("it is not the JSON of a design")
    version = whole_number("format_version", record["format_version"], 1)
    if version > _LATEST_VERSION:
        raise ValueError(
            f"it has format version {version}, and this release reads up to "
            f"{_LATEST_VERSION}; install a later release of grace-fir"
        )
    taps = real_array("taps", record["taps"])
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


def check_against_taps(fields: dict[str, Any]) -> None:
    """Measure the taps again, and refuse fields that say something else of them."""
    said = SimpleNamespace(**fields)
    edges = band_edges(said.btype, said.fs, said.cutoff, said.stopband)
    found = rounded_figures(said.taps, "float64", edges, said.cutoff_db)
    # Each margin is far above rounding, so that a file opens on any processor.
    agreement = {
        "cutoff_db": abs(found.cutoff_db - said.cutoff_db) < 1e-6,
        "rolloff_db": math.isclose(
            found.rolloff_db, np.min(said.rolloff_db), rel_tol=1e-3, abs_tol=1e-6
        ),
        "attenuation_db": found.attenuation_db > min(said.attenuation_db, 240) - 0.1,
        "ripple": found.ripple < 2 * said.ripple + 1e-11,
    }
    for name, agrees in agreement.items():
        if not agrees:
            raise ValueError(
                f"its taps, at its fs, cutoff and stopband, have {name} = "
                f"{getattr(found, name):.7g}, where it says {fields[name]}"
            )
    if "cut" not in fields and not _is_the_adjusted_filter(said):
        raise ValueError("its taps are not the adjusted filter of its m, n and p")


def _is_the_adjusted_filter(said: SimpleNamespace) -> bool:
    """Rebuild the taps, since `certify_filter` will take m, n and p on trust."""
    delay = len(said.taps) // 2
    if isinstance(said.cutoff, tuple) or math.ceil(said.m) != delay + 1:
        return False
    check_compensation(said.m, *orders(said.n, said.p))
    half = adjusted_half_taps(said.m, said.n, said.p)
    if said.btype == "highpass":
        half = flip(half)
    return bool(np.abs(half - said.taps[delay:]).max() < 1e-9)
