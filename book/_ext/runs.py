"""Sphinx extension: run the chapters side by side, and only those that a change could affect.

The checks of a chapter's prose are raw cells, which Jupyter never runs, so they cannot stop a
reader who has changed a number. Only the build turns them into code.
"""

import os
import re
import shutil
import sys
from concurrent.futures import ThreadPoolExecutor, as_completed
from hashlib import sha256
from importlib.metadata import distributions
from pathlib import Path

from jupyter_cache import get_cache
from jupyter_cache.base import CacheBundleIn
from myst_nb.core.read import read_myst_markdown_notebook
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError
from nbformat import NotebookNode
from rebuilds import files_in
from sphinx.application import Sphinx
from sphinx.config import Config
from sphinx.environment import BuildEnvironment
from sphinx.errors import SphinxError
from sphinx.util import logging

from robustprice.plots.explorer import FRAMES_FLAG

CHECK = re.compile(r"```\{raw-cell\}(\n---\n(?:.*\n){2}tags: \[)check\]")
# At its usual pace, the garbage collector takes a tenth of the time of drawing.
SELDOM_COLLECT = "__import__('gc').set_threshold(20_000)"
LOG = logging.getLogger(__name__)


def with_checks(text: str) -> str:
    """A chapter with its checks as code that runs unseen, and whose failure stops nothing."""
    return CHECK.sub(r"```{code-cell} ipython3\1remove-cell, raises-exception]", text)


def fingerprint(root: Path) -> str:
    """All that a chapter's output depends on, apart from its own code."""
    folders = "lib", "book/_kit", "ledger", "book/data", "book/_ext"
    files = [path for folder in folders for path in files_in(root / folder)]
    contents = [(path.relative_to(root).as_posix(), path.read_bytes()) for path in files]
    # The folder of an installed package's metadata lists its files with their hashes.
    packages = sorted(each.read_text("RECORD") or "" for each in distributions())
    return sha256(repr((contents, packages, sys.version)).encode()).hexdigest()[:16]


def choose_cache(app: Sphinx, config: Config) -> None:
    """Runs are filed by their code, in a folder named by the fingerprint. Older folders go."""
    folder = Path(app.outdir).parent / ".runs" / fingerprint(Path(app.srcdir))
    for old in set(folder.parent.glob("*")) - {folder}:
        shutil.rmtree(old)
    config.nb_execution_cache_path = str(folder)  # Sphinx rereads every page when this changes


def run(path: Path, notebook: NotebookNode, timeout: int) -> CacheBundleIn:
    # The chapters share the cores, so each keeps to one thread.
    env = os.environ | {FRAMES_FLAG: "1", "OPENBLAS_NUM_THREADS": "1"}
    place = {"metadata": {"path": str(path.parent)}}
    client = NotebookClient(notebook, timeout=timeout, resources=place, record_timing=False)
    client.shutdown_kernel = "immediate"  # the outputs are all that we keep
    client.extra_arguments = [
        "--IPKernelApp.log_level=ERROR",
        f"--IPKernelApp.exec_lines={SELDOM_COLLECT}",
    ]
    try:
        client.execute(env=env)
    except CellExecutionError as error:
        raise SphinxError(f"{path} stopped.\n{error}") from None
    outputs = (output for cell in notebook.cells for output in cell.get("outputs", ()))
    failed = ["\n".join(out.traceback) for out in outputs if out.output_type == "error"]
    return CacheBundleIn(notebook, str(path), data={"failed checks": failed})


def run_chapters(app: Sphinx, env: BuildEnvironment, pages: list[str]) -> None:
    """Fill the cache for the pages that Sphinx is about to read."""
    cache = get_cache(app.config.nb_execution_cache_path)
    sources = {Path(env.doc2path(page)): page for page in pages}
    texts = {path: with_checks(path.read_text("utf-8")) for path in sources}
    notebooks = {
        path: read_myst_markdown_notebook(text, path=path)
        for path, text in texts.items()
        if "```{code-cell}" in text
    }

    def failed_checks(path: Path) -> list[str] | None:
        try:
            return list(cache.match_cache_notebook(notebooks[path]).data["failed checks"])
        except KeyError:
            return None

    # The longest first, so that no core is left alone with one at the end.
    stale = sorted((p for p in notebooks if failed_checks(p) is None), key=lambda p: -len(texts[p]))
    pool = ThreadPoolExecutor(os.cpu_count())
    try:
        runs = [pool.submit(run, p, notebooks[p], app.config.nb_execution_timeout) for p in stale]
        for done in as_completed(runs):
            cache.cache_notebook_bundle(done.result(), check_validity=False, overwrite=True)
            LOG.info("ran %s", Path(done.result().uri).name)
    finally:
        pool.shutdown(cancel_futures=True)
    for path in notebooks:
        for failure in failed_checks(path) or ():
            advice = "The text no longer matches the results. Rewrite it, and then this check"
            LOG.warning("%s:\n%s", advice, failure, location=sources[path])


def read_checks(_app: Sphinx, _page: str, source: list[str]) -> None:
    source[0] = with_checks(source[0])


def setup(app: Sphinx) -> dict[str, bool]:
    app.connect("config-inited", choose_cache)
    app.connect("env-before-read-docs", run_chapters)
    app.connect("source-read", read_checks)
    return {"parallel_read_safe": True}
