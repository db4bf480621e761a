import re
import subprocess
import sys

import numpy as np
import pytest

from robustprice import plots
from robustprice.plots.game import COST, MENU, _Game


def press(box, name, price=None):
    """Press a button, and return the text then shown."""
    slider, row, output = box.children
    if price is not None:
        slider.value = price
    next(button for button in row.children if button.description == name).click()
    return " ".join(re.findall(r"<p [^>]*>(.*?)</p>", output.value))


def shares(text):
    return [int(share) for share in re.findall(r"certifies (\d+)%", text)]


def test_the_box_has_its_controls_and_hides_the_market():
    box = plots.game(seed=0)
    names = [button.description for button in box.children[1].children]
    assert names == ["Offer", "Ask the adviser", "Reveal", "New game"]
    assert "rp-game" in box._dom_classes
    assert "truth" not in box.children[-1].value
    assert "The best offer is" in press(box, "Reveal") and "truth" in box.children[-1].value
    assert "Trials: 0" in press(box, "New game") and "truth" not in box.children[-1].value


def test_following_the_adviser_scores_what_the_adviser_scores():
    box = plots.game(seed=1)
    (first,) = shares(press(box, "Ask the adviser"))
    for trials in range(3):
        text = press(box, "Ask the adviser")
        assert f"would try {box.children[0].value:g}," in text and f"Trials: {trials}" in text
        press(box, "Offer")
    ours, advisers = shares(press(box, "Reveal"))
    assert first < ours == advisers


def test_a_repeated_offer_teaches_nothing():
    box = plots.game(seed=2)
    first, second = (press(box, "Offer", 3.1) for _ in range(2))
    assert "Offered 3," in first and "knew that" not in first
    assert "knew that" in second and shares(first) == shares(second)


def test_a_seed_repeats_and_games_share_no_state():
    one, other = plots.game(seed=3), plots.game(seed=3)
    before = other.children[-1].value
    assert one.children[-1].value == before
    press(one, "New game")
    assert one.children[-1].value != before == other.children[-1].value


@pytest.mark.parametrize("alpha", [0, 0.5, 1])
@pytest.mark.parametrize("seed", range(4))
def test_the_band_closes_on_the_truth_whatever_is_offered(seed, alpha):
    game, share = _Game(alpha, seed), 0
    profits = (MENU - COST) * game.demand
    for price in np.random.default_rng(seed).permutation(MENU):
        game.price.value = price
        game.offer()
        plan = game.plan_for(game.history)
        assert (plan.profits <= profits + 1e-9).all() and profits.max() <= plan.best_possible + 1e-9
        assert plan.certified_share >= share - 1e-9
        share = plan.certified_share
    assert "nothing to suggest" in press(game.box, "Ask the adviser")


def test_an_offer_that_nobody_would_pay_is_declined():
    game = _Game(0.5, seed=0)
    while game.demand[-1]:
        game.start()
    assert "declined" in press(game.box, "Offer", MENU[-1])
    assert game.history.ceiling == MENU[-1] and len(game.history) == 1


def test_a_bad_alpha_is_refused():
    with pytest.raises(ValueError, match="alpha is 2"):
        plots.game(alpha=2)


def test_the_widgets_are_imported_only_for_a_game():
    code = "import sys, robustprice.plots; sys.exit('ipywidgets' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0
