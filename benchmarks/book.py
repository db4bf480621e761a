"""Build time, page weight, and slider latency in JupyterLab: python benchmarks/book.py"""

import io
import os
import statistics
import subprocess
import sys
import tempfile
import time
import timeit
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

import robustprice as rp
from robustprice import plots

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))
import drivers

# From a key press on the first slider until the new pictures are in the page and a frame is due.
LATENCY = """(box, key) => new Promise(resolve => {
  const start = performance.now();
  new MutationObserver((_, observer) => {
    observer.disconnect();
    requestAnimationFrame(() => resolve(performance.now() - start));
  }).observe(box.querySelector(".widget-html-content:has(.rp-panels)"), {childList: true});
  for (const type of ["keydown", "keyup"])
    box.querySelector(".noUi-handle").dispatchEvent(new KeyboardEvent(type, {key, bubbles: true}));
})"""


def plain_redraw():
    """The worked example's picture as a new figure and a PNG, as `interact` would make it."""
    history = rp.History([4, 10, 16], [12, 15, 18], [0.8, 0.5, 0.2])
    figure, models = Figure(figsize=(8.4, 3.7), layout="constrained"), (rp.Q(0), rp.DI(0))
    left, right = figure.subplots(1, 2)
    plots.records(left, history)
    plots.responses(left, history, 9, *models)
    plots.profit_profile(right, *(rp.solve(history, m, 2, np.linspace(2, 17, 301)) for m in models))
    left.legend(), right.legend()
    figure.savefig(io.BytesIO(), format="png", dpi=150)


def builds(clone):
    """`make book` in a new clone, which is the baseline, and after edits to one chapter."""
    subprocess.run(["git", "clone", "--quiet", drivers.ROOT, clone], check=True)
    places = os.pathsep.join(str(clone / place) for place in ("lib", "book/_kit", "ledger"))
    command = [drivers.BIN / "jupyter-book", "build", clone, "--warningiserror"]
    (chapter,) = clone.glob("book/*-bands.md")
    edits = {
        "cold": ("", ""),
        "a word": ("ruler", "straight edge"),
        "code": ("# Draw it", "# Draw"),
    }
    for name, edit in edits.items():
        chapter.write_text(chapter.read_text("utf-8").replace(*edit), "utf-8")
        start = time.perf_counter()
        env = drivers.ENV | {"PYTHONPATH": places}
        subprocess.run(command, env=env, capture_output=True, check=True)
        print(f"build, {name}: {time.perf_counter() - start:.0f} s", flush=True)
    heaviest = max(clone.glob("_build/html/book/[!s]*.html"), key=lambda page: page.stat().st_size)
    print(f"heaviest page: {heaviest.name}, {heaviest.stat().st_size / 1e6:.2f} MB")


def sliders(folder):
    every = []
    with drivers.chromium() as browser, drivers.lab_page(browser, folder) as page:
        for chapter in drivers.EXPLORED:
            with drivers.running_chapter(page, chapter):
                page.locator(".rp-explorer .rp-panels").first.wait_for()
                boxes = page.locator(".rp-explorer:has(.noUi-handle)")
                for box in boxes.all():
                    box.scroll_into_view_if_needed()
                    page.wait_for_timeout(1000)
                    handle = box.locator(".noUi-handle").first
                    now, most = (handle.get_attribute(f"aria-value{n}") for n in ("now", "max"))
                    keys = ["ArrowRight", "ArrowLeft"][:: -1 if now == most else 1]
                    times = [box.evaluate(LATENCY, key) for key in keys * 10]
                    every += times
                    print(
                        f"{chapter:30}slider to picture: median {statistics.median(times):.0f} ms"
                    )
    print(f"all explorers: median {statistics.median(every):.0f} ms")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        builds(Path(scratch, "clone"))
        sliders(Path(scratch, "lab"))
    redraw = statistics.median(timeit.repeat(plain_redraw, number=1, repeat=11))
    print(f"baseline, a plain redraw with no kernel or browser: {redraw * 1e3:.0f} ms")
