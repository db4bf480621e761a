from pathlib import Path

import numpy as np
import pytest
from cases import EXAMPLE, MENU

import robustprice as rp
from robustprice import records, study


def pooled(text, **options):
    return records.pool(records.read_ledgers(text.encode())[0], **options)


def test_repeated_rows_pool_by_their_visitors():
    found = pooled("wholesale,retail,units,visitors\n10,15,10,100\n7,13,60,100\n10,15,150,300")
    assert found.history.demand.tolist() == [0.6, 0.4]
    assert found.history.labels == ("row 3", "rows 2, 4")


def test_a_sticky_price_has_one_demand_and_keeps_each_wholesale_price():
    found = pooled("wholesale,retail,units\n9,15,52\n10,15,48\n7.5,13.75,62")
    assert (found.history.demand * found.scale).tolist() == pytest.approx([62, 50, 50])
    assert found.history.wholesale.tolist() == [7.5, 9, 10]
    assert rp.is_consistent(found.history, rp.DI(0))


def test_levels_are_marked_and_unsold_rows_are_named():
    text = "wholesale,retail,units\n1,2,90\n2,3,70\n3,4,30\n4,5,0"
    two = pooled(text, levels=2)
    assert two.history.retail.tolist() == [2.5, 4.5] and "Approximation" in two.notes[0]
    assert (two.history.demand * two.scale).tolist() == pytest.approx([80, 15])
    assert "row 5" in pooled(text).notes[0]


def test_too_many_records_are_refused_but_can_be_pooled():
    text = "wholesale,retail,units\n" + "".join(f"{i},{i + 5},9\n" for i in range(1001))
    with pytest.raises(records.LedgerError, match="--pool"):
        pooled(text)
    assert len(pooled(text, levels=4).history) == 4


@pytest.mark.parametrize("size", [20, 2000])
@pytest.mark.parametrize("kind", ["share", "rate"])
def test_bounds_hold_jointly_and_so_does_the_guarantee(size, kind):
    rng, truth, runs = np.random.default_rng(size), EXAMPLE.demand, 1000
    covered = 0
    for run in range(runs):
        counts = rng.binomial(size, truth) if kind == "share" else rng.poisson(size * truth)
        low, high = getattr(records, f"{kind}_bounds")(counts, size, 0.8)
        inside = ((low <= truth) & (truth <= high)).all()
        covered += inside
        if inside and run < 30 and kind == "share":
            history = rp.History(EXAMPLE.wholesale, EXAMPLE.retail, counts / size, (low, high))
            plan = rp.solve(history, rp.DI(0), 0.2, MENU)
            assert plan.stock <= (20 - plan.wholesale) / 20
    # Three standard errors below the nominal level; and not so wide as to be useless.
    assert 0.8 - 3 * np.sqrt(0.16 / runs) <= covered / runs <= 0.95


def test_the_shipped_ledgers_are_the_simulated_ones():
    folder = Path(__file__).parents[2] / "book/data"
    assert (folder / "simulated_ledger.csv").read_text() == records.simulated_ledger()
    assert (folder / "simulated_export.csv").read_text() == study.simulated_export()
