"""The installed Chromium, driven by Playwright. `python -m tools.chromium` takes the calculator's picture."""

import os
import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import he3_backend
from tools.validation.pages import DOCS


def path() -> str | None:
    names = os.environ.get("HE3_TEST_BROWSER", "chromium"), "chromium-browser", "google-chrome"
    return next(filter(None, map(shutil.which, names)), None)


@contextmanager
def launched() -> Iterator[Any]:
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path())


def main() -> None:
    with tempfile.TemporaryDirectory() as folder, launched() as browser:
        page = browser.new_page(viewport={"width": 1200, "height": 760})
        page.goto(he3_backend.export("web", folder).as_uri() + "#fluid=Helium3&T=300 mK&P=33 mbar&units=lab")
        page.wait_for_selector("#form[aria-busy=false]")
        page.wait_for_function("() => Bokeh.index.roots.every((view) => view.is_idle)")
        page.screenshot(path=DOCS / "images" / "calculator.png")


if __name__ == "__main__":
    main()
