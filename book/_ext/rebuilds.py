"""Sphinx extension: a build that writes only the changed pages must still leave none stale."""

import os
from hashlib import sha256
from pathlib import Path

from sphinx.application import ENV_PICKLE_FILENAME, Sphinx
from sphinx.config import Config
from sphinx.environment import BuildEnvironment

UNFINISHED = "unfinished"  # a file that is there while a build runs


def files_in(folder: Path) -> list[Path]:
    """In order, without what tools leave behind, such as JupyterLab's ``.ipynb_checkpoints``."""

    def left_by_a_tool(path: Path) -> bool:
        parts = path.relative_to(folder).parts
        return any(part.startswith(".") or part == "__pycache__" for part in parts)

    return sorted(path for path in folder.rglob("*") if path.is_file() and not left_by_a_tool(path))


def shared_by_pages(root: Path, env: BuildEnvironment) -> str:
    """What one page can show of another, or link to, and the files that every page loads."""
    titles = {page: title.astext() for page, title in env.titles.items()}
    anchors = {page: list(data.get("myst_slugs", ())) for page, data in env.metadata.items()}
    labels = env.domaindata["std"]["anonlabels"]
    files = [root / "_toc.yml", *files_in(root / "book/_static")]
    shared = [sorted(each.items()) for each in (titles, anchors, labels)]
    rest = [path.read_bytes() for path in files], os.environ.get("BOOK_URL")
    return sha256(repr((shared, rest)).encode()).hexdigest()


def pages_to_rewrite(app: Sphinx, env: BuildEnvironment) -> list[str]:
    memory = env.domaindata["std"]  # kept from one build to the next
    before, memory["shared"] = memory.get("shared"), shared_by_pages(Path(app.srcdir), env)
    return [] if before == memory["shared"] else sorted(env.found_docs)


def start_afresh_unless_finished(app: Sphinx, _config: Config) -> None:
    """Only a build that ran to its end without a warning leaves a memory that can be trusted.

    Sphinx saves what it has read before it writes any page, and warns only of pages that it reads.
    So after Ctrl-C or a warning, the next build would call everything up to date.
    """
    unfinished = Path(app.doctreedir, UNFINISHED)
    if unfinished.exists():
        Path(app.doctreedir, ENV_PICKLE_FILENAME).unlink(missing_ok=True)
    unfinished.parent.mkdir(parents=True, exist_ok=True)
    unfinished.touch()


def mark_as_finished(app: Sphinx, error: Exception | None) -> None:
    if not error and not app._warncount:
        Path(app.doctreedir, UNFINISHED).unlink()


def setup(app: Sphinx) -> dict[str, bool]:
    app.connect("config-inited", start_afresh_unless_finished)
    app.connect("env-updated", pages_to_rewrite)
    app.connect("build-finished", mark_as_finished, priority=999)  # after the slides and the wheel
    return {"parallel_read_safe": True}
