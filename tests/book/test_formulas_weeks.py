"""The by-hand functions and general formulas of chapter 13, on many ledgers."""

from types import SimpleNamespace

import notebooks
import numpy as np
import pytest
from notebooks import defined_in, pictures_at_the_ends, run_chapter
from numpy.testing import assert_allclose
from scipy import stats

from robustprice.records.periods.level import smoothed
from robustprice.records.periods.replay import Outlook

WEEKS = "17-weeks-that-vary"
every_seed = pytest.mark.parametrize("seed", range(30))


@pytest.fixture(scope="module")
def book():
    return SimpleNamespace(**defined_in(WEEKS))


def simulate(rng, shape, ratio, luck):
    """Levels and logarithms of demand under (17.2), with time along the first axis."""
    levels = 6 + rng.normal(0, np.sqrt(ratio * luck), shape).cumsum(axis=0)
    return levels, levels + rng.normal(0, np.sqrt(luck), shape)


def random_logs(seed):
    rng = np.random.default_rng(seed)
    weeks, ratio = int(2 * 100 ** rng.uniform()), 10 ** rng.uniform(-4, 0.5)
    return simulate(rng, weeks, ratio, rng.uniform(0.001, 0.5))[1], ratio


@every_seed
def test_the_filter_and_the_smoother_agree_with_the_library(book, seed):
    logs, ratio = random_logs(seed)
    levels, doubts, luck, likelihood = book.kalman(logs, ratio)
    n, centred = len(logs), logs - logs.mean()
    path, doubt, volume = smoothed(centred[:, None], np.full((1, n - 1), ratio))
    assert_allclose(book.smooth(levels, doubts, ratio), path.ravel() + logs.mean())
    assert_allclose(doubts[-1], doubt)
    assert_allclose(luck, centred @ (centred - path.ravel()) / (n - 1), rtol=1e-6)
    assert_allclose(likelihood, -0.5 * ((n - 1) * np.log(luck) + volume))


@every_seed
def test_the_likelihood_is_the_density_of_the_weekly_changes(book, seed):
    logs, ratio = random_logs(seed)
    *_, luck, likelihood = book.kalman(logs, ratio)
    n = len(logs) - 1
    shape = (2 + ratio) * np.eye(n) - np.eye(n, k=1) - np.eye(n, k=-1)
    less, best, more = (
        stats.multivariate_normal(cov=times * luck * shape).logpdf(np.diff(logs))
        for times in (0.99, 1, 1.01)
    )
    assert likelihood - n / 2 * np.log(2 * np.pi * np.e) == pytest.approx(best)
    assert less < best > more


@pytest.mark.parametrize("ratio", [0.01, 0.05, 0.3])
def test_the_likelihood_finds_the_ratio_of_a_long_ledger(book, ratio):
    _, logs = simulate(np.random.default_rng(0), 5000, ratio, 0.01)
    found, *_, luck = book.likeliest(np.exp(logs + 20))
    assert ratio / 2 < found < 2 * ratio and luck == pytest.approx(0.01, rel=0.15)


@pytest.mark.parametrize("horizon", [1, 2, 13, 52])
@pytest.mark.parametrize(("weeks", "ratio"), [(3, 0.001), (20, 0.05), (60, 1)])
def test_the_variance_of_the_coming_mean_by_simulation(book, weeks, ratio, horizon):
    runs, luck = 40_000, 0.09
    levels, logs = simulate(np.random.default_rng(horizon), (weeks + horizon, runs), ratio, luck)
    # The filter is linear, so its answers to single weeks are the weights of its estimate.
    weights = [book.kalman(week, ratio)[0][-1] for week in np.eye(weeks)]
    errors = levels[weeks:].mean(axis=0) - weights @ logs[:weeks]
    doubt = book.kalman(logs[:weeks, 0], ratio)[1][-1]
    expected = book.coming_variance(luck, doubt, ratio, horizon)
    assert np.mean(errors**2) == pytest.approx(expected, rel=4 * np.sqrt(2 / runs))


@pytest.mark.parametrize("horizon", [1, 13, 200])
@pytest.mark.parametrize("weeks", [2, 5, 17, 100])
def test_students_bound_fails_as_often_as_its_risk(book, weeks, horizon):
    runs, risk = 20_000, 0.05
    sales = np.random.default_rng(weeks + horizon).normal(500, 80, (runs, weeks + horizon))
    past, coming = sales[:, :weeks], sales[:, weeks:]
    failed = coming.mean(axis=1) < past.mean(axis=1) - book.luck_error(past, horizon, risk)
    assert failed.mean() == pytest.approx(risk, abs=4 * np.sqrt(risk / runs))


@every_seed
def test_the_bound_is_the_librarys_but_for_its_allowance_for_equal_weeks(book, seed):
    rng = np.random.default_rng(seed)
    n, horizon = rng.integers(3, 120), rng.integers(1, 60)
    risk, fall = rng.uniform(0.005, 0.2), rng.uniform(0.4, 1)
    today, stocks = rng.lognormal(6, rng.uniform(0.02, 0.6), n), np.linspace(0, 900, 31)
    sure, by_luck, by_level = book.sure_sales(today, stocks, fall, horizon, risk)
    (found,), (mean,) = Outlook(horizon, risk, fall).sales(today, np.ones((1, n), bool), stocks)
    allowance = stats.t.isf(risk, n - 1) ** 2 * stocks**2 / (4 * n) * (1 / n + 1 / horizon)
    assert_allclose(by_luck**2 + by_level**2, (mean - sure) ** 2, atol=1e-8)
    each = (mean - np.sqrt((mean - sure) ** 2 + allowance)).clip(0)
    assert_allclose(found, [each[stocks <= stock].max() for stock in stocks])


@every_seed
def test_rescaling_divides_by_the_librarys_path(book, seed):
    units = np.exp(random_logs(seed)[0] + 20)
    steps = np.full((1, len(units) - 1), book.likeliest(units)[0])
    path = smoothed(np.log(units)[:, None], steps)[0].ravel()
    assert_allclose(book.at_todays_level(units), units / np.exp(path - path[-1]))


@every_seed
def test_the_worst_curve_stays_the_worst(seed):
    rng = np.random.default_rng(seed)
    shocks = rng.lognormal(0, rng.uniform(0, 1), 50)
    shocks /= shocks.mean()
    (salvage, offer), cost = np.sort(rng.uniform(0, 10, 2)), rng.uniform(0, 10)
    worst, cover = rng.uniform(0.1, 1), rng.uniform(0, 3)
    stock, means = cover * worst, worst * np.linspace(1, 3, 9)
    sold = np.minimum(stock, means[:, None] * shocks)
    profits = (offer * sold + salvage * (stock - sold) - cost * stock).mean(axis=1)
    per_unit = (offer - salvage) * np.minimum(cover, shocks).mean() - (cost - salvage) * cover
    assert profits.min() == pytest.approx(worst * per_unit)


EDITS = {
    "short and slow": {
        "Weeks(customers=1000, noise=0.3)": "Weeks(customers=4)",
        "\nweeks = 17": "\nweeks = 2",
        "\nhorizon = 13": "\nhorizon = 1",
        "\nstep = 0.05": "\nstep = 0",
    },
    "one contract, far ahead": {
        "Weeks(customers=1000, noise=0.3)": "Weeks(customers=1e5, noise=0.8, promotions=0.2)",
        "contracts = [10, 4, 16]": "contracts = [7.5]",
        "\nhorizon = 13": "\nhorizon = 104",
        "\nstep = 0.05": "\nstep = 0.2",
    },
    "a contract that sells nothing": {"contracts = [10, 4, 16]": "contracts = [25, 3, 9, 12]"},
}


@pytest.mark.parametrize("edits", EDITS.values(), ids=EDITS)
def test_the_chapter_runs_on_other_markets(edits, tmp_path, monkeypatch):
    text = (notebooks.BOOK / f"{WEEKS}.md").read_text("utf-8")
    for old, new in edits.items():
        assert text.count(old) == 1
        text = text.replace(old, new)
    (tmp_path / f"{WEEKS}.md").write_text(text, "utf-8")
    monkeypatch.setattr(notebooks, "BOOK", tmp_path)
    assert list(pictures_at_the_ends(run_chapter(WEEKS)))
