"""Finding a lesson's data, whatever the working folder."""

from pathlib import Path

from .._checks import one_of
from .._files import NOTEBOOK_FOLDER


def lesson_data(name: str) -> Path:
    """Locate a data file: the copy beside the notebook, or else the installed one.

    Papermill runs a notebook in the caller's folder, where a relative path would fail.

    Parameters
    ----------
    name : str
        A file in the lessons' `data` folder.

    Returns
    -------
    pathlib.Path
        Where to read it.

    Examples
    --------
    >>> lesson_data("co2.csv").read_text()[:8]
    'date,co2'
    """
    installed = NOTEBOOK_FOLDER / "lessons" / "data"
    name = one_of("name", name, sorted(path.name for path in installed.iterdir()))
    beside = Path("data", name)
    return beside if beside.is_file() else installed / name
