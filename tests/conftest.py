import gc

import pytest

collect_ignore = ["test_response.py"]


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """Of a property test's seeds, `make check` runs every seventh. `make test` runs them all."""
    for item in items:
        given = item.callspec.params if hasattr(item, "callspec") else {}
        seed = given.get("seed", given.get("batch"))
        if isinstance(seed, int) and seed % 7:
            item.add_marker(pytest.mark.slow)


def pytest_collection_finish():
    """The modules and the tests stay to the end, so the garbage collector need not visit them."""
    gc.freeze()
    gc.set_threshold(20_000)  # at the usual 700, it takes a tenth of the time of drawing
