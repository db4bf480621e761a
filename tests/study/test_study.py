import csv
import hashlib
import json
from dataclasses import replace

import numpy as np
import pytest
from notebooks import random_history

import robustprice as rp
from robustprice import study
from robustprice.plots.replication import write_package


@pytest.fixture(scope="module")
def full():
    return study.run_study(pe_alphas=(0,))


@pytest.fixture(scope="module")
def shapes():
    return study.run_study(replications=2)


def test_both_tables_match_to_the_printed_digit(full):
    for table, published in (full.main, study.PUBLISHED_MAIN), (full.cost, study.PUBLISHED_COST):
        assert np.array_equal(np.column_stack([table.q, table.di]).round(3), published)
    assert (study.PUBLISHED_MAIN.size, study.PUBLISHED_COST.size) == (180, 48)


def test_every_claim_without_a_random_draw_matches(full):
    exact = [claim for claim in study.scorecard(full) if not claim.interval]
    assert len(exact) > 20
    assert [claim for claim in exact if claim.verdict != "matches"] == []


def test_the_scorecard_notices_wrong_results(full):
    main, errors = full.main.copy(), full.errors.copy()
    main.q[7] += 0.001
    errors.di += 0.05
    claims = study.scorecard(replace(full, main=main, errors=errors))
    assert (claims[0].ours, claims[0].verdict) == ("179", "differs")
    assert {c.verdict for c in claims if "gain over" in c.claim} == {"differs"}


def test_the_orderings_hold_in_every_run(full):
    errors, responses = full.errors, full.responses
    assert (errors.di >= np.maximum(errors.q, errors.centre) - 1e-9).all()
    assert (errors.di <= 1 + 1e-9).all()
    assert (responses.true_demand >= responses.di_demand - 1e-9).all()


@pytest.mark.parametrize(("error", "alpha"), [("CE", 0), ("PE", 0), ("PE", 0.5), ("PE", 1)])
def test_each_replication_is_what_solve_and_worst_profit_give(full, shapes, error, alpha):
    run = shapes if alpha else full
    for number, (name, market) in enumerate(study.MARKETS.items()):
        true = market.history(np.array([6, 5, 4, 3, 2]) / 8)
        best = market.oracle(0.2, study.MENU).profit
        for row in study.select(run.errors, error=error, alpha=alpha, market=name)[
            :: 1 if alpha else 7
        ]:
            size = row.radius * np.ptp(true.wholesale if error == "CE" else true.retail)
            moves = size * run.draws[int(error == "PE"), number, row.replication]
            w = true.wholesale - moves if error == "CE" else market.index(true.retail - moves)
            seen, kind = rp.History(w, true.retail, true.demand), getattr(rp, error)
            aware, trusting = kind(alpha, size, size), kind(alpha, 0, size)
            assert row.fallback != rp.is_consistent(seen, trusting)
            q = aware.without_wholesale()
            for who, model in ("q", q), ("di", aware), ("centre", q if row.fallback else trusting):
                plan = rp.solve(seen, model, 0.2, study.MENU)
                worst = rp.worst_profit(seen, aware, plan.wholesale, plan.stock, 0.2)
                found = row[f"{who}_wholesale"], row[f"{who}_stock"], row[who]
                assert found == pytest.approx((plan.wholesale, plan.stock, worst / best), abs=1e-10)


@pytest.mark.parametrize("seed", range(20))
def test_many_replications_at_once_against_one_at_a_time(seed):
    rng, true = np.random.default_rng(seed), random_history(seed)
    true = true.subset(np.argsort(true.retail))
    s, q, markup = true.retail, true.demand, (true.retail - true.wholesale).min()
    offers = rng.uniform(0, 1.1 * s[-1], 60)
    for delta, epsilon0, eta0 in (0, 0, 0), (0.1, 0.2, 0), (0, 0, 0.05), (0.2, 0, 0.4), (3, 0, 0.1):
        model = rp.Model(0, markup * delta, 0, markup * epsilon0, markup * eta0)
        rows = true.wholesale + markup * rng.uniform(-0.3, 0.3, (4, len(s)))
        for row in true.wholesale, *rows:
            seen = rp.History(row, s, q)
            if rp.is_consistent(seen, model):
                found = study.worst_demands(true, [row, true.wholesale], model, offers)[0]
                assert found == pytest.approx(rp.worst_demand(seen, model, offers), rel=1e-8)
            else:
                with pytest.raises(ValueError, match="fits no curve"):
                    study.worst_demands(true, [row], model, offers)


def test_what_cannot_be_solved_at_once_is_refused():
    history = rp.History([4, 10], [12, 15], [0.8, 0.5])
    for records, rows, model, words in [
        (history, [4, 10], rp.DI(0), "rows of 2 prices"),
        (history, [[4, np.nan]], rp.DI(0), "finite"),
        (history, [[4, 10]], rp.DI(0.5), "must be 0"),
        (history, [[4, 10]], rp.PE(0, 0.1), "must be 0"),
        (history.subset([1, 0]), [[10, 4]], rp.DI(0), "fall as retail prices rise"),
        (history.with_trial(30), [[4, 10]], rp.DI(0), "no ceiling"),
        (history.with_demand_error(0.1), [[4, 10]], rp.DI(0), "exact demands"),
    ]:
        with pytest.raises(ValueError, match=words):
            study.worst_demands(records, rows, model, [6])


@pytest.mark.parametrize("name", ["main", "cost", "placement", "response"])
def test_a_reader_cannot_spoil_a_table_for_the_next_call(name):
    make = getattr(study, f"{name}_table")
    table = make()
    before = table.tolist()
    with pytest.raises(ValueError, match="read-only"):
        table.market[0] = "Tea"
    table.flags.writeable = True
    table.market[0] = "Tea"
    assert make().tolist() == before


@pytest.mark.slow
def test_the_replication_package(tmp_path):
    steps = []
    small = study.run_study(seed=3, replications=3, progress=steps.append)
    write_package(small, tmp_path)
    manifest = json.loads((tmp_path / "manifest.json").read_text())
    assert len(steps) == 24 and manifest["seeds"]["draws"] == 3 and len(manifest["sha256"]) == 14
    for name, digest in manifest["sha256"].items():
        assert hashlib.sha256((tmp_path / name).read_bytes()).hexdigest() == digest
    with (tmp_path / "draws.csv").open() as file:
        assert [float(row["draw"]) for row in csv.DictReader(file)] == small.draws.ravel().tolist()
    assert len((tmp_path / "responses.csv").read_text().splitlines()) == 4501
