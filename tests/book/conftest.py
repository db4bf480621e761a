import os
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from threading import Thread

import drivers
import pytest
from filelock import FileLock


@pytest.fixture(scope="session")
def site(testrun_uid):
    """The book, as `make book` builds it. The first worker to ask builds it for the whole run."""
    built_for = drivers.ROOT / "_build/.test-run"
    with FileLock(drivers.ROOT / "_build/.lock"):
        if not built_for.exists() or built_for.read_text() != testrun_uid:
            drivers.build_book(drivers.ROOT)
            built_for.write_text(testrun_uid)
    return drivers.ROOT / "_build/html"


@pytest.fixture(scope="session")
def served(site):
    server = ThreadingHTTPServer(
        ("127.0.0.1", 0), partial(SimpleHTTPRequestHandler, directory=site)
    )
    Thread(target=server.serve_forever, daemon=True).start()
    yield f"http://127.0.0.1:{server.server_port}"
    server.shutdown()


@pytest.fixture(scope="module")
def browser():
    if not drivers.CHROMIUM:
        stop = pytest.fail if os.environ.get("REQUIRE_BROWSER") else pytest.skip
        stop("chromium is not on PATH. Install it, for example with: apt install chromium")
    with drivers.chromium() as opened:
        yield opened
