"""The five problem sets, by lecture."""

import unicodedata
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from numbers import Integral

from . import lecture_1, lecture_2, lecture_3, lecture_4, lecture_5
from .problem import Problem, draw_problem

LECTURES = {
    1: ("What the records say", lecture_1.RECIPES),
    2: ("What to do", lecture_2.RECIPES),
    3: ("When people err", lecture_3.RECIPES),
    4: ("How good is the plan, and which price next", lecture_4.RECIPES),
    5: ("Real ledgers", lecture_5.RECIPES),
}


@dataclass(frozen=True, repr=False, eq=False)
class ProblemSet(Mapping[int, Problem]):
    """One student's problems for one lecture, numbered from 1 as in the notebook."""

    lecture: int
    title: str
    seed: str
    _problems: tuple[Problem, ...]

    def __getitem__(self, number: int) -> Problem:
        if number not in range(1, len(self) + 1):
            raise KeyError(f"There is no problem {number!r}. They run from 1 to {len(self)}.")
        return self._problems[number - 1]

    def __iter__(self) -> Iterator[int]:
        return iter(range(1, len(self) + 1))

    def __len__(self) -> int:
        return len(self._problems)

    def __repr__(self) -> str:
        lines = [f"  {number}. {problem.title}" for number, problem in self.items()]
        return "\n".join([f"Problem set {self.lecture}, for the seed {self.seed!r}", *lines])


def problem_set(lecture: int, seed: int | str) -> ProblemSet:
    """A student's own numbers for a lecture's problems, and a check of the answers.

    Parameters
    ----------
    lecture
        From 1 to 5.
    seed
        A whole number or a text, such as a student number. ``42`` and ``"42"`` are the same seed.
        Capitals and surrounding spaces do not count; leading zeros do.

    Returns
    -------
    ProblemSet
        The problems, by number from 1. Each has its numbers in ``given``, the names of its
        answers in ``asked``, and ``check(**answers)``, whose result is true if all are right.

    Examples
    --------
    >>> problem = problem_set(1, seed="s0123")[3]
    >>> problem.check(least="a half")
    least: wrong. That is text. Give a number, without quotes.
    most: not answered yet.
    """
    if not _is_whole(lecture) or lecture not in LECTURES:
        raise ValueError(f"lecture is {lecture!r}. Give a whole number from 1 to {len(LECTURES)}.")
    if not (_is_whole(seed) or isinstance(seed, str)) or not str(seed).strip():
        raise ValueError(f"seed is {seed!r}. Give a whole number, or some text in quotes.")
    text = unicodedata.normalize("NFC", str(seed).strip().casefold())
    title, recipes = LECTURES[lecture]
    return ProblemSet(lecture, title, text, tuple(draw_problem(each, text) for each in recipes))


def _is_whole(value: object) -> bool:
    return isinstance(value, Integral) and not isinstance(value, bool)
