"""A real Chromium. Any script error, or any request to another host, fails the test that caused it."""

import os
import re
import shutil
from urllib.parse import urlsplit

import pytest
from playwright.sync_api import expect, sync_playwright

SETTING = "GRIDCOMMIT_TEST_BROWSER"
NAMES = ("chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "chrome")
NO_BROWSER = f"No browser: the page and the report were not tested. Put Chromium on PATH, or set {SETTING}."
PATIENCE_MS = 60_000


def find_browser():
    if chosen := os.environ.get(SETTING):
        return shutil.which(chosen) or pytest.fail(f"{SETTING} is {chosen!r}, which is not a program.", pytrace=False)
    if found := next(filter(None, map(shutil.which, NAMES)), None):
        return found
    if os.environ.get("CI", "").lower() == "true":
        pytest.fail(NO_BROWSER, pytrace=False)
    pytest.skip(NO_BROWSER)


# Not for the session: Playwright keeps an event loop running in this thread, which would break asyncio.run elsewhere.
@pytest.fixture(scope="module")
def browser():
    program = find_browser()
    expect.set_options(timeout=PATIENCE_MS)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program)


@pytest.fixture
def page(browser):
    # A zone far from UTC shows up any time label that depends on where the reader is.
    page = browser.new_page(viewport={"width": 1280, "height": 900}, timezone_id="Pacific/Auckland")
    page.set_default_timeout(PATIENCE_MS)
    faults, hosts = [], set()
    page.on("pageerror", lambda error: faults.append(error.stack))
    page.on("console", lambda message: "Content Security Policy" in message.text and faults.append(message.text))
    page.on("request", lambda request: hosts.add(urlsplit(request.url).hostname))
    yield page
    faults += re.findall(r"\[object \w+\]|\bundefined\b|\bNaN\b|\bInfinity\b", page.locator("body").inner_text())
    page.close()
    assert faults == []
    assert hosts <= {None, "127.0.0.1", "localhost"}
