import os
import shutil
from urllib.parse import urlsplit

import pytest
from playwright.sync_api import sync_playwright


@pytest.fixture(scope="module")
def browser():
    names = [
        os.environ.get("GRACELIB_BROWSER", "chromium"),
        "chromium-browser",
        "google-chrome",
    ]
    found = next(filter(None, map(shutil.which, names)), None)
    if not found:
        stop = (
            pytest.fail if os.environ.get("GRACELIB_REQUIRE_BROWSER") else pytest.skip
        )
        stop("no browser: install Chromium, or name one in GRACELIB_BROWSER")
    with sync_playwright() as playwright:
        chromium = playwright.chromium.launch(
            executable_path=found, args=["--disable-quic", "--disable-gpu"]
        )
        yield chromium
        chromium.close()


@pytest.fixture
def page(browser):
    """Open a page whose requests may go nowhere but this machine."""
    outside = []

    def refuse(route):
        outside.append(route.request.url)
        route.abort()

    context = browser.new_context(viewport={"width": 1400, "height": 1000})
    context.set_default_timeout(120_000)
    context.route(lambda url: urlsplit(url).hostname not in (None, "127.0.0.1"), refuse)
    yield context.new_page()
    context.close()
    assert outside == []
