"""From an untidy ledger to a plan. A ledger goes one way:

``files`` reads it, ``periods`` or ``contracts`` plans it, and ``reports`` tells the result.
"""

from .contracts.advice import Advice, advise
from .contracts.diagnosis import Diagnosis, diagnose
from .contracts.pooling import Pooled, pool, rate_bounds, share_bounds
from .contracts.suggestions import suggest
from .example import simulated_ledger
from .files.ledger import Ledger
from .files.reader import read_ledgers
from .files.sheets import LedgerError
from .outcomes import plan_ledgers
from .periods.backtesting import Backtest, backtest
from .periods.check import Check
from .periods.planning import PeriodPlan, plan_periods
from .reports.data import as_dict
from .reports.spreadsheet import as_csv, as_rows
from .reports.text import as_text
from .settings import Settings

__all__ = [
    "Advice",
    "Backtest",
    "Check",
    "Diagnosis",
    "Ledger",
    "LedgerError",
    "PeriodPlan",
    "Pooled",
    "Settings",
    "advise",
    "as_csv",
    "as_dict",
    "as_rows",
    "as_text",
    "backtest",
    "diagnose",
    "plan_ledgers",
    "plan_periods",
    "pool",
    "rate_bounds",
    "read_ledgers",
    "share_bounds",
    "simulated_ledger",
    "suggest",
]
