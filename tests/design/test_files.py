"""Every file that we write keeps the links to it and its mode, and ~ is home."""

import os
import stat

import matplotlib.pyplot as plt
import pytest

import gracelib as gl
from gracelib._files import write_together, write_whole
from gracelib.cli import main
from gracelib.display import show_figure, show_table

LOWPASS = gl.design(0.2)
posix = pytest.mark.skipif(os.name == "nt", reason="needs POSIX links and modes")


def draw(path):
    figure, axes = plt.subplots(figsize=(3, 1), dpi=30, layout="constrained")
    axes.plot([0], [1], label="a")
    axes.set_axis_off()
    show_figure(figure, "Title", "1.1")


WRITERS = {
    "lowpass.json": LOWPASS.save,
    "lowpass.h": LOWPASS.save,
    "taps.csv": lambda path: main(["design", "0.2", f"--out={path}"]),
    "plot.svg": lambda path: main(["design", "0.2", f"--plot={path}"]),
    "figure_1_1.csv": draw,
    "tables/table_1_1.tex": lambda path: show_table(["a"], [[1]], "Title", "1.1"),
}


@pytest.fixture
def home(tmp_path, monkeypatch):
    """Make an empty home folder, and work in an empty folder beside it."""
    for name in "home", "work":
        (tmp_path / name).mkdir()
    for variable in "HOME", "USERPROFILE":
        monkeypatch.setenv(variable, str(tmp_path / "home"))
    monkeypatch.setenv("GRACELIB_FIGURES", "~")
    monkeypatch.chdir(tmp_path / "work")
    return tmp_path / "home"


@posix
@pytest.mark.parametrize("name", WRITERS)
def test_a_link_at_home_is_written_through_and_the_mode_stays(name, home):
    link, target = home / name, home / "kept/target"
    write_whole(target, "stale")
    target.chmod(0o640)
    link.parent.mkdir(exist_ok=True)
    link.symlink_to(os.path.relpath(target, link.parent))
    WRITERS[name](f"~/{name}")
    assert link.is_symlink() and target.read_bytes() != b"stale"
    assert stat.S_IMODE(target.stat().st_mode) == 0o640
    assert os.listdir(target.parent) == ["target"] and os.listdir() == []


def test_only_a_leading_folder_is_home(home):
    for name in "~/a.json", "~a.json", "b/~/a.json":
        LOWPASS.save(name)
        assert gl.Design.load(name) == LOWPASS
    assert os.listdir(home) == ["a.json"] and sorted(os.listdir()) == ["b", "~a.json"]


def test_what_an_older_release_put_in_a_folder_named_tilde_still_loads(home):
    LOWPASS.save(home.parent / "work/~/a.json")
    assert gl.Design.load("~/a.json") == LOWPASS
    gl.design(0.3).save("~/a.json")
    assert gl.Design.load("~/a.json").cutoff == 0.3


@posix
def test_a_link_to_nothing_gets_its_target_with_the_usual_mode(tmp_path):
    (tmp_path / "link").symlink_to("target")
    (tmp_path / "usual").touch()
    write_whole(tmp_path / "link", "new")
    assert (tmp_path / "target").read_text() == "new"
    assert (tmp_path / "target").stat().st_mode == (tmp_path / "usual").stat().st_mode


@pytest.mark.skipif(os.name == "nt" or os.geteuid(), reason="only root can do this")
def test_the_owner_stays(tmp_path):
    write_whole(tmp_path / "file", "old")
    os.chown(tmp_path / "file", 1234, 5678)
    write_whole(tmp_path / "file", "new")
    found = (tmp_path / "file").stat()
    assert (found.st_uid, found.st_gid) == (1234, 5678)


@posix
@pytest.mark.parametrize("target", ["pipe", "link"], ids=["a pipe", "a loop"])
def test_a_link_to_no_ordinary_file_is_refused(target, tmp_path):
    os.mkfifo(tmp_path / "pipe")
    (tmp_path / "link").symlink_to(target)
    with pytest.raises(OSError, match="link'"):
        write_whole(tmp_path / "link", "new")
    assert (tmp_path / "pipe").is_fifo() and (tmp_path / "link").is_symlink()
    assert len(os.listdir(tmp_path)) == 2


@posix
def test_a_failure_restores_the_file_behind_a_link(tmp_path, monkeypatch):
    def replace(source, target, real=os.replace):
        if target.name == "locked":
            raise PermissionError(13, "Permission denied")
        real(source, target)

    write_whole(tmp_path / "target", "old")
    (tmp_path / "link").symlink_to("target")
    monkeypatch.setattr(os, "replace", replace)
    with pytest.raises(PermissionError):
        write_together({tmp_path / "link": "new", tmp_path / "locked": "new"})
    assert (tmp_path / "link").is_symlink()
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old", "old"]
