"""The code on the pages of the two study chapters, under a reader's edits."""

import notebooks
import numpy as np
import pytest
from scipy import stats

from robustprice import study

EXPERIMENTS, ERRORS = "10-the-experiments", "11-errors-and-the-scorecard"
SMALL = {
    "replications = 200": "replications = 4",
    "replications=10)": "replications=2)",
    "count=1000": "count=3",
}


def run_edited(folder, chapter, edits, **settings):
    text = (notebooks.BOOK / f"{chapter}.md").read_text("utf-8")
    for old, new in edits.items():
        assert old in text
        text = text.replace(old, new, 1)
    (folder / f"{chapter}.md").write_text(text, "utf-8")
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(notebooks, "BOOK", folder)
        return notebooks.run_chapter(chapter, **settings)


@pytest.fixture(scope="module")
def errors(tmp_path_factory):
    return run_edited(tmp_path_factory.mktemp("book"), ERRORS, SMALL).names


def test_the_score_on_the_page_follows_its_settings(tmp_path):
    edits = {'["Uniform"]  # or': '["Gamma"]  # or'}
    run = run_edited(tmp_path, EXPERIMENTS, edits, alpha=0.5)
    assert "Q scores 0.895\nDI scores 0.987\n" in run.shown  # as in the paper's Table 2


def test_the_stress_test_on_the_page_is_the_study_s(errors):
    run = errors["long_run"]
    rows = study.select(run.errors, error="CE")
    assert 0 < rows.fallback.mean() < 1
    for row in rows:
        moves = run.draws[0, list(study.MARKETS).index(row.market), row.replication]
        _, tested = errors["stress_test"](study.MARKETS[row.market], row.radius, moves)
        assert tested == pytest.approx(row.centre, abs=1e-12)


@pytest.mark.parametrize(("radius", "cost"), [(0, 0), (0.125, 3), (3, 0.2), (0.05, 19)])
def test_the_stress_test_takes_any_radius_and_cost(errors, radius, cost):
    for market in study.MARKETS.values():
        claimed, tested = errors["stress_test"](market, radius, errors["moves"], cost)
        assert tested <= claimed + 1e-12 and tested <= 1


def test_the_rehearsals_against_normal_theory(errors):
    # The lowest of six normal means, each with the error of the long run and of a study of 50.
    row, levels = stats.norm.ppf((np.arange(200) + 0.5) / 200), np.array([0.025, 0.5, 0.975])
    expected = row.std() * np.sqrt(1 / 50 + 1 / 200) * stats.norm.isf((1 - levels) ** (1 / 6))
    lowest = errors["lowest_in_rehearsals"](np.tile(row, (6, 1)), count=20_000)
    assert np.quantile(lowest, levels) == pytest.approx(expected, abs=0.01)


@pytest.mark.parametrize("radius", np.linspace(0.125, 0.25, 11))
def test_the_pencil_rule_for_fallbacks_in_the_tea_market(radius):
    delta = 10 * radius
    inner, outer = 2.5 / (2 * delta), (1.25 + delta) / (2 * delta)
    assert study.fallback_rate("Uniform", "CE", radius) == pytest.approx(1 - inner**3 * outer**2)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("case", "radius"), [('"Gamma", "CE", 0', 0), ('"Uniform", "PE", 0.25', 0.17)]
)
def test_the_scorecard_chapter_runs_on_other_settings(tmp_path, case, radius):
    edits = SMALL | {'"Exponential", "PE", 0.1': case, "radius = 0.05": f"radius = {radius}"}
    edits |= {"seed = 0": "seed = 5", "pe_alphas=(0,)": "pe_alphas=(0, 1)"}
    assert list(notebooks.pictures_at_the_ends(run_edited(tmp_path, ERRORS, edits)))
