"""Downloaded notebooks, on a student's machine. These tests install from the package index."""

import json
import shutil
import subprocess
import sys
import zipfile

import downloads
import nbformat
import pytest
from drivers import CHAPTERS
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError

SLIDE = """
import ipywidgets
box = plots.explorer(lambda ax, a, b: ax.plot([0, a], label=b), a=[1, 2], b=["x", "y"])
before = box.children[-1].value
box.children[0].value, box.children[1].value = 2, "y"
assert box.children[-1].value != before
assert "guaranteed" in plots.workbench().children[-1].value
print(ipywidgets.__version__)
"""


@pytest.fixture
def student(tmp_path, monkeypatch):
    """An environment with only pip and a kernel. Gives its pip, and a way to run a notebook."""
    python = tmp_path / "env/bin/python"
    subprocess.run([sys.executable, "-m", "venv", tmp_path / "env"], check=True)
    kernel = tmp_path / "kernels/student/kernel.json"
    kernel.parent.mkdir(parents=True)
    argv = [str(python), "-m", "ipykernel_launcher", "-f", "{connection_file}"]
    kernel.write_text(json.dumps({"argv": argv, "display_name": "student", "language": "python"}))
    monkeypatch.setenv("JUPYTER_PATH", str(tmp_path))
    # Compile only the modules that are used, and each of them once.
    monkeypatch.setenv("PIP_COMPILE", "0")
    monkeypatch.delenv("PYTHONDONTWRITEBYTECODE", raising=False)

    def pip(*arguments):
        subprocess.run([python, "-m", "pip", "--quiet", *arguments], check=True)

    def run(notebook):
        notebook.cells.append(nbformat.v4.new_code_cell(SLIDE))
        options = {"resources": {"metadata": {"path": tmp_path}}, "skip_cells_with_tag": "none"}
        NotebookClient(notebook, kernel_name="student", timeout=600, **options).execute()
        return "".join(output.get("text", "") for output in notebook.cells[-1].outputs)

    pip("install", "--upgrade", "pip")
    pip("install", "ipykernel")
    return pip, run


def test_notebooks_install_the_wheel_and_run(site, served, student, tmp_path):
    pip, run = student

    def download(chapter):
        return nbformat.read(site / f"book/{chapter}.ipynb", 4)

    (tmp_path / "robustprice").mkdir()  # such as the clone, which Python would take for the package
    with pytest.raises(CellExecutionError, match=r"RuntimeError.*is not installed\. Click"):
        run(download("00-a-plan-in-ten-minutes"))

    shutil.copy(site / "book" / downloads.WHEEL, tmp_path)
    assert run(download("18-your-own-data")).startswith("8.")

    # A hosted notebook has ipywidgets 7, which must stay, and gets the wheel from the site.
    (tmp_path / downloads.WHEEL).unlink()
    pip("uninstall", "--yes", "robustprice")
    pip("install", "ipywidgets==7.7.*")
    for chapter in "00-a-plan-in-ten-minutes", "15-which-price-next":
        notebook = download(chapter)
        notebook.cells[0].source = downloads.first_cell(served)
        assert run(notebook).startswith("7.")


def test_downloads_are_plain_notebooks(site):
    for chapter in CHAPTERS:
        text = (site / f"book/{chapter}.ipynb").read_text("utf-8")
        assert ":::" not in text and ".md)" not in text and downloads.WHEEL in text


def test_neither_the_site_nor_the_wheel_holds_the_key(site):
    files = zipfile.ZipFile(site / "book" / downloads.WHEEL).namelist()
    assert "robustprice/cli.py" in files
    files += [str(path.relative_to(site)) for path in site.rglob("*")]
    assert not [name for name in files if "teacher" in name or "key" in name]
