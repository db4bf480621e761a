"""Print the built book to _build/robustprice.pdf, and each deck to _build/slides-N.pdf."""

import re
import shutil
import subprocess
import sys
from pathlib import Path

from playwright.sync_api import Browser, Page, sync_playwright
from pypdf import PdfReader

ROOT = Path(__file__).resolve().parents[2]
BROWSERS = "chromium", "chromium-browser", "google-chrome"
FOR_SCREENS = {"16-playground", "teaching", "api", "troubleshooting", "contributing"}
UNPAINTED = "article :is(svg, mjx-container, pre) { visibility: hidden }"  # they keep their room
NUMBER_PAGES = """pages => document.querySelectorAll("a[data-page]").forEach(link =>
  link.dataset.page = pages[link.hash.slice(1)])"""


def print_pdf(browser: Browser, site: Path, target: Path) -> None:
    names = re.findall(r"book/([\w-]+)", (ROOT / "_toc.yml").read_text("utf-8"))
    printed = [name for name in names if name not in FOR_SCREENS]
    pages = [(name, (site / f"book/{name}.html").read_text("utf-8")) for name in printed]
    page = browser.new_page()
    page.emulate_media(media="print")  # or each printing would restyle the whole book twice
    page.goto((site / "book/notation.html").as_uri())  # a page that loads MathJax
    page.evaluate(Path(__file__).with_name("bind.js").read_text("utf-8"), pages)
    # Only the first printing shows where each chapter falls. Room for the numbers is kept.
    blank = page.add_style_tag(content=UNPAINTED)
    _print(page, target)
    blank.evaluate("style => style.remove()")
    draft = PdfReader(target)
    found = {
        name.lstrip("/"): (draft.get_destination_page_number(place) or 0) + 1
        for name, place in draft.named_destinations.items()
    }
    page.evaluate(NUMBER_PAGES, found)
    _print(page, target)
    page.close()


def print_deck(browser: Browser, deck: Path, target: Path) -> None:
    page = browser.new_page()
    page.goto(f"{deck.as_uri()}?print-pdf")
    page.locator(".pdf-page").first.wait_for()
    page.evaluate("MathJax.startup.promise")
    page.pdf(path=target, prefer_css_page_size=True, print_background=True)
    page.close()


def _print(page: Page, target: Path) -> None:
    page.pdf(
        path=target,
        format="A4",
        margin={"top": "16mm", "bottom": "18mm", "left": "20mm", "right": "20mm"},
        scale=0.75,
        print_background=True,
        display_header_footer=True,
        header_template="<span></span>",
        footer_template='<div style="margin:auto;font-size:9px" class="pageNumber"></div>',
        outline=True,
        tagged=True,
    )


def main() -> None:
    chromium = next(filter(None, map(shutil.which, BROWSERS)), None)
    if chromium is None:
        sys.exit("The PDF is printed by Chromium. Install it (apt install chromium) and try again.")
    builder = str(Path(sys.executable).with_name("jupyter-book"))
    subprocess.run([builder, "build", str(ROOT), "--warningiserror"], check=True)
    target = ROOT / "_build/robustprice.pdf"
    with sync_playwright() as driver:
        browser = driver.chromium.launch(executable_path=chromium)
        print_pdf(browser, ROOT / "_build/html", target)
        for deck in ROOT.glob("_build/html/book/slides-*.html"):
            print_deck(browser, deck, target.with_stem(deck.stem))
    print(f"Open {target}. The slides are beside it.")


if __name__ == "__main__":
    main()
