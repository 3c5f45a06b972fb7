"""The README's conda route, in a new environment: `make test-install`."""

import json
import re
import shutil

import pytest

from tests.outputs import differences
from tests.support import NOTEBOOKS, ROOT, copy_of_the_project, succeed

pytestmark = [
    pytest.mark.install,
    pytest.mark.skipif(not shutil.which("micromamba"), reason="needs micromamba"),
]


@pytest.fixture(scope="module")
def clone(tmp_path_factory):
    folder = copy_of_the_project(tmp_path_factory.mktemp("conda") / "José's grace")
    env = folder.parent / "env"
    succeed(
        "micromamba", "create", "-y", "-p", env, "-f", "environment.yml", cwd=folder
    )
    return folder


def inside(clone, *command):
    return succeed("micromamba", "run", "-p", clone.parent / "env", *command, cwd=clone)


def test_pip_adds_to_condas_packages_and_replaces_none(clone):
    env = clone.parent / "env"
    packages = env / "lib/python3.11/site-packages"
    for record in env.glob("conda-meta/*.json"):
        files = json.loads(record.read_text(encoding="utf-8"))["files"]
        for name in files:
            if name.endswith(".dist-info/METADATA"):
                assert (packages / name.split("site-packages/")[-1]).exists(), name

    listing = json.loads(inside(clone, "pip", "list", "-v", "--format=json").stdout)
    installers = {entry["name"].lower(): entry["installer"] for entry in listing}
    for name in [
        "numpy",
        "scipy",
        "matplotlib",
        "mpmath",
        "jupyterlab",
        "nbval",
        "papermill",
    ]:
        assert installers[name] == "conda", name
    assert installers["python-flint"] == installers["grace-fir"] == "pip"


def test_it_reproduces_the_paper(clone):
    inside(clone, "jupyter", "lab", "--version")
    inside(clone, "gracelib", "reproduce")
    assert not differences(clone / "build/figures", ROOT / "figures")


def test_the_readmes_command_checks_every_notebook(clone):
    readme = (ROOT / "README.md").read_text(encoding="utf-8")
    command = re.search(r"^pytest --nbval[^#\n]*", readme, re.M)[0].split()
    report = inside(clone, *command).stdout
    assert all(path.name in report for path in NOTEBOOKS)
