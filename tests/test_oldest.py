"""Every notebook runs on the oldest releases that `pyproject.toml` admits."""

import sys

import pytest
from packaging.requirements import Requirement

from tests.support import NOTEBOOKS, PYPROJECT, ROOT, new_environment, succeed

pytestmark = pytest.mark.install

# Their lower bounds are Colab's releases, which test_colab.py tries.
COLABS = ("ipykernel", "ipywidgets", "jupyter-client")


@pytest.mark.skipif(sys.version_info >= (3, 13), reason="they have no wheels for it")
def test_the_notebooks_run_on_the_lower_bounds(tmp_path):
    needs = PYPROJECT["project"]["dependencies"]
    oldest = [need.replace(">=", "==") for need in needs if not need.startswith(COLABS)]
    # The rest keep their pins, so that no new release can fail this test.
    names = {Requirement(need).name for need in oldest}
    pins = (ROOT / "constraints.txt").read_text(encoding="utf-8").splitlines()
    others = tmp_path / "others.txt"
    others.write_text("\n".join(p for p in pins if Requirement(p).name not in names))
    scripts = new_environment(tmp_path / "env", "-c", others, *oldest, ROOT)

    done = succeed(scripts / "gracelib", "reproduce", "all", cwd=tmp_path)
    assert f"Wrote {len(NOTEBOOKS)} notebooks" in done.stdout
