"""The problem sets: numbers that follow a student's seed, and a check of the answers."""

from .sets import problem_set

__all__ = ["problem_set"]
