"""Imports point one way."""

import ast
from graphlib import TopologicalSorter
from importlib.util import resolve_name
from pathlib import Path

import robustprice

PACKAGE = Path(robustprice.__file__).parent
LAYERS = [
    "_arrays",
    "evidence",
    "response",
    "decisions",
    "records.files",
    "records.settings",
    "records.periods",
    "records.contracts",
    "records.reports",
    "records",
    "study",
    "plots",
    "cli",
]


def layer(module):
    return next(
        i for i, name in enumerate(LAYERS) if f"{module}.".startswith(f"robustprice.{name}.")
    )


def name_of(path):
    parts = path.relative_to(PACKAGE.parent).with_suffix("").parts
    return ".".join(parts).removesuffix(".__init__")


MODULES = {name_of(path): path for path in PACKAGE.rglob("*.py")}


def imported_by(path):
    """The library's modules that a file imports, at its top or inside a function."""
    package, found = name_of(path.with_name("__init__.py")), set()
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.Import):
            found |= {alias.name for alias in node.names}
        elif isinstance(node, ast.ImportFrom):
            source = resolve_name("." * node.level + (node.module or ""), package)
            names = (f"{source}.{alias.name}" for alias in node.names)
            found |= {name if name in MODULES else source for name in names}
    return found & MODULES.keys()


IMPORTS = {name: imported_by(path) for name, path in MODULES.items()}


def test_no_imports_run_in_a_circle():
    assert sum(map(len, IMPORTS.values())) > 300
    TopologicalSorter(IMPORTS).prepare()  # raises CycleError, which lists the circle


def test_no_module_imports_from_a_later_layer():
    for module in IMPORTS.keys() - {"robustprice", "robustprice.__main__"}:
        assert [name for name in IMPORTS[module] if layer(name) > layer(module)] == [], module
