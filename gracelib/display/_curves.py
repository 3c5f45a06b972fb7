"""The CSV of a figure: its labelled curves, in the units of their data."""

import sys
from collections.abc import Sequence
from itertools import zip_longest
from typing import Any, NamedTuple

import numpy as np
from matplotlib import dates
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.category import UnitData
from matplotlib.collections import PathCollection
from matplotlib.container import BarContainer, StemContainer
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from .._checks import Floats, warn_caller
from ._saving import csv_text

_ASCII = str.maketrans({"φ": "phi", "∞": "_inf", "−": "-"})
_TICKS_A_DAY = 8_640_000_000  # of 10 microseconds: a float of days holds little more


class _Meaning(NamedTuple):
    """What the numbers along an axis stand for."""

    kind: str  # "numbers", "days", "days in UTC" or "periods"
    period: Any = None  # pandas' name for the length of one


class _Curve(NamedTuple):
    x: list[float]
    y: list[float]
    x_name: str
    x_meaning: _Meaning
    y_meaning: _Meaning


def curves_csv(figure: Figure) -> str:
    """Tabulate what is labelled against one x or, if that loses data, each its own."""
    curves = _labelled_curves(figure)
    if not curves:
        warn_caller("the figure's CSV is empty: label its curves")
        return csv_text([[""]])
    x_names = {curve.x_name for curve in curves.values()} - {""}
    x_meanings = {curve.x_meaning for curve in curves.values()}
    columns: list[Sequence[object]] = []
    one_axis = len(x_names) <= 1 and len(x_meanings) == 1
    if one_axis and all(map(_has_one_y_at_each_x, curves.values())):
        every_x = sorted({x for curve in curves.values() for x in curve.x})
        columns.append([max(x_names, default=""), *_cells(every_x, x_meanings.pop())])
        for name, curve in curves.items():
            y_at = dict(zip(curve.x, _cells(curve.y, curve.y_meaning), strict=True))
            columns.append([name, *map(y_at.get, every_x)])
    else:
        for name, curve in curves.items():
            x_name = f"{curve.x_name or 'x'} of {name}"
            columns.append([x_name, *_cells(curve.x, curve.x_meaning)])
            columns.append([name, *_cells(curve.y, curve.y_meaning)])
    return csv_text(zip_longest(*columns))


def _has_one_y_at_each_x(curve: _Curve) -> bool:
    return bool(np.isfinite(curve.x).all()) and len(set(curve.x)) == len(curve.x)


def _labelled_curves(figure: Figure) -> dict[str, _Curve]:
    curves = {}
    for axes in figure.findobj(Axes):  # insets too
        x_name = _column_name(axes.xaxis.label, axes.get_xlabel())
        for drawn, label in zip(*axes.get_legend_handles_labels(), strict=True):
            points = _points(drawn, label, axes)
            if points is None:
                continue
            name = _column_name(drawn, label)
            while name in curves:
                name += " (again)"
            x, y = points.T.tolist()
            curves[name] = _Curve(
                x, y, x_name, _meaning(axes.xaxis), _meaning(axes.yaxis)
            )
    return curves


def _column_name(drawn: Any, label: str) -> str:
    gid = drawn.get_gid() if hasattr(drawn, "get_gid") else None
    return (gid or label).translate(_ASCII)


def _points(drawn: Any, label: str, axes: Axes) -> Floats | None:
    """List the (x, y) of a line, of stems, of scattered points or of upright bars.

    None means a guide to the eye, such as a shaded band or an `axhline`. It is placed
    by the frame of the axes and not by data, so it has no points.
    """
    if isinstance(drawn, StemContainer):
        drawn = drawn.markerline
    points: Any = None
    placing = axes.transData
    if isinstance(drawn, Line2D):
        points, placing = drawn.get_xydata(), drawn.get_transform()
    elif isinstance(drawn, PathCollection) and drawn.get_array() is None:
        # A gap masks both coordinates, and either may hide a fill value.
        points = np.ma.compress_rows(np.ma.asarray(drawn.get_offsets()))
        placing = drawn.get_offset_transform()
    elif isinstance(drawn, BarContainer) and drawn.orientation == "vertical":
        points = [[bar.get_center()[0], bar.get_height()] for bar in drawn]
        placing = drawn[0].get_data_transform() if drawn else placing
    elif isinstance(drawn, Patch):
        placing = drawn.get_data_transform()
    if getattr(placing, "_a", None) is axes.transData:  # only nudged, by `offset_copy`
        placing = axes.transData
    if not placing.contains_branch(axes.transData):
        return None
    has_names = any(isinstance(a.units, UnitData) for a in (axes.xaxis, axes.yaxis))
    if points is None or has_names or axes.name == "3d":
        raise ValueError(
            f"cannot save {label!r} in the figure's CSV, which holds lines, stems, "
            "points of one colour and upright bars, on two axes of numbers or dates: "
            "leave out its label, or the figure's number"
        )
    points = np.asarray(points, dtype=float).reshape(-1, 2)
    if placing != axes.transData:  # moved or turned on its way to the data's axes
        points = (placing - axes.transData).transform(points)
    return np.asarray(points)


def _meaning(axis: Axis) -> _Meaning:
    """Find out whether an axis counts time, as Matplotlib does or as pandas does."""
    # Matplotlib 3.9 has only the attribute, and later releases only the method.
    converter = getattr(axis, "get_converter", lambda: vars(axis)["converter"])()
    if type(converter).__name__ == "PeriodConverter":
        twins = axis.axes.get_shared_x_axes().get_siblings(axis.axes)
        lengths = (getattr(twin.xaxis, "freq", None) for twin in twins)
        return _Meaning("periods", next(filter(None, lengths)))
    if any(kind.__module__ == dates.__name__ for kind in type(converter).__mro__):
        return _Meaning("days" if axis.units is None else "days in UTC")
    return _Meaning("numbers")


def _cells(values: list[float], meaning: _Meaning) -> Sequence[object]:
    """Turn an axis's numbers back into what was plotted. A missing date is blank."""
    if meaning.kind == "numbers":
        return values
    known = [value for value in values if np.isfinite(value)]
    if meaning.kind == "periods":
        texts = [_period(round(value), meaning.period) for value in known]
    else:
        texts = _iso_dates(known, in_utc=meaning.kind == "days in UTC")
    return list(map(dict(zip(known, texts, strict=True)).get, values))


def _period(count: int, length: str) -> str:
    """Name one of pandas' periods, such as a month, which it counts from 1970."""
    if length == "B":  # pandas draws business days, but deprecates them as periods
        return str(np.busday_offset(np.datetime64("1970-01-01"), count))
    return str(sys.modules["pandas"].Period(ordinal=count, freq=length))


def _iso_dates(days: list[float], *, in_utc: bool) -> list[str]:
    """Write Matplotlib's day counts in ISO 8601, all to the coarsest unit that fits."""
    ticks = np.rint(np.multiply(days, _TICKS_A_DAY)).astype(np.int64)
    times = np.datetime64(dates.get_epoch()) + ticks * np.timedelta64(10, "us")
    units = ["s", "ms", "us"] if in_utc else ["D", "s", "ms", "us"]
    unit = next(u for u in units if (times.astype(f"datetime64[{u}]") == times).all())
    texts = np.datetime_as_string(times.astype(f"datetime64[{unit}]"))
    return [f"{text}Z" if in_utc else str(text) for text in texts]
