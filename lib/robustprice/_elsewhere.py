"""Public names whose code lives beside the book or with the ledger tool.

Each is fetched on first use, so that the solvers never import either.
"""

from collections.abc import Callable
from importlib import import_module

HOMES = {
    "robustprice.study": {
        "problem_set": "robustprice.problems",
        "KINDS_OF_WEEKS": "robustprice.records.simulation",
        "Weeks": "robustprice.records.simulation",
        "simulated_export": "robustprice.records.simulation",
    },
    "robustprice.plots": {
        "advice": "robustprice.records.picture",
        "workbench": "robustprice.records.workbench",
    },
}


def fetcher(module: str) -> Callable[[str], object]:
    """The ``__getattr__`` of one of the modules in ``HOMES``."""

    def fetch(name: str) -> object:
        if name not in HOMES[module]:
            raise AttributeError(f"module {module!r} has no attribute {name!r}")
        return getattr(import_module(HOMES[module][name]), name)

    return fetch
