"""A small simulated ledger to practise on."""

import numpy as np


def simulated_ledger(seed: int = 0) -> str:
    """Twenty simulated weeks for each of two products, as CSV text.

    Valuations are uniform. The tea's retailer charges its best price; the coffee's misses it by
    up to 60 cents under each contract, in a far larger market.
    Visitors are Poisson and purchases binomial.
    """
    rng = np.random.default_rng(seed)
    lines = [
        "Simulated ledger: not real sales",
        "Product,Week,Wholesale Price,Retail Price,Units Sold,Visitors",
    ]
    for product, top, contracts, slip, crowd in [
        ("Tea", 20, [10, 7.5, 12.5, 5, 15], 0.0, 1000),
        ("Coffee", 22, [11, 8, 11.5, 14, 8.5], 0.6, 50_000),
    ]:
        for contract, wholesale in enumerate(contracts):
            retail = round((top + wholesale) / 2 + rng.uniform(-slip, slip), 2)
            for week in range(4 * contract + 1, 4 * contract + 5):
                visitors = rng.poisson(crowd)
                units = rng.binomial(visitors, (top - retail) / 10)
                lines.append(f"{product},{week},{wholesale:.2f},{retail:.2f},{units},{visitors}")
    return "\n".join(lines) + "\n"
