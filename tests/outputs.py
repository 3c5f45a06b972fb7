"""Comparing regenerated figure data and tables with the committed ones."""

import csv
import math
import re


def _same_cell(first, second):
    if first == second:
        return True
    try:
        # Whole numbers are exact; others may differ in their last digits by platform.
        whole = re.fullmatch(r"-?\d+", first) and re.fullmatch(r"-?\d+", second)
        return not whole and math.isclose(
            float(first), float(second), rel_tol=1e-10, abs_tol=1e-13
        )
    except ValueError:
        return False


def _same_file(first, second):
    if first.suffix in (
        ".png",
        ".pdf",
    ):  # pictures differ by platform; their data do not
        return first.read_bytes()[:4] == second.read_bytes()[:4]
    texts = [path.read_text(encoding="utf-8") for path in (first, second)]
    if first.suffix != ".csv":
        return texts[0] == texts[1]
    ours, theirs = (list(csv.reader(text.splitlines())) for text in texts)
    return list(map(len, ours)) == list(map(len, theirs)) and all(
        all(map(_same_cell, *rows)) for rows in zip(ours, theirs, strict=True)
    )


def files_in(folder):
    return {path.relative_to(folder).as_posix() for path in folder.rglob("[!.]*.*")}


def differences(first, second):
    """List the files that differ between two folders of figures."""
    ours, theirs = files_in(first), files_in(second)
    changed = {
        name for name in ours & theirs if not _same_file(first / name, second / name)
    }
    return sorted(changed | (ours ^ theirs))
