import copy
import hashlib
import pickle
from dataclasses import FrozenInstanceError
from decimal import Decimal
from fractions import Fraction
from functools import cache

import numpy as np
import pytest

import robustprice as rp
from robustprice.decisions import likely
from robustprice.problems.marking import Part, mark
from robustprice.records import diagnose
from robustprice.records.periods.level import smoothed
from robustprice.study import Market, problem_set

LECTURES = range(1, 6)
SEEDS = [*range(4), "s0123456", "Zoë", -(10**30)]
drawn = cache(problem_set)


@cache
def parts_of(lecture, seed, number):
    problem = drawn(lecture, seed)[number]
    return problem._recipe.parts(problem.given)


@pytest.mark.parametrize("lecture", LECTURES)
def test_answers_vary_with_the_seed_and_wrong_methods_get_their_hints(lecture):
    for number in drawn(lecture, 0):
        by_seed = [parts_of(lecture, seed, number) for seed in SEEDS]
        assert len({tuple(part.truth for part in parts) for parts in by_seed}) >= len(SEEDS) - 1
        for versions in zip(*by_seed):
            assert len({round(float(part.truth), 6) for part in versions}) >= 3
            for part in versions:
                assert mark(part, float(f"{part.truth:.4g}")).verdict == "right"
                for wrong in 0, -part.truth, 0.998 * part.truth, 1.002 * part.truth:
                    found = mark(part, wrong)
                    assert found.verdict == "wrong" and found.hint
                for wrong in np.hstack(list(part.mistakes.values())):
                    found = mark(part, float(f"{wrong:.4g}"))
                    assert found.verdict == "wrong" and found.hint in part.mistakes


@pytest.mark.parametrize("lecture", LECTURES)
def test_nothing_that_is_shown_holds_an_answer(lecture):
    for number in drawn(lecture, 0):
        one, other = drawn(lecture, 0)[number], drawn(lecture, 1)[number]
        # Two students are told the same words, so the words cannot depend on the answer.
        wrong = dict.fromkeys(one.asked, 1e9)
        assert repr(one.check(**wrong)) == repr(other.check(**wrong))
        for mine, theirs in zip(parts_of(lecture, 0, number), parts_of(lecture, 1, number)):
            assert repr(mine) == repr(theirs) and list(mine.mistakes) == list(theirs.mistakes)
        assert repr(one).replace(repr(one.given), repr(other.given)) == repr(other)
        assert "0.1%" in repr(one)


def test_a_check_is_true_only_if_every_answer_is_right():
    problem = drawn(1, 0)[3]
    least, most = (part.truth for part in parts_of(1, 0, 3))
    assert repr(problem.check()) == "least: not answered yet.\nmost: not answered yet."
    assert repr(problem.check(least=least, most=most)) == "least: right.\nmost: right."
    assert problem.check(least=least, most=most)
    assert not problem.check() and not problem.check(least=least, most=...)
    assert not problem.check(least=most, most=least)
    with pytest.raises(TypeError, match="asks for least, most, not for lest"):
        problem.check(lest=least)


QUARTER = Part("demand", 0.25, "Think again.", {"That is X.": 3})


@pytest.mark.parametrize(
    "answer", [Fraction(1, 4), Decimal("0.25"), np.longdouble(0.25), np.array([[0.25]]), [0.25]]
)
def test_any_kind_of_number_will_do(answer):
    assert mark(QUARTER, answer).verdict == "right"


@pytest.mark.parametrize(
    ("answer", "words"),
    [
        (3, "That is X"),
        (25, "percent"),
        (0.251, "round"),
        (0.7, "Think again"),
        ("0.25", "without quotes"),
        (np.array(["0.25"]), "without quotes"),
        (np.nan, "That is nan"),
        (-np.inf, "That is -inf"),
        pytest.param(10**400, "That is inf", id="huge"),
        ((0, 25), "not a comma"),
        ([], "not 0"),
        (np.full((2, 2), 0.25), "not 4"),
        ([[1], [2, 3]], "not 2"),
        (np.True_, "type bool"),
        (np.complex128(0.25), "type complex"),
        ({"demand": 0.25}, "type dict"),
        (min, "Give a number"),
    ],
)
def test_a_wrong_answer_is_told_why(answer, words):
    found = mark(QUARTER, answer)
    assert found.verdict == "wrong" and words in found.hint and "0.25" not in found.hint


def test_numbers_on_which_a_wrong_method_would_pass_are_not_used():
    assert QUARTER.fair
    assert not Part("demand", 0.25, "", {"near": [3, 0.251]}).fair
    assert not any(Part("demand", truth, "", {}).fair for truth in (0, -1, np.nan, np.inf))


def test_a_seed_gives_the_same_numbers_everywhere():
    """A teacher's key must match a notebook that a student ran on another machine."""
    assert dict(drawn(1, 0)[1].given) == {"top": 40, "power": 3, "cost": 8, "offer": 24}
    assert drawn(5, 0)[1].given.weeks == (170, 110, 100, 30, 90, 140, 40, 80)
    assert drawn(1, 0) == problem_set(1, " 0 ") == problem_set(1, np.int64(0)) != drawn(1, "00")
    assert drawn(1, "Zoë") == problem_set(1, "ZOE\N{COMBINING DIAERESIS}")


RELEASED = {
    0: ["c8ef4d9e", "9b4d3471", "fac61683", "be6fead5", "23a2aa18"],
    1041: ["283fe43e", "9757cdf7", "9cc575e8", "6d2c4367", "f5db2490"],
    "s0123456": ["c51f8e57", "f5cbf2ff", "12f228c7", "216d3ad7", "ebd8d6a9"],
}


@pytest.mark.parametrize("seed", RELEASED)
def test_a_released_seed_keeps_its_titles_numbers_and_names(seed):
    """Each digest covers a set's first four problems. New problems go after them."""
    for lecture, digest in zip(LECTURES, RELEASED[seed], strict=True):
        found = [(p.title, dict(p.given), p.asked) for p in drawn(lecture, seed).values()][:4]
        assert hashlib.sha256(repr(found).encode()).hexdigest()[:8] == digest, found


@pytest.mark.parametrize("seed", [None, 1.5, True, "", "  ", [1]])
def test_a_bad_seed_is_refused(seed):
    with pytest.raises(ValueError, match="Give a whole number, or some text"):
        problem_set(1, seed)


@pytest.mark.parametrize("lecture", [0, 6, "1", 1.0, True, [1]])
def test_a_bad_lecture_is_refused(lecture):
    with pytest.raises(ValueError, match="from 1 to 5"):
        problem_set(lecture, 0)


def test_a_set_cannot_be_changed_and_names_what_it_has():
    problems = drawn(2, 0)
    assert problems == copy.deepcopy(problems) == pickle.loads(pickle.dumps(problems))
    with pytest.raises(FrozenInstanceError):
        problems[1].given.offer = 1
    with pytest.raises(KeyError, match="from 1 to 4"):
        problems[0]
    with pytest.raises(AttributeError, match="gives wholesale, retail, demand, offer"):
        _ = problems[1].given.cost


def test_the_least_errors_are_those_of_the_diagnosis():
    problem = drawn(3, 0)[2]
    delta, _, eta = (part.truth for part in parts_of(3, 0, 2))
    found = diagnose(rp.History(**problem.given), rp.DI(0))
    assert (found.delta, found.eta) == pytest.approx((delta, eta), rel=1e-4)


@pytest.mark.parametrize("seed", SEEDS)
def test_a_shop_leaps_over_the_hollow(seed):
    given = drawn(3, seed)[5].given
    leap, ironed, _ = (part.truth for part in parts_of(3, seed, 5))
    customers = -np.diff(np.round(20 * np.array([1, *given.demand, 0]))).astype(int)
    market = Market.from_sample(np.repeat([0, *given.retail], customers))
    cheap, middle, dear = given.retail
    assert market.response([leap - 1e-6, leap + 1e-6]).tolist() == [cheap, dear]
    assert market.demand(middle) == pytest.approx(given.demand[1]) and given.demand[1] < ironed


@pytest.mark.parametrize("seed", SEEDS)
def test_the_caution_problem_is_the_likely_plan_with_its_forecast_given(seed, monkeypatch):
    given, customers = drawn(4, seed)[5].given, 1000
    stock, mean, floor, least = (part.truth for part in parts_of(4, seed, 5))
    monkeypatch.setattr(likely, "likely_demands", lambda *_: np.array([given.demands]) / customers)
    history = rp.History([given.offer + 1], [given.offer + 5], [given.worst / customers])
    plan = likely.likely_plan(history, rp.DI(0), given.cost, [given.offer], caution=given.caution)
    expected = stock, floor, mean - likely.DISCOUNT * (mean - customers * plan.safest.floor)
    assert customers * np.array([plan.stock, plan.floor, plan.likely]) == pytest.approx(expected)
    assert plan.with_caution(least - 1e-6).floor < 0 < plan.with_caution(least + 1e-6).floor


@pytest.mark.parametrize("seed", SEEDS)
def test_the_filter_s_step_is_that_of_the_plan_for_periods(seed):
    given = drawn(5, seed)[5].given
    gain, today, _, _ = (part.truth for part in parts_of(5, seed, 5))
    # Ten equal weeks with no steps leave the doubt 0.1. The last step supplies the rest.
    logs = np.log([*[given.estimate] * 10, given.seen])
    steps = np.array([[*[1e-8] * 9, given.doubt - 0.1 + given.ratio]])
    levels, doubt, _ = smoothed(logs[:, None], steps)
    assert (doubt[0], np.exp(levels[0, -1, 0])) == pytest.approx((gain, today), rel=1e-5)
