"""The README's commands install on every Python that it names."""

import re
from importlib.metadata import distributions
from pathlib import Path

from packaging.specifiers import SpecifierSet
from packaging.utils import canonicalize_name

ROOT = Path(__file__).parents[1]


def test_every_pin_admits_the_first_release_of_each_named_python():
    named = re.search(r"Python 3\.(\d+) to 3\.(\d+)", (ROOT / "README.md").read_text("utf-8"))
    pythons = [f"3.{minor}.0" for minor in range(int(named[1]), int(named[2]) + 1)]
    pins = re.findall(r"(?m)^([\w.-]+)==(\S+)", (ROOT / "requirements.txt").read_text("utf-8"))
    installed = {canonicalize_name(each.name): each for each in distributions()}
    assert "numpy" in dict(pins)
    for name, version in pins:
        found = installed[canonicalize_name(name)]
        assert found.version == version, f"{name}: run pip install -r requirements.txt"
        needs = SpecifierSet(found.metadata.get("Requires-Python") or "")
        assert list(needs.filter(pythons)) == pythons, f"{name} {version} needs Python {needs}"
