from dataclasses import replace

import numpy as np
import oracle
import pytest
from cases import EXAMPLE, random_case

import robustprice as rp
from robustprice.records import diagnose


@pytest.mark.parametrize("seed", range(40))
def test_least_errors_are_least(seed):
    history, model, _, _ = random_case(seed, "CE", honest=False)
    model = rp.DI(model.alpha)
    found = diagnose(history, model)
    assert (found is None) == oracle.consistent(history, model)
    for name in ("demand_error", "delta", "eta") if found else ():
        least = getattr(found, name)
        trials = [(0.99 * least, False), (1.01 * least, True)] if least < np.inf else [(0.9, False)]
        if least < 1e-7:  # any price error at all frees the last record
            trials = [(1e-4, True)]
        for size, fits in trials:
            if name == "demand_error":
                assert oracle.consistent(history.with_demand_error(size), model) == fits
            else:
                assert oracle.consistent(history, replace(model, **{name: size})) == fits


def test_a_consistent_history_has_no_diagnosis():
    assert diagnose(EXAMPLE, rp.DI(1)) is None
