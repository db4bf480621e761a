import subprocess
import sys
import zipfile
from pathlib import Path

SCRIPT = """
import sys
sys.path.insert(0, sys.argv[1])
for extra in "matplotlib", "ipywidgets", "python_calamine", "charset_normalizer":
    sys.modules[extra] = None  # as if it were not installed
import robustprice as rp
from robustprice.cli import main
assert rp.__file__.startswith(sys.argv[1])
assert rp.solve(rp.History(10, 15, 0.5), rp.DI(0), 2).wholesale == 9.99
assert main(["ledger.csv", "--cost", "2"]) == 0
assert "scipy.stats" not in sys.modules
assert main(["ledger.csv", "--cost", "2", "--plot", "plan.png"]) == 2
"""


def test_the_wheel_runs_elsewhere_without_the_extras(tmp_path):
    build = [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path]
    subprocess.run(build, cwd=Path(__file__).parents[1], check=True)
    zipfile.ZipFile(next(tmp_path.glob("*.whl"))).extractall(tmp_path / "site")
    assert (tmp_path / "site/robustprice/py.typed").exists()
    (tmp_path / "ledger.csv").write_text("wholesale,retail,units\n10,15,500\n")
    command = [sys.executable, "-c", SCRIPT, tmp_path / "site"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 0 and "'plots' extra" in done.stderr, done.stderr


def test_figures_load_the_study_only_when_it_is_used():
    script = """
import sys
import robustprice as rp
from robustprice import plots
assert "scipy.stats" not in sys.modules
assert "Uniform" in rp.study.MARKETS and not hasattr(rp, "studies")
"""
    subprocess.run([sys.executable, "-c", script], check=True)
