"""From an untidy ledger to a plan: reading, pooling and diagnosis."""

from .advice import Advice, Settings, advise, suggest
from .diagnosis import Diagnosis, diagnose
from .example import simulated_ledger
from .ledger import Ledger, read_ledgers
from .pooling import Pooled, pool, rate_bounds, share_bounds
from .report import as_csv, as_dict, as_text
from .sheets import LedgerError

__all__ = [
    "Advice",
    "Diagnosis",
    "Ledger",
    "LedgerError",
    "Pooled",
    "Settings",
    "advise",
    "as_csv",
    "as_dict",
    "as_text",
    "diagnose",
    "pool",
    "rate_bounds",
    "read_ledgers",
    "share_bounds",
    "simulated_ledger",
    "suggest",
]
