"""A cold `make test` of the last commit and of the release: python benchmarks/suite.py"""

import os
import subprocess
import time

from released import RELEASE, checkout


def seconds_to_test(commit):
    """Each commit installs its own pins first, off the clock."""
    with checkout(commit) as (folder, _):
        env = os.environ | {"REQUIRE_BROWSER": "1"}
        subprocess.run(["make", ".venv/.installed"], cwd=folder, env=env, check=True)
        start = time.perf_counter()
        subprocess.run(["make", "test"], cwd=folder, env=env, check=True)
        return time.perf_counter() - start


if __name__ == "__main__":
    now, then = seconds_to_test("HEAD"), seconds_to_test(RELEASE)
    print(f"make test: {now:.0f} s; the release, {then:.0f} s; ratio {now / then:.2f}")
