"""Write the teacher's key to the problem sets, and execute it.

Each notebook of the key is the students' own, with the pencil working for one seed's numbers.
The library checks the answers that the working reaches.
"""

import argparse
import csv
import hashlib
import os
import re
import sys
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

import jupytext
import nbformat
from jupyter_client import AsyncKernelManager
from jupyter_core.utils import run_sync
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError
from nbformat.v4 import new_code_cell, new_markdown_cell
from solutions import SETS, worked
from solutions.sheet import figure

from robustprice.study import problem_set

ROOT = Path(__file__).resolve().parents[1]
CHECK = re.compile(r"problems\[(\d+)\]\.check\(")
SEED = re.compile(r"^seed = .*$", re.M)
BOOK_LINK = re.compile(r"\[([^\[\]]+)\]\([\w-]+\.md(#[\w-]+)?\)")
ROUNDING = """The working shows five significant digits but carries them all, so a line that you
retype can end a little differently. The answers are framed, and the library checks them."""


class WrongKey(Exception):
    """The key does not pass the students' checks."""


def key_notebook(lecture, seed):
    """The students' sheet for this seed, with the working and the marking notes."""
    notebook = jupytext.read(ROOT / f"book/problem-set-{lecture}.md")
    notebook.metadata.pop("jupytext", None)
    problems, cells, seeded, checked = problem_set(lecture, seed), [], 0, []
    for cell in notebook.cells:
        only_for_students = "remove-cell" in cell.metadata.pop("tags", ())
        if cell.cell_type == "markdown":
            cell.source = BOOK_LINK.sub(r"\1", cell.source).replace("# Problem", "# Key to problem")
            cell.source = cell.source.split("\n\nEach student gets")[0]
            cell.source = cell.source.removeprefix("Hand in your working with your answers.")
            cells += [cell] if cell.source and not only_for_students else []
        elif SEED.search(cell.source):
            cell.source = SEED.sub(lambda _: f"seed = {seed!r}", cell.source)
            cells += [new_markdown_cell(ROUNDING), cell]
            seeded += 1
        elif found := CHECK.search(cell.source):
            checked.append(int(found[1]))
            cells += _working(lecture, checked[-1], problems[checked[-1]])
        elif not only_for_students:
            cells.append(cell)
    if seeded != 1 or checked != list(problems):
        raise WrongKey(f"Problem set {lecture} needs one seed, and one check for each problem.")
    notebook.cells = [*cells, new_markdown_cell(f"### Marking notes\n{SETS[lecture].MARKING}")]
    return notebook


def _working(lecture, number, problem):
    """Two cells: the working, and a check of its answers just as they are printed."""
    sheet = worked(lecture, number, problem.given)
    found = {name: figure(sheet.answers[name]) for name in problem.asked}
    listed = ", ".join(f"`{name}` = {value}" for name, value in found.items())
    words = "\n\n".join(["### Working", *sheet.paragraphs, f"**Answers:** {listed}."])
    arguments = ", ".join(f"{name}={value}" for name, value in found.items())
    check = f"marks = problems[{number}].check({arguments})\nassert marks, marks\nmarks"
    return [new_markdown_cell(words), new_code_cell(check)]


@contextmanager
def _kernel():
    """A kernel that opens no network port, where the system has local sockets."""
    with TemporaryDirectory() as folder:
        local = {"transport": "ipc", "ip": f"{folder}/kernel"} if os.name == "posix" else {}
        kernel = AsyncKernelManager(**local)
        try:
            yield kernel
        finally:
            if kernel.has_kernel:
                run_sync(kernel.shutdown_kernel)(now=True)


def write_key(seeds, out):
    """Execute the notebooks of each seed, and save them. One kernel, cleared each time, serves."""
    with _kernel() as kernel:
        for seed in seeds:
            folder = out / folder_name(seed) if len(seeds) > 1 else out
            folder.mkdir(parents=True, exist_ok=True)
            for lecture in SETS:
                path = folder / f"key-{lecture}.ipynb"
                path.unlink(missing_ok=True)  # a failure must not leave an older key in its place
                notebook = key_notebook(lecture, seed)
                try:
                    _execute(notebook, kernel)
                except CellExecutionError as error:
                    where = f"Problem set {lecture} fails for the seed {seed!r}"
                    raise WrongKey(f"{where}.\n{error.ename}: {error.evalue}") from error
                nbformat.write(notebook, path)
            print(f"Every check is right for the seed {seed!r}: {folder}")


def _execute(notebook, kernel):
    client = NotebookClient(notebook, km=kernel, timeout=120, record_timing=False)
    notebook.cells.append(new_code_cell("%reset -f"))
    try:
        client.execute()
    finally:
        notebook.cells.pop()
        if client.kc is not None:
            client.kc.stop_channels()


def folder_name(seed):
    """Safe on any file system, and different for different seeds."""
    words = re.sub(r"[^a-z0-9]+", "-", seed.lower())[:40].strip("-")
    digest = hashlib.sha256(seed.encode(errors="backslashreplace")).hexdigest()[:8]
    return f"seed-{seed}" if words == seed else f"seed-{words}_{digest}"


def answers(seed):
    """One student's answers, by the worked solutions."""
    row = {}
    for lecture in SETS:
        for number, problem in problem_set(lecture, seed).items():
            found = worked(lecture, number, problem.given).answers
            for name in problem.asked:
                row[f"set {lecture} problem {number} {name}"] = float(f"{found[name]:.6g}")
    return row


def write_table(seeds, path):
    # Without the apostrophe, a spreadsheet runs "=1+1", and reads "007" and "mar1" as numbers.
    rows = [{"seed": f"'{seed}", "folder": folder_name(seed), **answers(seed)} for seed in seeds]
    with path.open("w", encoding="utf-8-sig", errors="backslashreplace", newline="") as file:
        writer = csv.DictWriter(file, list(rows[0]), quoting=csv.QUOTE_NONNUMERIC)
        writer.writeheader()
        writer.writerows(rows)
    print(f"The answers of all {len(seeds)} seeds: {path}")


def main(arguments=None):
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--seed",
        nargs="+",
        action="extend",
        metavar="S",
        help="the students' seeds; several give a folder each, and answers.csv (default: 0)",
    )
    parser.add_argument(
        "--out",
        type=Path,
        default=ROOT / "_build/key",
        metavar="FOLDER",
        help="where to write (default: _build/key)",
    )
    options = parser.parse_args(arguments)
    seeds = list(dict.fromkeys(options.seed or ["0"]))
    if not all(seed.strip() for seed in seeds):
        parser.error("a seed is empty. Give a whole number or some text.")
    if options.out.resolve().is_relative_to(ROOT / "_build/html"):
        parser.error("_build/html is the published site. Write the key somewhere else.")
    try:
        write_key(seeds, options.out)
        if len(seeds) > 1:
            write_table(seeds, options.out / "answers.csv")
    except (WrongKey, OSError) as error:
        print(error, file=sys.stderr)
        return 1
    return 0


if __name__ == "__main__":
    sys.exit(main())
