"""Where numbered figures and tables go, and the data that their files hold."""

import csv
import io
import json
import os
import re
from collections.abc import Iterable, Sequence
from itertools import zip_longest
from numbers import Number
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.category import UnitData
from matplotlib.collections import PathCollection
from matplotlib.container import BarContainer, StemContainer
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from .._checks import describe, warn_caller
from .._files import FIGURES_VARIABLE

_NUMERAL = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+|/\d+)?")
_ASCII = str.maketrans({"φ": "phi", "∞": "_inf", "−": "-"})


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
    csv.writer(text, lineterminator="\n").writerows(map(_inert, row) for row in rows)
    return text.getvalue()


def _inert(cell: object) -> object:
    """Put an apostrophe before text that a spreadsheet would take for a formula."""
    if cell is None or isinstance(cell, Number):
        return cell
    text = re.sub(r"\r\n?", "\n", str(cell))  # csv may leave a lone \r unquoted
    formula = re.match(r"\s*[=+@-]", text) and not _NUMERAL.fullmatch(text.strip())
    return "'" + text if formula else text


def curves_csv(figure: Figure) -> str:
    """Tabulate what is labelled against one x or, if that loses data, each its own."""
    curves, x_names = {}, {}
    for axes in figure.findobj(Axes):  # insets too
        scale = axes.transData
        for drawn, label in zip(*axes.get_legend_handles_labels(), strict=True):
            if isinstance(drawn, Patch) and drawn.get_data_transform() != scale:
                continue  # a shaded band is a guide to the eye, and has no points
            name = _column_name(drawn, label)
            while name in curves:
                name += " (again)"
            curves[name] = _points(drawn, label, axes)
            x_names[name] = _column_name(axes.xaxis.label, axes.get_xlabel())
    if not curves:
        warn_caller("the figure's CSV is empty: label its curves")
    lookups = [{x: y for x, y in c if np.isfinite(x)} for c in curves.values()]
    all_kept = list(map(len, lookups)) == list(map(len, curves.values()))
    shared = set(x_names.values()) - {""}
    if all_kept and len(shared) <= 1:
        every_x = sorted(set().union(*lookups))
        rows = [[x, *(y.get(x) for y in lookups)] for x in every_x]
        return csv_text([[max(shared, default=""), *curves], *rows])
    columns: list[Sequence[object]] = []
    for name, points in curves.items():
        columns.append([f"{x_names[name] or 'x'} of {name}", *(x for x, _ in points)])
        columns.append([name, *(y for _, y in points)])
    return csv_text(zip_longest(*columns))


def _column_name(drawn: Any, label: str) -> str:
    gid = drawn.get_gid() if hasattr(drawn, "get_gid") else None
    return (gid or label).translate(_ASCII)


def _points(drawn: Any, label: str, axes: Axes) -> Any:
    """List the (x, y) of a line, of stems, of scattered points or of upright bars."""
    if isinstance(drawn, StemContainer):
        drawn = drawn.markerline
    if not any(isinstance(axis.units, UnitData) for axis in (axes.xaxis, axes.yaxis)):
        if isinstance(drawn, Line2D):
            return np.asarray(drawn.get_xydata()).tolist()
        if isinstance(drawn, PathCollection) and drawn.get_array() is None:
            x, y = np.ma.asarray(drawn.get_offsets()).T  # a gap masks both
            return np.column_stack([x.data, y.filled(np.nan)]).tolist()
        if isinstance(drawn, BarContainer) and drawn.orientation == "vertical":
            return [[bar.get_center()[0], bar.get_height()] for bar in drawn]
    raise ValueError(
        f"cannot save {label!r} in the figure's CSV, which holds lines, stems, points "
        "of one colour and upright bars, on axes of numbers: leave out its label, or "
        "the figure's number"
    )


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
