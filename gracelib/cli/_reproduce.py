"""The `gracelib reproduce` command."""

import argparse
import os
import sys
import tempfile
import time
from concurrent.futures import Future, ThreadPoolExecutor, as_completed, wait
from pathlib import Path
from typing import TYPE_CHECKING, Any

from .._checks import whole_number
from .._files import NOTEBOOK_FOLDER, write_whole
from ._report import Outcome, report

if TYPE_CHECKING:
    from ._execute import Kernels

SUMMARY = (
    "Run the notebooks, write their figures and tables, and compare with the paper."
)
# Started first, so that no long notebook is left to run alone at the end.
_SLOWEST = ("certificates", "09_", "errata", "A3_", "06_", "07_")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Declare the command's arguments."""
    parser.add_argument(
        "sections",
        nargs="*",
        metavar="SECTION",
        help="1 to 9, A3, start, errata, certificates, lesson1 to lesson4, or a group: "
        "paper (the default), lessons, all",
    )
    parser.add_argument(
        "-p",
        "--parameter",
        nargs=2,
        action="append",
        default=[],
        metavar=("NAME", "VALUE"),
        help="set a parameter in each chosen notebook that has it; overrides -f",
    )
    parser.add_argument(
        "-f",
        "--file",
        type=Path,
        action="append",
        default=[],
        help="read parameters from a YAML or JSON file; a later file overrides",
    )
    parser.add_argument(
        "--out",
        type=Path,
        default=Path("build"),
        metavar="DIR",
        help="write DIR/figures and DIR/notebooks (default: build)",
    )
    parser.add_argument(
        "--jobs",
        type=int,
        default=min(os.cpu_count() or 1, 4),
        metavar="N",
        help="notebooks at a time (default: one a core, up to 4)",
    )
    parser.add_argument(
        "--timeout",
        type=int,
        default=1800,
        metavar="SECONDS",
        help="the longest that one cell may run (default: 1800)",
    )


def run(options: argparse.Namespace) -> int:
    """Check everything that can be checked, then run the notebooks and report."""
    # Jupyter is imported late, to keep `gracelib design` and --help quick.
    from ._notebooks import select, share_out
    from ._parameters import read_file, unique_names

    jobs = whole_number("--jobs", options.jobs, 1, 1000)
    timeout = whole_number("--timeout", options.timeout, 1, 10**6)
    typed: dict[str, Any] = {}
    for file in options.file:
        typed |= read_file(file)
    shares = share_out(
        select(options.sections), typed | unique_names(options.parameter)
    )
    for folder in (options.out / "notebooks", options.out / "figures"):
        _require_writable(folder)

    outcomes = _run_all(shares, options.out, jobs, timeout)
    print("\n" + report(outcomes, options.out), flush=True)
    failures = [outcome.failure for outcome in outcomes if outcome.failure]
    for failure in failures:
        print("gracelib: error:", " ".join(failure.splitlines()), file=sys.stderr)
    return 1 if failures else 0


def _require_writable(folder: Path) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError as error:
        raise ValueError(
            f"cannot write to {folder}: {error.strerror}; choose another --out"
        ) from None


def _run_all(
    shares: dict[Path, dict[str, Any]], out: Path, jobs: int, timeout: int
) -> list[Outcome]:
    from ._execute import Kernels

    kernels, start = Kernels(timeout), time.monotonic()
    first = [path for name in _SLOWEST for path in shares if path.name.startswith(name)]
    futures: dict[Future[Outcome | None], Path] = {}
    outcomes = {}
    print(f"Running {len(shares)} notebook(s), up to {jobs} at a time.", flush=True)
    with ThreadPoolExecutor(jobs) as pool:
        try:
            for path in dict.fromkeys([*first, *shares]):
                futures[pool.submit(_run_one, kernels, path, shares[path], out)] = path
            for count, future in enumerate(as_completed(futures), start=1):
                if outcome := future.result():
                    outcomes[futures[future]] = outcome
                    done = f"[{count:>2}/{len(shares)}] {time.monotonic() - start:5.1f}"
                    name = futures[future].stem + "  FAILED" * bool(outcome.failure)
                    print(f"{done} s  {name}", flush=True)
        finally:
            # A kernel may be halfway through starting, so ask until all have ended.
            running = {future for future in futures if not future.cancel()}
            while running:
                kernels.stop()
                running = wait(running, timeout=0.1).not_done
    return [outcomes[path] for path in shares]


def _run_one(
    kernels: "Kernels", path: Path, parameters: dict[str, Any], out: Path
) -> Outcome | None:
    """Run one notebook, and only if it succeeds replace its earlier outputs."""
    import nbformat

    target = out / "notebooks" / path.relative_to(NOTEBOOK_FOLDER)
    partial = target.with_suffix(".failed.ipynb")
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as name:
        scratch = Path(name)
        notebook, failure = kernels.run(path, parameters, scratch)
        if kernels.stopped:
            return None
        text = nbformat.writes(notebook) + "\n"
        if failure:
            write_whole(partial, text)
            return Outcome(
                failure=f"{path.stem}: {failure} (partial notebook: {partial})"
            )
        made = sorted(f.relative_to(scratch) for f in scratch.glob("figures/**/*.*"))
        for file in made:
            write_whole(out / file, (scratch / file).read_bytes())
    for data in path.parent.glob("data/*"):
        write_whole(target.parent / "data" / data.name, data.read_bytes())
    write_whole(target, text)
    partial.unlink(missing_ok=True)
    comparisons = [
        output.metadata.gracelib
        for cell in notebook.cells
        for output in cell.get("outputs", [])
        if "gracelib" in output.get("metadata", {})
    ]
    return Outcome(made, comparisons)
