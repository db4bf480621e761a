from dataclasses import replace

import numpy as np
import pytest
from scipy import stats
from weeks_cases import KINDS, score, simulated_score

from robustprice import records
from robustprice.records import backtest, plan_periods
from robustprice.records.periods.level import smoothed
from robustprice.records.periods.periods import group_prices
from robustprice.study import KINDS_OF_WEEKS, Weeks

THREE = np.repeat([10.0, 4, 16], 17)
NOISY = KINDS_OF_WEEKS["noisy"]


def plausible(held, level=0.95):
    """Whether so few successes could come from a method that holds at this level."""
    return stats.binom.cdf(sum(held), len(held), level) > 0.001


@pytest.mark.slow
@pytest.mark.parametrize("kind", KINDS)
def test_the_guarantee_holds_in_the_coming_weeks(kind):
    promised, earned, best = np.transpose(
        [simulated_score(kind, seed, (26, 52, 104)[seed // 6 % 3]) for seed in range(90)]
    )
    assert plausible(earned >= promised) and plausible(earned >= 0, 0.99)
    assert np.median(promised / np.maximum(best, 1e-9)) > 0.35


@pytest.mark.slow
@pytest.mark.parametrize("horizon", [1, 4, 52])
def test_the_guarantee_holds_at_any_horizon(horizon):
    held = []
    for seed in range(100):
        level = np.exp(np.random.default_rng([seed, 1]).normal(0, 0.04, 60 + horizon).cumsum())
        ledger = NOISY.ledger(np.full(60 + horizon, 10.0), seed)
        units = ledger.units * level
        past = records.Ledger(None, tuple(range(60)), ledger.wholesale[:60], ledger.retail[:60])
        plan = plan_periods(replace(past, units=units[:60]), 2, horizon=horizon, menu=[10])
        held.append(10 * np.minimum(plan.stock, units[60:]).mean() - 2 * plan.stock >= plan.profit)
    assert plausible(held)


@pytest.mark.slow
def test_the_curve_holds_where_it_wins():
    held = []
    for seed in range(60):
        level = np.exp(np.random.default_rng([seed, 1]).normal(0, 0.01, 113).cumsum())
        weeks = Weeks(noise=0.1)
        ledger = weeks.ledger(np.repeat([3, 18], 50), seed)
        plan = plan_periods(replace(ledger, units=ledger.units * level[:100]), 2, alpha=1)
        demand = weeks.ledger(np.full(13, plan.wholesale), 1000 + seed).units * level[100:]
        if plan.basis == "curve":
            earned = plan.wholesale * np.minimum(plan.stock, demand).mean() - 2 * plan.stock
            held.append(earned >= plan.profit)
    assert len(held) >= 30 and plausible(held)


def test_rare_empty_weeks_are_kept_and_feared():
    weeks, held = KINDS_OF_WEEKS["steady"], []
    for seed in range(100):
        ledger = weeks.ledger(THREE, seed)
        open_ = np.random.default_rng(1000 + seed).random(51) > 0.12
        plan = plan_periods(replace(ledger, units=ledger.units * open_), 2)
        truth = 0.88 * weeks.profit(plan.wholesale, plan.stock, 2) - 0.12 * 2 * plan.stock
        held.append(truth >= plan.profit)
        assert len(plan.periods) == 51
    assert plausible(held)


def test_the_simulator_s_truth_matches_its_own_weeks():
    weeks = Weeks(customers=20, noise=0.3, promotions=0.2, slip=0.5)
    profits = 9 * np.minimum(14, weeks.ledger(np.full(100_000, 10)).units) - 14
    assert abs(profits.mean() - weeks.profit(10, 14, 2, 1)) < 4 * stats.sem(profits)


def test_the_informed_supplier_matches_a_grid_search():
    weeks, menu = Weeks(customers=20, noise=0.3, promotions=0.2), [4, 8, 11, 14]
    best = max(weeks.profit(offer, np.arange(99), 2, 1).max() for offer in menu)
    assert weeks.oracle(2, menu, salvage=1).profit == pytest.approx(best)


def test_salvage_raises_stock_and_guarantee_and_confidence_lowers_it():
    ledger = NOISY.ledger(THREE)
    plain, kept = (plan_periods(ledger, 4, salvage=v) for v in (0, 3.8))
    assert kept.stock > plain.stock and kept.profit > plain.profit
    assert NOISY.profit(kept.wholesale, kept.stock, 4, 3.8) >= kept.profit
    levels = [plan_periods(ledger, 4, confidence=p).profit for p in (0.5, 0.95, 0.9999)]
    assert levels[0] > levels[1] == plain.profit > levels[2]
    with pytest.raises(ValueError, match="salvage"):
        plan_periods(ledger, 4, salvage=5)


def test_the_check_replays_the_latest_periods_near_the_price():
    ledger = NOISY.ledger(THREE)
    plan = plan_periods(ledger, 2, salvage=1, menu=[3, 9.8, 20])
    sold = np.minimum(plan.stock, ledger.units[4:17])
    profits = 9.8 * sold + (plan.stock - sold) - 2 * plan.stock
    assert (plan.wholesale, plan.check.periods, plan.stock % 1) == (9.8, 13, 0)
    assert plan.check.profit == pytest.approx(profits.mean())
    assert plan.check.sold_out == pytest.approx(np.mean(sold == plan.stock))
    assert plan.check.bad_profit == pytest.approx(np.sort(profits)[1])


def test_the_plan_starts_from_today_s_level():
    ledger = NOISY.ledger(np.tile(np.repeat([10.0, 13], 4), 15))
    plan = plan_periods(replace(ledger, units=ledger.units * np.repeat([2, 1], 60)), 2)
    assert plan.drift.found and "demand fell" in repr(plan)
    assert 0 < plan.profit <= NOISY.profit(plan.wholesale, plan.stock, 2)
    rising = plan_periods(replace(ledger, units=ledger.units * np.repeat([0.5, 1], 60)), 2)
    assert "demand rose" in repr(rising) and rising.stock == pytest.approx(plan.stock, rel=0.25)


def test_a_gap_in_the_calendar_makes_the_old_periods_count_less():
    ledger = NOISY.ledger(np.full(64, 10.0))
    ledger = replace(ledger, units=ledger.units * np.append(np.linspace(0.4, 1.6, 60), [1] * 4))
    after_a_gap = replace(ledger, time=(*range(60), *range(260, 264)))
    assert plan_periods(after_a_gap, 2).profit < plan_periods(ledger, 2).profit


def test_the_cheaper_offer_cannot_step_around_the_check():
    wholesale, units = np.repeat([9.7, 10], 15), np.repeat([20.0, 100], 15) + np.arange(30) % 3
    plan = plan_periods(records.Ledger(None, (0,) * 30, wholesale, 1.5 * wholesale, units=units), 2)
    assert plan.wholesale == 10 and plan.check.profit >= plan.profit > 0


@pytest.mark.parametrize(("length", "deals"), [(1, 6), (3, 18), (4, 0)])
def test_a_cut_is_a_deal_unless_it_lasts_four_weeks(length, deals):
    cut = (np.arange(60) - 4) % 10 < length
    ledger = NOISY.ledger(np.where(cut, 8.5, 10))
    ledger = replace(ledger, units=ledger.units * np.where(cut, 3, 1))
    plan = plan_periods(ledger, 2)
    assert records.as_dict(plan)["deals"] == deals == 60 - len(plan.used)
    assert plan.wholesale == (10 if deals else 8.5)
    assert (f"set aside: {deals} periods" in repr(plan)) == bool(deals)
    kept = plan_periods(ledger, 2, deals="keep")
    assert (len(kept.used), kept.wholesale) == (60, 8.5)


def test_a_price_that_ran_in_one_season_is_named():
    by_turns, by_season = (
        np.tile(np.repeat([10, 5], 4), 13),
        np.tile(np.repeat([10, 5, 5, 5], 13), 2),
    )
    for offers, warned in (by_turns, False), (by_season, True), (by_season[:40], False):
        assert ("one season" in repr(plan_periods(NOISY.ledger(offers), 2, menu=[10]))) == warned


def test_a_season_that_fell_in_two_past_years_is_expected_again():
    def plan(high):
        ledger = Weeks(noise=0.05).ledger(np.full(105, 10.0))
        units = ledger.units * np.where(np.isin(np.arange(105) % 52 // 13, high), 1, 0.6)
        return plan_periods(replace(ledger, units=np.roll(units, 1)), 2)

    assert plan(high=[2, 3]).profit < 0.85 * plan(high=[3, 0]).profit


@pytest.mark.parametrize(
    ("dates", "words"),
    [
        (np.arange("2024-01-01", "2024-07-01", 7, "M8[D]"), "13 weeks (2024-07-01 to 2024-09-29)"),
        (np.arange("2024-01-01", "2024-02-01", 1, "M8[D]"), "91 days (2024-02-01 to 2024-05-01)"),
        (np.arange("2023-01", "2024-07", 1, "M8[M]"), "3 months (2024-07-01 to 2024-09-30)"),
        (np.arange("2019-01", "2024-07", 3, "M8[M]"), "quarter (2024-07-01 to 2024-09-30)"),
        (range(1, 30), "13 periods. The"),
    ],
)
def test_the_default_horizon_is_a_quarter_with_its_dates(dates, words):
    rows = "".join(f"{day},10,15,{100 + n % 7}\n" for n, day in enumerate(dates))
    (ledger,) = records.read_ledgers(f"date,wholesale,retail,units\n{rows}".encode())
    assert f"the next {words}" in " ".join(repr(plan_periods(ledger, 2)).split())


@pytest.mark.parametrize("horizon", [0, -1, 2.5, 1e9])
def test_a_bad_horizon_is_explained(horizon):
    with pytest.raises(ValueError, match="whole number of periods"):
        plan_periods(NOISY.ledger(THREE), 2, horizon=horizon)


@pytest.mark.parametrize("seed", range(14))
def test_the_smoother_equals_dense_algebra(seed):
    rng = np.random.default_rng(seed)
    n = rng.integers(2, 30)
    y, steps = rng.normal(size=(n, 2)), 10 ** rng.uniform(-3, 1, (3, n - 1))
    for row, levels, last, volume in zip(steps, *smoothed(y, steps)):
        # The first level is all but unknown, and each later one adds a step.
        walked = np.append(0, row.cumsum())
        prior = 1e7 + np.minimum.outer(walked, walked)
        gain = prior @ np.linalg.inv(prior + np.eye(n))
        assert levels == pytest.approx(gain @ y, abs=1e-5)
        assert last == pytest.approx(gain[-1, -1], abs=1e-5)
        assert volume == pytest.approx(
            np.linalg.slogdet(prior + np.eye(n))[1] - np.log(1e7), abs=1e-5
        )


def test_a_fall_that_came_with_a_cheaper_contract_is_drift_too():
    ledger = NOISY.ledger(np.repeat([11.0, 10], 40))
    assert plan_periods(replace(ledger, units=ledger.units * np.repeat([2, 1], 40)), 2).drift.found


def test_steady_ledgers_are_seldom_said_to_drift():
    calm = [not plan_periods(NOISY.ledger(THREE, seed), 2).drift.found for seed in range(300)]
    assert plausible(calm, 0.98)


def test_a_fixed_mark_up_is_named_and_gets_no_curve():
    rng, offers = np.random.default_rng(0), np.repeat([4.0, 6, 8], 100)
    ledger = replace(NOISY.ledger(offers), retail=1.1 * offers)
    plan = plan_periods(replace(ledger, units=rng.poisson(1000 - 10 * offers) * 1.0), 2)
    assert (plan.basis, plan.wholesale) == ("contract", 8) and "does not price as" in repr(plan)


def test_too_few_periods_are_named_with_what_can_be_said():
    plan = plan_periods(Weeks().ledger([10, 10]), 2)
    assert plan.profit == plan.stock == 0
    assert all(words in " ".join(repr(plan).split()) for words in ("Too few", "not a guarantee"))


@pytest.mark.parametrize("seed", range(60))
def test_any_ledger_gives_a_finite_plan_within_its_own_records(seed):
    rng = np.random.default_rng(seed)
    size = rng.choice([1, 2, 5, 13, 40, 400])
    wholesale = rng.choice(rng.uniform(0, 3, rng.choice([1, 3, 99])).round(rng.integers(3)), size)
    retail = wholesale + rng.uniform(-0.2, 2, size) * rng.integers(2) + 0.3
    units = rng.poisson(rng.choice([0, 0.3, 50]), size) * rng.choice([1, 0.37])
    ledger = records.Ledger(None, tuple(range(size)), wholesale, retail, units=units)
    plan = plan_periods(ledger, 0.5, alpha=rng.choice([0, 1]))
    assert 0 <= plan.profit <= plan.wholesale * units.max() and repr(plan)
    assert not plan.profit or plan.check.profit >= plan.profit
    assert np.isfinite(plan.plans).all() and all(each.floor <= each.likely for each in plan.plans)
    assert len(backtest(ledger, 0.5).trials) == 2
    assert (size > 1) == bool(backtest(ledger, 0.5, rolling=True).trials)


def test_visitors_count_as_variation_but_not_as_demand():
    ledger = Weeks().ledger(THREE)
    crowd = np.repeat([1, 5, 1], 17)
    even = plan_periods(replace(ledger, visitors=np.full(51, 1000.0)), 2)
    lucky = plan_periods(replace(ledger, units=ledger.units * crowd, visitors=1000.0 * crowd), 2)
    assert even.unit == "per visitor" and lucky.profit == pytest.approx(even.profit)


def test_close_prices_share_a_contract():
    jittered = THREE * np.random.default_rng(0).uniform(0.997, 1.003, 51)
    assert group_prices(jittered).tolist() == np.repeat([1, 0, 2], 17).tolist()


def test_the_backtest_scores_unseen_periods():
    ledger = NOISY.ledger(np.full(96, 10.0))
    first, second = backtest(ledger, 2).trials
    unseen = ledger.units[np.arange(96) // 8 % 2 == 1]
    assert first.check.profit == pytest.approx(
        np.mean(first.wholesale * np.minimum(first.stock, unseen)) - 2 * first.stock
    )
    assert first.hindsight == pytest.approx(
        max(10 * np.minimum(z, unseen).mean() - 2 * z for z in unseen)
    )
    assert second.check.periods == 48 and (first.verdict == "held") == (
        first.check.profit >= first.profit
    )
    collapsed = replace(ledger, units=ledger.units * np.repeat([1, 1, 0.1], 32))
    counts = backtest([collapsed, ledger], 2, chronological=True).summary()
    assert [counts[name] for name in ("scored", "held", "refuted", "lost_money")] == [2, 1, 1, 1]


def test_the_rolling_origin_stocks_each_period_for_its_own_price():
    ledger = NOISY.ledger(np.tile(np.repeat([10.0, 13], 4), 13))
    trials = backtest(ledger, 2, rolling=True).trials
    assert [trial.check.periods for trial in trials] == [13] * 4
    past = records.Ledger(None, (0,) * 65, ledger.wholesale[:65], ledger.retail[:65])
    plan = plan_periods(replace(past, units=ledger.units[:65]), 2, menu=[10, 13])
    prices, demand = ledger.wholesale[65:78], ledger.units[65:78]
    stocks, promises = (np.where(prices == 10, *each) for each in (plan.stocks, plan.profits))
    found = trials[1].profit, trials[1].check.profit, trials[1].hindsight
    assert found == pytest.approx(score(prices, demand, stocks, promises, 2))


@pytest.mark.slow
def test_a_short_ledger_with_a_new_price_each_week_keeps_its_promise():
    held = []
    for seed in range(200):
        weeks = Weeks(noise=0.2)
        offers = np.random.default_rng([seed, 1]).uniform(8, 15, 11).round(2)
        plan = plan_periods(weeks.ledger(offers, seed), 5)
        demand = weeks.ledger(np.full(13, plan.wholesale), 1000 + seed).units
        earned = plan.wholesale * np.minimum(plan.stock, demand).mean() - 5 * plan.stock
        held.append(earned >= plan.profit)
    assert plausible(held)
