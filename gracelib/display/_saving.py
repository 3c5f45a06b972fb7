"""Where numbered figures and tables go, and the data that their files hold."""

import csv
import io
import json
import os
import re
from collections.abc import Iterable, Sequence
from numbers import Number
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from .._checks import describe
from .._files import FIGURES_VARIABLE, user_path

_NUMERAL = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+|/\d+)?")


def saved_stem(prefix: str, number: str | None) -> Path | None:
    """Return a path such as figures/figure_6_1, or None if nothing is to be saved."""
    if number is None:
        return None
    if not isinstance(number, str) or not re.fullmatch(r"\w+\.\w+", number, re.ASCII):
        raise ValueError(f"number must look like '6.1', got {describe(number)}")
    folder = os.environ.get(FIGURES_VARIABLE)
    name = f"{prefix}_{number.replace('.', '_')}"
    return user_path(folder) / name if folder else None


def csv_text(rows: Iterable[Sequence[object]]) -> str:
    """Write rows at full precision, with None as a blank."""
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(map(_inert, row) for row in rows)
    return text.getvalue()


def _inert(cell: object) -> object:
    """Put an apostrophe before text that a spreadsheet would take for a formula."""
    if cell is None or isinstance(cell, Number):
        return cell
    text = re.sub(r"\r\n?", "\n", str(cell))  # csv may leave a lone \r unquoted
    formula = re.match(r"\s*[=+@-]", text) and not _NUMERAL.fullmatch(text.strip())
    return "'" + text if formula else text


def description(figure: Figure) -> str:
    """Say what is drawn, whatever the renderer, so that a stale file can be told."""
    parts: list[Any] = [figure.get_suptitle(), *figure.get_size_inches()]
    for axes in figure.findobj(Axes):
        parts += [axes.get_title(), axes.get_xlabel(), axes.get_ylabel(), *axes.axis()]
        parts += [axes.get_xscale(), axes.get_yscale()]
        parts += [len(axes.patches), len(axes.collections)]
        parts += [[text.get_text(), *text.get_position()] for text in axes.texts]
        for line in axes.lines:
            points = np.asarray(line.get_xydata())
            coarse = points[:: len(points) // 16 + 1].ravel().tolist()
            label = str(line.get_label()).partition("_child")[0]  # Matplotlib's own
            parts += [label, line.get_color(), line.get_linestyle(), coarse]
    return json.dumps(parts, default=str)
