"""Writing to an output folder without destroying anyone's work.

The folder has a record of the files that the command wrote, with a fingerprint of each.
A file that still has its fingerprint is replaced. Any other is first moved aside,
unless the new file says the same. So a lost record costs only some kept copies.
"""

import json
import os
import re
import threading
from collections.abc import Mapping
from itertools import count
from pathlib import Path

from .._files import write_together
from ._fingerprint import fingerprint, fingerprint_on_disk
from ._report import note

RECORD = ".gracelib-written.json"
_WRITING = threading.Lock()  # notebooks finish side by side, and share the record


def is_kept_copy(path: Path) -> bool:
    """Tell whether a file has a name that `write_output` gives to what it keeps."""
    return bool(re.search(r"\.kept-\d+(\.[^.]*)?$", path.name))


def write_output(
    out: Path,
    files: Mapping[Path, bytes | None],
    in_place: tuple[Path, str | None] | None = None,
) -> None:
    """Write all of the files or none of them. A content of None removes its file.

    If a notebook ran in place, `in_place` is its path and its fingerprint when it was
    read. It is still its author's notebook, so such a run adds nothing to the record.
    """
    with _WRITING:
        record = _read_record(out)
        replaceable, in_the_way = dict(record), []
        if in_place:
            notebook, as_read = in_place
            replaceable = _unrecorded_figures(out, files) | record
            replaceable[notebook] = as_read
            if record.get(notebook) != as_read:
                record.pop(notebook, None)

        for path, content in files.items():
            old = fingerprint_on_disk(path)
            new = None if content is None else fingerprint(path, content)
            theirs = old not in (None, replaceable.get(path))
            if theirs and old != new:
                in_the_way.append(path)
            if new is None or (theirs and old == new):  # matching theirs, it is theirs
                record.pop(path, None)
            elif path in record or not in_place:
                record[path] = new

        _replace(in_the_way, {**files, out / RECORD: _record_content(out, record)})


def _unrecorded_figures(
    out: Path, files: Mapping[Path, object]
) -> dict[Path, str | None]:
    """Fingerprint the figures and tables, which a run in place is asked to renew."""
    figures = [path for path in files if path.is_relative_to(out / "figures")]
    return {path: fingerprint_on_disk(path) for path in figures}


def _replace(in_the_way: list[Path], files: Mapping[Path, bytes | None]) -> None:
    """Move some files aside and write the others, or else move them back."""
    kept = {}
    try:
        for path in in_the_way:
            kept[path] = _move_aside(path)
        changed = {}
        for path, content in files.items():
            if content is None:
                if path.is_file():
                    path.unlink()
            elif not path.is_file() or path.read_bytes() != content:  # it may be in use
                changed[path] = content
        write_together(changed)
    except OSError:
        for path, copy in kept.items():
            os.replace(copy, path)
        raise
    for path, copy in kept.items():
        note(f"{path} may hold someone's work, so it is kept as {copy.name}")


def _move_aside(path: Path) -> Path:
    names = (path.with_stem(f"{path.stem}.kept-{number}") for number in count(1))
    copy = next(name for name in names if not os.path.lexists(name))
    return path.rename(copy)


def _read_record(out: Path) -> dict[Path, str | None]:
    try:
        names = json.loads((out / RECORD).read_bytes())
        record = {out / name: mark for name, mark in names.items()}
    except (OSError, ValueError, AttributeError):
        return {}
    return {path: mark for path, mark in record.items() if path.is_relative_to(out)}


def _record_content(out: Path, record: dict[Path, str | None]) -> bytes | None:
    names = {path.relative_to(out).as_posix(): mark for path, mark in record.items()}
    text = json.dumps(names, indent=1, sort_keys=True) + "\n"
    return text.encode() if names else None
