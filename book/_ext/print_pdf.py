"""Print the whole book to _build/robustprice.pdf, with every proof and solution open."""

import shutil
import subprocess
import sys
from pathlib import Path

from playwright.sync_api import sync_playwright

ROOT = Path(__file__).resolve().parents[2]
BROWSERS = "chromium", "chromium-browser", "google-chrome"

PREPARE = """async () => {
  document.documentElement.dataset.theme = "light";
  document.querySelectorAll("details:not(.hide)").forEach(box => box.open = true);
  document.querySelectorAll(".toggle-hidden").forEach(box => box.classList.remove("toggle-hidden"));
  // Links between chapters name the one big page; make them stay inside the PDF.
  for (const link of document.querySelectorAll("a.internal[href*='#']"))
    link.setAttribute("href", "#" + link.getAttribute("href").split("#").pop());
  const title = document.querySelector("article h1");
  const contents = Object.assign(document.createElement("ul"), {className: "rp-contents"});
  for (const anchor of document.querySelectorAll("span[id^='document-']")) {
    const chapter = anchor.nextElementSibling;
    chapter.classList.add("rp-chapter");
    const link = Object.assign(document.createElement("a"), {href: "#" + chapter.id});
    link.textContent = chapter.querySelector("h2").textContent.replace("#", "");
    contents.appendChild(document.createElement("li")).append(link);
  }
  title.classList.add("rp-title");
  title.after(contents);
  await MathJax.startup.promise;
  await document.fonts.ready;
}"""


def print_pdf(page_path: Path, target: Path, browser_path: str) -> None:
    footer = '<div style="margin:auto;font-size:9px" class="pageNumber"></div>'
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=browser_path)
        page = browser.new_page()
        page.goto(page_path.as_uri(), timeout=120_000)
        page.evaluate(PREPARE)
        page.pdf(
            path=target,
            format="A4",
            margin={"top": "16mm", "bottom": "18mm", "left": "16mm", "right": "16mm"},
            scale=0.75,
            print_background=True,
            display_header_footer=True,
            header_template="<span></span>",
            footer_template=footer,
            outline=True,
            tagged=True,
        )
        browser.close()


def main() -> None:
    browser = next(filter(None, map(shutil.which, BROWSERS)), None)
    if browser is None:
        sys.exit("The PDF is printed by Chromium. Install it (apt install chromium) and try again.")
    builder = str(Path(sys.executable).with_name("jupyter-book"))
    options = ["--builder", "singlehtml", "--all", "--warningiserror"]
    subprocess.run([builder, "build", str(ROOT), *options], check=True)
    target = ROOT / "_build/robustprice.pdf"
    # The single page is written in book/, but looks for its assets from the folder above.
    folder = ROOT / "_build/singlehtml"
    print_pdf(Path(shutil.copy(folder / "book/index.html", folder / "all.html")), target, browser)
    print(f"Open {target}")


if __name__ == "__main__":
    main()
