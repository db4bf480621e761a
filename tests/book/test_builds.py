"""A build after an interrupted one, or after JupyterLab has been there."""

import subprocess
import sys

import pytest
import runs
from drivers import ROOT

CONFIG = f"""
import os, sys
sys.path.insert(0, {str(ROOT / "book/_ext")!r})
extensions = ["rebuilds"]

def press_ctrl_c(*_):
    raise KeyboardInterrupt

def setup(app):
    if event := os.environ.get("CTRL_C_AT"):
        app.connect(event, press_ctrl_c)
"""


@pytest.mark.parametrize("event", ["doctree-resolved", "html-page-context", "build-finished"])
def test_a_build_after_ctrl_c_leaves_no_stale_page(tmp_path, monkeypatch, event):
    def build():
        command = [sys.executable, "-m", "sphinx", tmp_path, tmp_path / "_build"]
        return subprocess.run(command, capture_output=True, text=True)

    def write(title):
        (tmp_path / "other.rst").write_text(f"{title}\n======\n")

    (tmp_path / "conf.py").write_text(CONFIG)
    (tmp_path / "_toc.yml").touch()
    (tmp_path / "index.rst").write_text(".. toctree::\n\n   other\n\n   third\n")
    (tmp_path / "third.rst").write_text("Third\n=====\n\nSee :doc:`other`.\n")
    write("Before")
    assert build().returncode == 0
    write("After")
    with monkeypatch.context() as patch:
        patch.setenv("CTRL_C_AT", event)
        assert build().returncode != 0
    assert build().returncode == 0
    assert "Before" not in (tmp_path / "_build/third.html").read_text()
    assert "no targets are out of date" in build().stdout


def test_only_a_real_change_makes_the_chapters_run_again(tmp_path):
    files = "book/data/a.csv", "lib/a.py", "book/_kit/a.js", "ledger/a.py", "book/_ext/a.py"
    seen = {runs.fingerprint(tmp_path)}
    for path in map(tmp_path.joinpath, files):
        path.parent.mkdir(parents=True)
        path.write_text("1")
        now = runs.fingerprint(tmp_path)
        assert now not in seen
        (path.parent / ".ipynb_checkpoints").mkdir()
        (path.parent / ".ipynb_checkpoints" / path.name).write_text("1")
        assert runs.fingerprint(tmp_path) == now
        seen.add(now)
