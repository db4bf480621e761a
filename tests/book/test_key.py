import csv
import math
import os
import re
import subprocess
import sys
from importlib import import_module

import jupytext
import nbformat
import pytest
from drivers import ENV, ROOT

from robustprice.study import problem_set

LECTURES = range(1, 6)
SEEDS = int(os.environ.get("KEY_SEEDS", 40))


@pytest.fixture
def key(monkeypatch):
    monkeypatch.syspath_prepend(ROOT / "teacher")
    return import_module("key")


def command(*arguments, cwd):
    line = [sys.executable, ROOT / "teacher/key.py", *arguments]
    return subprocess.run(line, cwd=cwd, env=ENV, capture_output=True, text=True)


def shown(notebook):
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    return "\n".join(each.get("text") or each["data"]["text/plain"] for each in outputs)


def test_the_command_writes_an_executed_key(tmp_path):
    done = command("--out", "key", cwd=tmp_path)
    assert done.returncode == 0 and not done.stderr, done.stderr
    assert sorted(os.listdir(tmp_path / "key")) == [f"key-{n}.ipynb" for n in LECTURES]
    for lecture in LECTURES:
        notebook = nbformat.read(tmp_path / f"key/key-{lecture}.ipynb", 4)
        nbformat.validate(notebook)
        asked = [name for problem in problem_set(lecture, 0).values() for name in problem.asked]
        assert re.findall(r"^(\w+): right\.$", shown(notebook), re.M) == asked
        assert notebook.cells[-1].source.startswith("### Marking notes")


def test_several_seeds_give_a_table_in_which_text_stays_text(tmp_path):
    seeds = ["007", '=1+1,"Zoë"/\\n']
    done = command("--seed", *seeds, "--seed", "007", "--out", tmp_path, cwd=tmp_path)
    assert done.returncode == 0, done.stderr
    with (tmp_path / "answers.csv").open(encoding="utf-8-sig", newline="") as file:
        rows = list(csv.DictReader(file, quoting=csv.QUOTE_NONNUMERIC))
    assert [row["seed"] for row in rows] == [f"'{seed}" for seed in seeds]
    for seed, row in zip(seeds, rows):
        for lecture in LECTURES:
            text = shown(nbformat.read(tmp_path / row["folder"] / f"key-{lecture}.ipynb", 4))
            for number, problem in problem_set(lecture, seed).items():
                assert repr(problem.given) in text
                column = f"set {lecture} problem {number}"
                assert problem.check(**{name: row[f"{column} {name}"] for name in problem.asked})


def halfway(sheet, top, power, cost, offer):
    """The rule for a straight curve, which is wrong here."""
    sheet.step("r", (top + offer) / 2, "response")
    sheet.step("w", (top + cost) / 2, "best_offer")
    sheet.step("P", 1, "profit")


def test_a_wrong_solution_fails_the_command(key, monkeypatch, tmp_path, capsys):
    monkeypatch.setattr(key.SETS[1], "SOLUTIONS", (halfway, *key.SETS[1].SOLUTIONS[1:]))
    (tmp_path / "key-1.ipynb").write_text("an older key")
    assert key.main(["--out", str(tmp_path)]) == 1
    assert "response: wrong. The halfway rule" in capsys.readouterr().err
    assert not os.listdir(tmp_path)


@pytest.mark.parametrize("arguments", [["--seed", " "], ["--out", str(ROOT / "_build/html/key")]])
def test_an_empty_seed_and_the_site_s_folder_are_refused(key, arguments):
    with pytest.raises(SystemExit, match="2"):
        key.main(arguments)


def test_each_seed_has_a_plain_folder_of_its_own(key):
    seeds = ["a b", "a-b", "A-B", "a/b", "..", "é", "x" * 300, "x" * 301]
    names = {key.folder_name(seed) for seed in seeds}
    assert len(names) == len(seeds) and all(re.fullmatch(r"[a-z0-9_-]{1,60}", n) for n in names)


def calculator(latex):
    """What a marker gets by typing in a printed line."""
    words = {r"\\left|\\right|\\ ": "", r"\\times": "*", r"\^": "**", r"\}\{": ")/(", r"\\frac": ""}
    for pattern, python in {**words, r"\{": "(", r"\}": ")", r"\\": ""}.items():
        latex = re.sub(pattern, python, latex)
    return eval(latex, vars(math).copy())


@pytest.mark.parametrize("lecture", LECTURES)
def test_the_pencil_agrees_with_the_library_and_a_calculator(key, monkeypatch, lecture):
    # Print every digit, so that rounding cannot hide a wrong line.
    monkeypatch.setattr("solutions.sheet.figure", lambda value: repr(float(value)))
    for seed in range(SEEDS):
        for number, problem in problem_set(lecture, seed).items():
            sheet = key.worked(lecture, number, problem.given)
            truth = {part.name: part.truth for part in problem._recipe.parts(problem.given)}
            assert sheet.answers == pytest.approx(truth), (seed, problem)
            for step in sheet.steps:
                assert calculator(step.digits) == pytest.approx(step, rel=1e-9), (seed, step.digits)


def test_a_step_shows_its_formula_and_then_the_student_s_numbers(key):
    text = "\n".join(cell.source for cell in key.key_notebook(1, "0").cells)
    assert r"r = \frac{b + k\,w}{k + 1} = \frac{40 + 3 \times 24}{3 + 1} = \boxed{28}" in text
    assert "**Answers:** `response` = 28, `best_offer` = 16, `profit` = 0.729." in text
    assert not re.search("None|def |answer here|open this page", text)


def test_the_working_has_brackets_just_where_it_needs_them(key):
    sheet = import_module("solutions.sheet")
    a, b = sheet.named("a", 3), sheet.named("b", -2)
    formulas = a - (a - b), (a + b) * a + 1, (a / b) ** 2, b**2, -(a + b), a * 2, 1 - a * b
    shown = [re.sub(r"\\(left|right|,)", "", each.symbols) for each in formulas]
    assert shown[:4] == ["a - (a - b)", "(a + b)a + 1", r"(\frac{a}{b})^{2}", "b^{2}"]
    assert shown[4:] == ["-(a + b)", r"a \times 2", "1 - ab"]
    assert [calculator(each.digits) for each in formulas] == [-2, 4, 2.25, 4, -1, 6, 7]


def test_the_solutions_do_not_use_the_library():
    for path in (ROOT / "teacher/solutions").glob("*.py"):
        assert not re.search(r"^\s*(from|import) robustprice", path.read_text("utf-8"), re.M)


@pytest.mark.parametrize("lecture", LECTURES)
def test_an_untouched_problem_set_runs_and_has_no_answers(lecture):
    path, problems = ROOT / f"book/problem-set-{lecture}.md", problem_set(lecture, 0)
    text, names, verdicts = path.read_text("utf-8"), {}, []
    assert f"# Problem set {lecture}: {problems.title}\n" in text and "solution" not in text.lower()
    for cell in jupytext.read(path).cells:
        if cell.cell_type == "code" and ".check(" in cell.source:
            answers, check = cell.source.rsplit("\n\n", 1)
            # As if other problems had been answered since, under the same names.
            names |= {name: 1 for each in problems.values() for name in each.asked}
            exec(answers, names)
            verdicts += [each.verdict for each in eval(check, names).marks]
        elif cell.cell_type == "code":
            exec(cell.source, names)
    assert verdicts == ["not answered yet"] * sum(len(each.asked) for each in problems.values())
    for number, problem in problems.items():
        statement = text.split(f"## {number}. {problem.title}\n")[1].split("```")[0]
        assert re.findall(r"^- `(\w+)`:", statement, re.M) == list(problem.asked)
        unexplained = set(problem.given) - set(re.findall(r"`(\w+)`", statement))
        assert unexplained <= {"wholesale", "retail", "demand"}


def test_the_site_has_the_problem_sets_and_leaves_the_key_out(key, site):
    for lecture in LECTURES:
        page, download = (
            (site / f"book/problem-set-{lecture}.{kind}").read_text("utf-8")
            for kind in ("html", "ipynb")
        )
        sheet, problems = page.split("<article")[1].split("</article>")[0], problem_set(lecture, 0)
        assert not re.search("None|not answered yet|cell_input|answer here", sheet)
        assert sheet.count("cell_output") == download.count(".check(") == len(problems)
    secrets = [b"Key to problem set", b"Give a mark for each point", b"### Working"]
    for path in filter(os.path.isfile, site.rglob("*")):
        content = path.read_bytes()
        assert "teacher" not in path.relative_to(site).parts
        assert not any(secret in content for secret in secrets), path
