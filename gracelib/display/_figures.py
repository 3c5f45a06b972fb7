"""The plot style, and showing and saving a figure."""

import base64
import io
import logging
from pathlib import Path
from typing import Any

import matplotlib as mpl
from matplotlib.figure import Figure

from .._files import write_together
from ._curves import curves_csv
from ._saving import description, saved_stem

# Okabe and Ito's colours. Dashes tell the curves apart without colour too.
_COLOURS = ["#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#555555"]
_DASHES = ["-", "--", "-.", (0, (1, 1)), (0, (6, 1)), (0, (3, 1, 1, 1, 1, 1)), "-"]
_STYLE: dict[Any, Any] = {
    "axes.prop_cycle": mpl.rcsetup.cycler(color=_COLOURS, linestyle=_DASHES),
    "axes.grid": True,
    "axes.axisbelow": True,
    "axes.spines.right": False,
    "axes.spines.top": False,
    "axes.titlesize": "medium",
    "axes.formatter.useoffset": False,
    "figure.constrained_layout.use": True,
    "figure.dpi": 110,
    "figure.figsize": (7.4, 4.2),
    "figure.titlesize": 11,
    "grid.color": "0.9",
    "legend.frameon": False,
    "lines.linewidth": 1.6,
    "pdf.fonttype": 42,
}


def use_style() -> None:
    """Reset Matplotlib to its defaults, then apply the companion's style.

    Examples
    --------
    >>> import matplotlib.pyplot as plt
    >>> use_style()
    >>> figure, axes = plt.subplots()
    >>> first, second = axes.plot([0, 1], [0, 1], [0, 1], [1, 0])
    >>> second.get_color(), second.get_linestyle()
    ('#D55E00', '--')
    >>> plt.close(figure)
    """
    mpl.rcdefaults()
    mpl.rcParams.update(_STYLE)
    # Or a PDF with a prime in it complains of the dates in Matplotlib's own fonts.
    logging.getLogger("fontTools.ttLib.tables._h_e_a_d").setLevel(logging.ERROR)


def figure_bytes(
    figure: Figure, kind: str = "png", subject: str | None = None, **options: Any
) -> bytes:
    """Render a figure without dates or version strings."""
    unstable = (
        ["CreationDate", "Creator", "Producer"] if kind == "pdf" else ["Software"]
    )
    metadata = dict.fromkeys(unstable) | {"Subject": subject}
    content = io.BytesIO()
    figure.savefig(content, format=kind, metadata=metadata, **options)
    return content.getvalue()


def finished_png(figure: Figure, title: str) -> bytes:
    """Add the title and a legend beside the plots, render, and close the figure."""
    import matplotlib.pyplot as plt

    figure.suptitle(title, parse_math=False)
    entries: dict[str, Any] = {}
    for axes in figure.axes:
        if axes.get_legend() is None:
            handles, labels = axes.get_legend_handles_labels()
            entries.update(zip(labels, handles, strict=True))
    if entries:
        place: dict[str, Any] = {"loc": "outside center right"}
        if len(figure.axes) > 1:  # several panels need the whole width
            place = {"loc": "outside lower center", "ncols": min(len(entries), 4)}
        figure.legend(list(entries.values()), list(entries), **place)
    plt.close(figure)
    return figure_bytes(figure)


def picture(png: bytes, title: str) -> dict[str, Any]:
    """Wrap a PNG as Jupyter output."""
    return {"image/png": base64.b64encode(png).decode(), "text/plain": title}


def show_figure(
    figure: Figure, title: str, number: str | None = None, *, alt: str | None = None
) -> None:
    """Show a figure with its title and a legend clear of the curves, then close it.

    Parameters
    ----------
    figure : matplotlib.figure.Figure
        Its labelled curves go into one legend, unless their axes have their own.
    title : str
        Plain text.
    number : str, optional
        The paper's number, such as "6.1". If GRACELIB_FIGURES names a folder, a
        numbered figure is saved there as a PNG at twice the resolution shown, a PDF
        without the title, and a CSV of its labelled lines, stems, points and bars.
        Dates are written as dates. Guides, such as an `axhline` or a shaded band, are
        left out. Anything else with a label, such as error bars, is a ValueError. The
        `gid` of a line or of the x label, if it has one, names its column.
    alt : str, optional
        A sentence on what the picture shows, for a reader who cannot see it. The
        default is the title.

    Examples
    --------
    >>> import matplotlib.pyplot as plt
    >>> figure, axes = plt.subplots(layout="constrained")
    >>> _ = axes.plot([0, 1, 2], [0, 1, 4], label="$x^2$", gid="square")
    >>> show_figure(figure, "A parabola")  # doctest: +ELLIPSIS
    {'image/png': ..., 'text/plain': 'A parabola'}
    """
    from IPython.display import display

    stem = saved_stem("figure", number)
    title = title if number is None else f"Figure {number}: {title}"
    png = finished_png(figure, title)
    if stem:
        _save(figure, title, stem)
    described = {"image/png": {"alt": alt or title}}
    display(picture(png, title), raw=True, metadata=described)


def _save(figure: Figure, title: str, stem: Path) -> None:
    """Write a finished figure's three files, or none of them."""
    data, drawn = curves_csv(figure), description(figure)
    figure.set_layout_engine("none")  # the files keep the layout just computed
    png = figure_bytes(figure, "png", drawn, dpi=2 * figure.dpi)
    figure.suptitle("")  # a document or a slide gives the PDF its own caption
    pdf = figure_bytes(figure, "pdf", description(figure), bbox_inches="tight")
    figure.suptitle(title)
    files: dict[str, bytes | str] = {".csv": data, ".png": png, ".pdf": pdf}
    write_together({stem.with_suffix(kind): files[kind] for kind in files})
