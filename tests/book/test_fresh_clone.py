"""`make lab` on a new reader's machine. This test installs from the package index."""

import os
import shutil
import signal
import subprocess
import time

import pytest
from drivers import ROOT, watched_page
from playwright.sync_api import expect


@pytest.fixture
def opened_by_make_lab(tmp_path):
    """The address that `make lab`, in a copy of the checkout, asks the browser to open."""
    clone, address = tmp_path / "clone", tmp_path / "address"
    left_out = shutil.ignore_patterns(".git", ".venv", "_build", ".*_cache", "__pycache__")
    shutil.copytree(ROOT, clone, ignore=left_out)
    browser = tmp_path / "browser"
    browser.write_text(f'#!/bin/sh\necho "$1" > "{address}"\n')
    browser.chmod(0o755)
    homes = "JUPYTER_RUNTIME_DIR", "JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR"
    env = os.environ | dict.fromkeys(homes, str(tmp_path / "state"))
    env |= {"BROWSER": str(browser), "PIP_COMPILE": "0", "MAKEFLAGS": ""}
    env.pop("PYTHONDONTWRITEBYTECODE", None)
    with (tmp_path / "log").open("w") as log:
        options = {"stdout": log, "stderr": log, "start_new_session": True}
        make = subprocess.Popen(["make", "lab"], cwd=clone, env=env, **options)
    try:
        deadline = time.monotonic() + 900
        while not (address.exists() and address.read_text()):
            assert make.poll() is None and time.monotonic() < deadline, (
                tmp_path / "log"
            ).read_text()
            time.sleep(0.2)
        yield address.read_text().strip()
    finally:
        if make.poll() is None:
            os.killpg(make.pid, signal.SIGTERM)
        make.wait(60)


def test_make_lab_opens_a_chapter_that_runs_links_and_reloads(browser, opened_by_make_lab):
    with watched_page(browser) as page:
        page.goto(opened_by_make_lab)
        tabs = page.locator("#jp-main-dock-panel .lm-TabBar-tab", has_text="00-a-plan")
        expect(page.locator("#jp-bottom-panel")).to_contain_text("Idle", timeout=120_000)
        page.get_by_role("menuitem", name="Run", exact=True).click()
        page.get_by_role("menuitem", name="Run All Cells", exact=True).click()
        expect(page.locator(".jp-Notebook")).to_contain_text("guaranteed profit", timeout=120_000)

        page.reload()
        link = page.locator(".jp-Notebook a[href$='#safest-plan']:visible").first
        expect(page.locator("#jp-bottom-panel")).to_contain_text("Idle", timeout=60_000)
        page.wait_for_timeout(2000)  # a second copy would open by now
        expect(tabs).to_have_count(1)

        link.click()
        term = page.get_by_role("heading", name="Safest plan")
        expect(term).to_be_in_viewport(timeout=60_000)
        expect(page.get_by_text("Select Kernel")).to_have_count(0)
