"""The files in which `gracelib design` saves taps. Each reads back bit for bit."""

import io
import json
import re
from dataclasses import asdict
from pathlib import Path

import numpy as np

from .._design import Design

TAP_SUFFIXES: tuple[str, ...] = (".csv", ".json", ".npy", ".h")


def tap_file(result: Design, path: Path) -> bytes | str:
    """Return the content for a path, in the format that its suffix names."""
    taps = result.taps.tolist()
    match path.suffix.lower():
        case ".csv":
            return "".join(f"{tap!r}\n" for tap in taps)
        case ".json":
            figures = {k: v for k, v in asdict(result).items() if k != "taps"}
            record = {
                "format_version": 1,
                **figures,
                "delay": result.delay,
                "taps": taps,
            }
            return json.dumps(record, indent=2) + "\n"
        case ".npy":
            content = io.BytesIO()
            np.save(content, result.taps)
            return content.getvalue()
    return _c_header(result, path.stem)


def _c_header(result: Design, stem: str) -> str:
    name = re.sub(r"[^a-z0-9]+", "_", stem.lower()).strip("_")
    name = name if name[:1].isalpha() else f"grace_{name}".rstrip("_")
    macro = name.upper()
    lines = [
        "/* " + repr(result).replace("\n", "\n * "),
        " */",
        f"#ifndef {macro}_TAPS_H",
        f"#define {macro}_TAPS_H",
        "",
        f"#define {macro}_LENGTH {len(result.taps)}",
        f"#define {macro}_DELAY {result.delay}",
        "",
        f"static const double {name}_taps[{macro}_LENGTH] = {{",
        *(f"    {tap:.16e}," for tap in result.taps),
        "};",
        "",
        "#endif",
    ]
    return "\n".join(lines) + "\n"
