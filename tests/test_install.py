"""Installing in a new environment, away from the checkout: `make test-install`."""

import os
import re
import shlex
import shutil
import sys
import tarfile
import zipfile

import pytest

from gracelib._files import write_whole
from tests.outputs import differences, files_in
from tests.support import ROOT, copy_of_the_project, new_environment, succeed

pytestmark = pytest.mark.install

STRAYS = [
    "marks.csv",
    "gracelib/marks.csv",
    "notebooks/marks.csv",
    "notebooks/Untitled.ipynb",
    "notebooks/lessons/1_ideal_to_fir-Copy1.ipynb",
    "notebooks/lessons/data/marks.csv",
    "keys/01/notebooks/lessons/1_ideal_to_fir.ipynb",
]


def wheel(folder):
    """Build from a clone in which a lecturer has left files of their own."""
    clone = copy_of_the_project(folder / "clone")
    tracked = {p.relative_to(clone).as_posix() for p in clone.rglob("*") if p.is_file()}
    for name in STRAYS:
        write_whole(clone / name, "private")
    # `build` makes the sdist first and the wheel from it, which tests both.
    succeed(sys.executable, "-m", "build", "--outdir", folder / "dist", clone)

    ours = {name for name in tracked if name.startswith(("gracelib/", "notebooks/"))}
    with tarfile.open(next(folder.glob("dist/*.tar.gz"))) as sdist:
        names = {name.split("/", 1)[1] for name in sdist.getnames()}
    assert ours <= names <= tracked | {"PKG-INFO"}
    (path,) = folder.glob("dist/grace_fir-*.whl")
    names = {n for n in zipfile.ZipFile(path).namelist() if ".dist-info/" not in n}
    assert names == {re.sub("^notebooks", "gracelib/notebooks", name) for name in ours}
    return path


def git_url(folder):
    return "git+" + ROOT.as_uri()


@pytest.mark.parametrize("source", [wheel, git_url])
def test_an_installed_copy_runs_a_section_and_a_lesson(source, tmp_path):
    home = tmp_path / "chez zoë"
    scripts = new_environment(
        home / "env", "-c", ROOT / "constraints.txt", source(tmp_path)
    )

    # One is named, and the other is a reader's edited copy.
    edited = (ROOT / "notebooks/01_grace_polynomials.ipynb").read_text(encoding="utf-8")
    mine = "notebooks/01_grace_polynomials.ipynb"
    write_whole(home / mine, edited.replace("Exercises", "My exercises"))
    done = succeed(scripts / "gracelib", "reproduce", mine, "lesson3", cwd=home)
    assert "table cells with the paper" in done.stdout
    assert "My exercises" in (home / "build" / mine).read_text(encoding="utf-8")
    made = files_in(home / "build/figures")
    assert made and not made & set(
        differences(home / "build/figures", ROOT / "figures")
    )

    # What it leaves runs where it lies, data included.
    lessons = home / "build/notebooks/lessons"
    path = {"PATH": f"{scripts}{os.pathsep}{os.environ['PATH']}"}
    succeed(
        scripts / "papermill",
        "3_real_data.ipynb",
        "again.ipynb",
        "-p",
        "seed",
        "2",
        cwd=lessons,
        **path,
    )
    assert "Checked: " in (lessons / "again.ipynb").read_text(encoding="utf-8")
    assert (lessons / "data/co2.csv").is_file()


@pytest.mark.skipif(not shutil.which("make"), reason="needs make")
def test_make_mends_a_renamed_clone(tmp_path):
    def make(folder):
        python = f"PYTHON={shlex.quote(sys.executable)}"
        return succeed(
            "make", python, ".venv/.has-core", cwd=folder, MAKEFLAGS=""
        ).stdout

    make(copy_of_the_project(tmp_path / "grace"))
    clone = (tmp_path / "grace").rename(tmp_path / "José's grace")
    assert "mending" in make(clone) and "mending" not in make(clone)
    succeed(clone / ".venv/bin/gracelib", "reproduce", "2", cwd=tmp_path)
    succeed(clone / ".venv/bin/papermill", "--version")
    assert "s grace/.venv" in (clone / ".venv/bin/activate").read_text(encoding="utf-8")
