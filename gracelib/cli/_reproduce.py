"""The `gracelib reproduce` command."""

import argparse
import filecmp
import os
import sys
import tempfile
import time
from concurrent.futures import Future, ThreadPoolExecutor, wait
from contextlib import suppress
from pathlib import Path
from queue import Empty, SimpleQueue
from typing import TYPE_CHECKING, Any, NamedTuple

from .._checks import describe, whole_number
from .._files import user_path
from ._catalogue import place, select
from ._fingerprint import fingerprint_on_disk
from ._folders import MARKS, check_folder, data_copies
from ._output import write_output
from ._report import Outcome, note, report

if TYPE_CHECKING:
    from nbformat import NotebookNode

    from ._execute import Kernels

SUMMARY = (
    "Run the notebooks, write their figures and tables, and compare with the paper."
)
# Started first, so that no long notebook is left to run alone at the end.
_SLOWEST = ("ripple", "certificates", "08_", "09_", "errata", "A3_", "06_", "07_")
_BATCH_BYTES = 100_000_000
_POLL_SECONDS = 0.1  # on Windows, Ctrl-C cannot interrupt a wait without a timeout


class _Job(NamedTuple):
    source: Path
    target: Path
    notebook: "NotebookNode"
    in_place: tuple[Path, str | None] | None  # as `write_output` takes it


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Declare the command's arguments."""
    parser.add_argument(
        "sections",
        nargs="*",
        metavar="SECTION",
        help="1 to 9, A3, start, errata, certificates, ripple, lesson0 to lesson7, a "
        "notebook's path, or a group: paper (the default), lessons, all",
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
        type=user_path,
        action="append",
        default=[],
        help="read parameters from a YAML or JSON file; a later file overrides",
    )
    parser.add_argument(
        "--out",
        type=user_path,
        metavar="DIR",
        help="write DIR/figures and DIR/notebooks (default: build, or build/handout or "
        "build/key)",
    )
    kinds = parser.add_mutually_exclusive_group()
    for kind, purpose in (
        ("handout", "write a student's copy, with answer cells and no solutions"),
        ("key", "write the marker's copy, with every solution run"),
    ):
        kinds.add_argument(
            f"--{kind}", dest="kind", action="store_const", const=kind, help=purpose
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
    from ._notebooks import share_out
    from ._parameters import read_file, read_pairs

    workers = whole_number("--jobs", options.jobs, 1, 1000)
    timeout = whole_number("--timeout", options.timeout, 1, 10**6)
    typed: dict[str, Any] = {}
    for file in options.file:
        typed |= read_file(file)
    typed |= read_pairs(options.parameter)
    shares = share_out(select(options.sections), typed)
    out = options.out or Path("build", options.kind or "")
    jobs = _plan(shares, options.kind, out)
    check_folder(out, options.kind, {job.source: job.target for job in jobs})

    outcomes = _run_all(jobs, out, workers, timeout)
    print("\n" + report(outcomes, out), flush=True)
    failures = [outcome.failure for outcome in outcomes if outcome.failure]
    for failure in failures:
        print("gracelib: error:", " ".join(failure.splitlines()), file=sys.stderr)
    return 1 if failures else 0


def _plan(
    shares: dict[Path, dict[str, Any]], kind: str | None, out: Path
) -> list[_Job]:
    from ._classroom import adapt, exercise_number
    from ._notebooks import load, naming
    from ._overrides import earlier_values, inject_values, write_values

    jobs = []
    for path, values in shares.items():
        target, in_place = out / "notebooks" / place(path), None
        if target.exists() and target.samefile(path):
            in_place = target, fingerprint_on_disk(target)  # first, to miss no save
        notebook = load(path)
        if kind:
            adapt(notebook, kind, path, shares)
            notebook.metadata.gracelib = MARKS[kind]
        else:
            notebook.metadata.pop("gracelib", None)  # a handout's run is no handout
        with naming(path):
            _note_earlier_values(path, earlier_values(notebook), values)
            set_values = write_values if kind else inject_values
            set_values(notebook, values)
        jobs.append(_Job(path, target, notebook, in_place))
    cells = [cell for job in jobs for cell in job.notebook.cells]
    if kind and not any(map(exercise_number, cells)):
        raise ValueError(f"--{kind} needs a notebook with exercises, such as lesson1")
    return jobs


def _note_earlier_values(
    path: Path, earlier: dict[str, Any], given: dict[str, Any]
) -> None:
    lasting = [f"{k} = {describe(v)}" for k, v in earlier.items() if k not in given]
    if lasting:
        note(f"{path.stem} keeps {', '.join(lasting)} from an earlier run")


def _run_all(jobs: list[_Job], out: Path, workers: int, timeout: int) -> list[Outcome]:
    from ._execute import Kernels

    kernels, start = Kernels(timeout), time.monotonic()
    first = [j for name in _SLOWEST for j in jobs if j.source.name.startswith(name)]
    running: dict[Future[Outcome], Path] = {}
    finished: SimpleQueue[Future[Outcome]] = SimpleQueue()
    outcomes = {}
    print(f"Running {len(jobs)} notebook(s), up to {workers} at a time.", flush=True)
    with ThreadPoolExecutor(workers) as pool:
        try:
            for path, job in {job.source: job for job in [*first, *jobs]}.items():
                future = pool.submit(_run_one, kernels, job, out)
                running[future] = path
                future.add_done_callback(finished.put)
            while running:
                future = _next_finished(finished)
                path = running.pop(future)
                outcomes[path] = future.result()
                count, seconds = len(outcomes), time.monotonic() - start
                line = f"[{count:>2}/{len(jobs)}] {seconds:5.1f} s  {path.stem}"
                if outcomes[path].failure:
                    line += "  FAILED"
                print(line, flush=True)
        finally:
            # A kernel may be halfway through starting, so ask until all have ended.
            left = {future for future in running if not future.cancel()}
            kernels.stop()  # also a job that was submitted just as Ctrl-C came
            while left:
                kernels.stop()
                left = wait(left, _POLL_SECONDS).not_done
    return [outcomes[job.source] for job in jobs]


def _next_finished(finished: SimpleQueue[Future[Outcome]]) -> Future[Outcome]:
    """Wait on a queue, as Ctrl-C in `futures.wait` can leave a lock held for ever."""
    while True:
        with suppress(Empty):
            return finished.get(timeout=_POLL_SECONDS)


def _run_one(kernels: "Kernels", job: _Job, out: Path) -> Outcome:
    """Run one notebook, and only if it succeeds replace its earlier outputs."""
    import nbformat

    folder, name = job.source.parent, job.source.stem
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as temporary:
        scratch = Path(temporary)
        notebook, failure = kernels.run(job.notebook, folder, scratch)
        if kernels.stopped:
            return Outcome(failure=f"{name}: interrupted")
        made = sorted(f.relative_to(scratch) for f in scratch.glob("figures/**/*.*"))
        files = {out / file: (scratch / file).read_bytes() for file in made}
    text = (nbformat.writes(notebook) + "\n").encode()
    partial = job.target.with_suffix(".failed.ipynb")
    try:
        if failure:
            write_output(out, {partial: text})
            return Outcome(failure=f"{name}: {failure} (partial notebook: {partial})")
        _copy_data(job, out)
        write_output(out, {**files, job.target: text, partial: None}, job.in_place)
    except OSError as error:
        cause = f"{failure}, and " if failure else ""
        return Outcome(
            failure=f"{name}: {cause}cannot write {error.filename}: {error.strerror}; "
            "is it open in another program? This notebook's old files are kept"
        )
    comparisons = [
        output.metadata.gracelib
        for cell in notebook.cells
        for output in cell.get("outputs", [])
        if "gracelib" in output.get("metadata", {})
    ]
    return Outcome(made, comparisons)


def _copy_data(job: _Job, out: Path) -> None:
    """Copy the data that differ, in batches, as a reader's may not fit in memory."""
    batch, size = {}, 0
    for copy, original in data_copies(job.source, job.target).items():
        if not (copy.is_file() and filecmp.cmp(copy, original, shallow=False)):
            batch[copy] = original.read_bytes()
            size += len(batch[copy])
        if size > _BATCH_BYTES:
            write_output(out, batch)
            batch, size = {}, 0
    write_output(out, batch)
