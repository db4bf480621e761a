"""The paper's markets and experiments, and its published figures to compare with."""

from typing import TYPE_CHECKING

from .._elsewhere import fetcher
from .at_once import worst_demands
from .experiments import (
    MENU,
    Study,
    cost_table,
    main_table,
    placement_table,
    response_table,
    run_study,
    select,
)
from .long_run import fallback_rate
from .markets import MARKETS, Market, OraclePlan
from .published import PUBLISHED_COST, PUBLISHED_MAIN
from .scorecard import Claim, long_run_scorecard, scorecard

if TYPE_CHECKING:
    from robustprice.problems import problem_set
    from robustprice.records.simulation import KINDS_OF_WEEKS, Weeks, simulated_export
else:
    __getattr__ = fetcher(__name__)

__all__ = [
    "KINDS_OF_WEEKS",
    "MARKETS",
    "MENU",
    "PUBLISHED_COST",
    "PUBLISHED_MAIN",
    "Claim",
    "Market",
    "OraclePlan",
    "Study",
    "Weeks",
    "cost_table",
    "fallback_rate",
    "long_run_scorecard",
    "main_table",
    "placement_table",
    "problem_set",
    "response_table",
    "run_study",
    "scorecard",
    "select",
    "simulated_export",
    "worst_demands",
]
