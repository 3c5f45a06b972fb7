"""JupyterLab, started by `make lab`, with a slider moved by hand."""

import json
import os
import secrets
import shutil
import signal
import socket
import subprocess
import time

import pytest
from playwright.sync_api import expect

from gracelib._files import write_whole
from tests.support import ROOT

NOTEBOOK = "03_fourier_transform.ipynb"
SETTINGS = {
    "apputils-extension/notification": {"fetchNews": "false", "checkForUpdates": False},
    "notebook-extension/tracker": {"windowingMode": "none"},
}


def listening_at(runtime):
    """Return the address that our server has recorded, once it accepts calls."""
    try:
        (path,) = runtime.glob("jpserver-*.json")
        record = json.loads(path.read_text())
        socket.create_connection(("127.0.0.1", record["port"]), timeout=5).close()
    except (OSError, ValueError):
        return None
    return record["url"]


@pytest.fixture
def lab_url(browser, tmp_path):
    shutil.copytree(ROOT / "notebooks", tmp_path / "notebooks")  # Lab saves by itself
    for name, values in SETTINGS.items():
        write_whole(
            tmp_path / f"settings/@jupyterlab/{name}.jupyterlab-settings",
            json.dumps(values),
        )
    folders = {
        "JUPYTER_CONFIG_DIR": "config",
        "JUPYTER_RUNTIME_DIR": "runtime",
        "JUPYTERLAB_SETTINGS_DIR": "settings",
        "JUPYTERLAB_WORKSPACES_DIR": "workspaces",
    }
    token = secrets.token_hex()
    flags = (
        "--no-browser --allow-root --ip=127.0.0.1 --expose-app-in-browser "
        "--LabApp.extension_manager=readonly"
    )
    server = subprocess.Popen(
        ["make", "lab", f"LAB_DIR={tmp_path / 'notebooks'}", f"LAB_FLAGS={flags}"],
        cwd=ROOT,
        env=os.environ
        | {k: str(tmp_path / v) for k, v in folders.items()}
        | {"JUPYTER_TOKEN": token},
        start_new_session=True,
    )
    try:
        while not (url := listening_at(tmp_path / "runtime")):
            assert server.poll() is None
            time.sleep(0.1)
        yield f"{url}lab/tree/{NOTEBOOK}?token={token}"
    finally:
        os.killpg(server.pid, signal.SIGTERM)
        server.wait(60)


def test_a_slider_redraws_its_figure(lab_url, page):
    page.goto(lab_url)
    page.get_by_role("heading", name="Exercises").wait_for()
    page.wait_for_function(
        "window.jupyterapp?.shell.currentWidget?.sessionContext?.session?.kernel"
        "?.status === 'idle'"
    )
    page.evaluate("jupyterapp.commands.execute('notebook:run-all-cells')")
    picture = page.locator("img.widget-image")
    picture.scroll_into_view_if_needed()
    before = picture.screenshot()
    source = picture.get_attribute("src")

    page.locator(".noUi-handle").first.focus()
    page.keyboard.press("Home")  # n = 1, which must pull p down to 0
    expect(page.locator(".widget-readout")).to_have_text(["1", "0"], timeout=60_000)
    expect(picture).not_to_have_attribute("src", source, timeout=60_000)
    assert picture.screenshot() != before
    assert (
        page.locator(
            "[data-mime-type='application/vnd.jupyter.stderr'], mjx-merror"
        ).count()
        == 0
    )

    solution = page.locator(".jp-RenderedMarkdown details").first
    expect(solution.locator("pre")).to_be_hidden()
    solution.locator("summary").click()
    expect(solution.locator("pre")).to_be_visible()
