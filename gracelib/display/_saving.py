"""Where numbered figures and tables go, and their CSV form."""

import csv
import io
import os
import re
from collections.abc import Iterable, Sequence
from pathlib import Path

from .._checks import describe
from .._files import FIGURES_VARIABLE


def saved_stem(prefix: str, number: str | None) -> Path | None:
    """Return a path such as figures/figure_6_1, or None if nothing is to be saved."""
    if number is None:
        return None
    if not isinstance(number, str) or not re.fullmatch(r"\w+\.\w+", number, re.ASCII):
        raise ValueError(f"number must look like '6.1', got {describe(number)}")
    folder = os.environ.get(FIGURES_VARIABLE)
    return Path(folder, f"{prefix}_{number.replace('.', '_')}") if folder else None


def csv_text(rows: Iterable[Sequence[object]]) -> str:
    """Write rows at full precision, with None as a blank."""
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(rows)
    return text.getvalue()
