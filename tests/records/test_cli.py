import csv
import io
import json
import shlex
import subprocess
import sys

import numpy as np
import pytest
from cases import EXAMPLE, MENU

import robustprice as rp
from robustprice import plots, records
from robustprice.records.cli import main

UNITS = "wholesale,retail,units\n7.5,13.75,625\n10,15,500\n12.5,16.25,375\n"


@pytest.fixture
def run(tmp_path, capsys):
    def call(text, *options):
        path = tmp_path / "my ledger.csv"
        path.write_text(text, encoding="utf-8")
        code = main([str(path), "--cost", "0.2", *options])
        out, err = capsys.readouterr()
        return code, json.loads(out) if "--json" in options else out + err

    return call


def test_units_give_the_library_s_plan_in_units(run):
    errors = (
        "--alpha",
        "0.5",
        "--delta",
        "0.1",
        "--eta",
        "0.2",
        "--epsilon0",
        "0.3",
        "--eta0",
        "0.05",
    )
    code, data = run(UNITS, "--json", "--menu", "2.5:17:50", "--demand-error", "0.01", *errors)
    plan = rp.solve(EXAMPLE.with_demand_error(0.01), rp.Model(0.5, 0.1, 0.2, 0.3, 0.05), 0.2, MENU)
    expected = plan.wholesale, 1000 * plan.stock, 1000 * plan.profit
    assert (code, data["unit"]) == (0, "per period")
    assert (data["wholesale"], data["stock"], data["profit"]) == pytest.approx(expected)


def test_the_default_report(run):
    code, text = run(UNITS)
    assert code == 0
    assert all(part in text for part in ("DI", "Q", "9.99", "cliff", "The guarantee assumes"))
    assert run(UNITS, "--json", "--confidence", "0.9")[1]["profit"] < 4895


@pytest.mark.parametrize("seed", range(25))
def test_the_suggested_options_give_a_plan(run, seed):
    rng = np.random.default_rng(seed)
    size = rng.choice([2, 3, 5, 9, 60])
    wholesale = rng.uniform(1, 2, size).round(1)
    retail = (wholesale + rng.uniform(-0.1, 1, size)).round(1)
    units = rng.poisson(200 * np.exp(-retail + rng.normal(0, 0.4, size)))
    text = "wholesale,retail,units\n" + "\n".join(map("{},{},{}".format, wholesale, retail, units))
    given = [
        "--json",
        *[[], ["--confidence", "0.9"], ["--alpha", "1", "--delta", "0.01"]][seed % 3],
    ]
    code, data = run(text, *given)
    if code:
        assert code == 1 and data["conflict"]["rows"] and data["suggested_options"]
        code, data = run(text, *given, *data["suggested_options"])
    assert code == 0 and data["profit"] >= 0


def test_the_printed_command_runs(run):
    code, text = run("wholesale,retail,demand\n9,14,0.5\n\n10,15,0.55\n")
    assert code == 1 and "row 2; row 4: demand rises" in text and "lower bounds" in text
    assert main(shlex.split(text.splitlines()[-1])[1:]) == 0


@pytest.mark.parametrize(
    "options",
    [
        ["--alpha", "2"],
        ["--cost", "nan"],
        ["--menu", "3:1"],
        ["--menu", "1:2:0"],
        ["--pool", "0"],
        ["--tick", "1e-300"],
        ["--confidence", "95"],
        ["--demand-error", "5"],
        ["--encoding", "x"],
        ["--what"],
    ],
)
def test_bad_options_exit_2(run, options):
    code, data = run(UNITS, "--json", *options)
    assert code == 2 and data["error"]


def test_one_product_s_failure_stops_no_other(run, tmp_path):
    text = records.simulated_ledger() + "Cocoa,1,5,oops,3,9\n"
    code, data = run(text, "--json", "--plot", str(tmp_path / "plans.png"))
    assert code == 2 and (tmp_path / "plans.png").read_bytes().startswith(b"\x89PNG")
    assert [p["status"] for p in data["products"]] == ["plan", "inconsistent", "unusable"]
    after = run(text, "--json", *data["suggested_options"])[1]
    assert [p["status"] for p in after["products"]] == ["plan", "plan", "unusable"]


def test_a_failed_plot_keeps_the_report(run, tmp_path):
    code, text = run(UNITS, "--plot", str(tmp_path / "missing" / "plan.png"))
    assert code == 2 and "9.99" in text and "cannot write" in text


def test_product_names_stay_text(run, tmp_path):
    name = "=1+1 <img src=x> $\\bad$ \x1b[2J"
    text = f"product,wholesale,retail,units\n{name},10,15,50\n"
    code, printed = run(text, "--plot", str(tmp_path / "plan.svg"))
    assert code == 0 and "\x1b" not in printed and "<img" not in (tmp_path / "plan.svg").read_text()
    advice = records.advise(records.read_ledgers(text.encode())[0], records.Settings(cost=1))
    assert list(csv.reader(io.StringIO(records.as_csv([advice]))))[1][0] == "'" + name
    page = plots.workbench(text).children[-1].value
    assert "&lt;img src=x&gt;" in page and "<img src=x>" not in page


def test_python_dash_m_has_no_traceback(tmp_path):
    command = [sys.executable, "-m", "robustprice", str(tmp_path / "none.csv"), "--cost", "1"]
    done = subprocess.run(command, capture_output=True, text=True)
    assert done.returncode == 2 and "Cannot open" in done.stderr and "Traceback" not in done.stderr
