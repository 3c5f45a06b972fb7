"""Where files are, and writing one so that it is either whole or untouched."""

import os
import uuid
from pathlib import Path

# Notebooks save their figures and tables in the folder that this variable names.
FIGURES_VARIABLE = "GRACELIB_FIGURES"

# The wheel carries the notebooks inside the package; a checkout has them beside it.
NOTEBOOK_FOLDER = Path(__file__).resolve().parent / "notebooks"
if not NOTEBOOK_FOLDER.is_dir():
    NOTEBOOK_FOLDER = NOTEBOOK_FOLDER.parents[1] / "notebooks"


def write_whole(path: Path, content: bytes | str) -> None:
    """Write beside the target, then rename. Text is UTF-8 with its own newlines."""
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f".{uuid.uuid4().hex}.part")
    try:
        draft.write_bytes(content.encode() if isinstance(content, str) else content)
        os.replace(draft, path)
    except OSError as error:
        raise OSError(error.errno, error.strerror, str(path)) from None
    finally:
        draft.unlink(missing_ok=True)
