"""The book: it builds without a warning, and reads properly in a browser."""

import re
import sys
import threading
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import unquote, urlsplit

import pytest
from playwright.sync_api import expect

from tests.support import NOTEBOOKS, ROOT, succeed

PROSE = """() => {
    const copy = document.querySelector("article").cloneNode(true);
    copy.querySelectorAll("pre, code, script, mjx-container").forEach(e => e.remove());
    return copy.textContent;
}"""


@pytest.fixture(scope="module")
def book(tmp_path_factory):
    folder = tmp_path_factory.mktemp("book")
    succeed(
        sys.executable,
        "-m",
        "sphinx",
        "-q",
        "-W",
        "-c",
        "docs",
        ".",
        folder / "html",
        cwd=ROOT,
    )
    return folder / "html"


@pytest.fixture(scope="module")
def site(book):
    handler = partial(SimpleHTTPRequestHandler, directory=book)
    with ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}/"
        server.shutdown()


def page_names():
    sources = [ROOT / "README.md", *NOTEBOOKS, *sorted(ROOT.glob("docs/*.md"))]
    return [path.relative_to(ROOT).with_suffix(".html").as_posix() for path in sources]


def test_it_has_every_page(book):
    assert all((book / name).is_file() for name in [*page_names(), "index.html"])
    assert 'id="gracelib.Design.apply"' in (book / "docs/api.html").read_text(
        encoding="utf-8"
    )


def test_formulas_links_and_requests(book, site, page):
    problems, links = [], set()
    page.on(
        "response", lambda reply: reply.status >= 400 and problems.append(reply.url)
    )
    page.on("pageerror", lambda error: problems.append(f"{page.url}: {error}"))
    for name in page_names():
        page.goto(site + name)
        formulas = page.locator("article .math")
        if formulas.count():
            page.wait_for_function("window.MathJax?.startup?.promise")
            page.evaluate("MathJax.startup.promise.then(() => true)")
        assert (
            page.locator("article .math mjx-container").count() == formulas.count()
        ), name
        # MathJax shows an unknown command in red, and anything worse as an error.
        assert page.locator("mjx-merror, mjx-mtext[style*='red']").count() == 0, name
        assert not re.findall(r"\$.*|\\[a-z(\[].*", page.evaluate(PROSE)), name
        assert page.evaluate(
            "[...document.images].every(image => image.naturalWidth)"
        ), name
        links |= set(page.evaluate("[...document.links].map(link => link.href)"))
    assert problems == []

    for link in (urlsplit(link) for link in links if link.startswith(site)):
        target = book / unquote(link.path)[1:]
        assert target.is_file(), link
        assert (
            not link.fragment
            or f'id="{unquote(link.fragment)}"' in target.read_text(encoding="utf-8")
        ), link


def test_search_from_the_front_page(site, page):
    page.goto(site)
    page.wait_for_url("**/docs/index.html")
    page.goto(site + "search.html?q=Herrmann")
    expect(page.locator("ul.search a", has_text="Which filter").first).to_be_visible(
        timeout=60_000
    )
