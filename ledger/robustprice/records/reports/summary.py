"""A whole file's report: a table of its products, and what they have in common."""

import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Sequence

from robustprice._arrays import figure
from robustprice.decisions.likely import FORECAST

from ..periods.planning import PeriodPlan
from . import wording
from .data import as_dict
from .findings import Outcome, Product, pooled_backtests
from .text import name_of, product_text, reading_text, wrap

MOST_IN_FULL = 3  # products whose reports follow the table
MOST_NAMED = 12  # products that share an outcome
SPLITS = {
    "rolling": "Rolling origin, one horizon at a time, at the prices that really came",
    "chronological": "On the last third, at the plan's own price",
}


def backtest_text(products: Sequence[Product]) -> str:
    tests = pooled_backtests(products)
    lines = [wrap(f"{words}: {tests[name].in_words()}", "  - ") for name, words in SPLITS.items()]
    return "\n".join(["Backtest, planning on the past and scoring on what came next:", *lines])


def file_text(products: Sequence[Product]) -> str:
    """One report; or a count, a table, and what the table cannot stand for."""
    outcomes, read = [p.outcome for p in products], reading_text(products[0].outcome)
    if len(products) == 1:
        return "\n".join([product_text(products[0]), *read])
    if len(products) <= MOST_IN_FULL:
        parts = [as_table(outcomes), *map(product_text, products), "\n".join(read)]
        return "\n\n".join(parts)
    plans = [each for each in outcomes if each.status == "plan"]
    sure = sorted(filter(_guarantee, plans), key=_guarantee, reverse=True)
    nothing = [each for each in plans if not _guarantee(each)]
    parts = [_count(outcomes, len(sure)), as_table(sure) if sure else ""]
    parts.append(wrap(_some(nothing), "No profit can be guaranteed: ") if nothing else "")
    parts.append(_failures([each for each in outcomes if each.status != "plan"]))
    detailed = [p for p in products if p.options or p.trial or p.outcome.status == "inconsistent"]
    parts += [product_text(p) for p in detailed[: None if products[0].trial else MOST_IN_FULL]]
    more = "For one product's full report, add --product NAME. For every product's row, --csv FILE."
    parts += [_assumptions(sure), "\n".join([*_remarks(outcomes), *read, more])]
    return "\n\n".join(filter(None, parts))


def _guarantee(outcome: Outcome) -> float:
    return float(as_dict(outcome)["profit"])


def _count(outcomes: Sequence[Outcome], sure: int) -> str:
    statuses = Counter(each.status for each in outcomes)
    counts = {
        "with a guarantee": sure,
        "with none": statuses["plan"] - sure,
        "that fit no curve": statuses["inconsistent"],
        "that could not be planned": statuses["unusable"],
    }
    listed = ", ".join(f"{count:,} {words}" for words, count in counts.items() if count)
    return wrap(f"{len(outcomes):,} products: {listed}.")


def _some(outcomes: Sequence[Outcome]) -> str:
    more = f" and {len(outcomes) - MOST_NAMED:,} more" if len(outcomes) > MOST_NAMED else ""
    return f"{', '.join(map(name_of, outcomes[:MOST_NAMED]))}{more}."


def _kind(text: str) -> str:
    """A sentence without its numbers, its rows and the cell that it quotes."""
    return re.sub(r"(?<=': )'.*?'|([Rr]ows? )?\d[\d,–. -]*(and [\d,]+ more)?", "", text)


def _failures(failed: Sequence[Outcome]) -> str:
    """Each cause once, the commonest first, in the words of its first case."""
    causes: dict[str, list[tuple[Outcome, str]]] = defaultdict(list)
    for each in failed:
        text = as_dict(each).get("error") or "No demand curve fits its records."
        causes[_kind(text)].append((each, text))
    lines = []
    for (first, text), *others in sorted(causes.values(), key=len, reverse=True):
        likewise = f" Likewise: {_some([each for each, _ in others])}" if others else ""
        lines.append(
            wrap(f"{name_of(first)}: {text}{likewise}", f"No plan for {1 + len(others):,}. ")
        )
    return "\n".join(lines)


def _assumptions(plans: Sequence[Outcome]) -> str:
    """Those that differ only in their numbers, such as each product's own cost, are left out."""
    kinds: dict[str, dict[str, None]] = defaultdict(dict)
    for text in (text for each in plans for text in wording.assumptions(each)):
        kinds[_kind(text)][text] = None
    lines = [wrap(text, "  - ") for text, *others in kinds.values() if not others]
    return "\n".join(["The guarantees assume:", *lines]) if lines else ""


def _remarks(outcomes: Sequence[Outcome]) -> list[str]:
    """What was noticed while reading, with remarks that differ only in numbers said once."""
    kinds: dict[tuple[str, str], list[tuple[str, str]]] = defaultdict(list)
    for each in outcomes:
        warnings, notes = (each.ledger.warnings, each.ledger.notes) if each.ledger else ((), ())
        said = wording.period_notes(each) if isinstance(each, PeriodPlan) else notes
        for label, texts in ("Warning: ", warnings), ("Note: ", said):
            for text in texts:
                kinds[label, _kind(text)].append((name_of(each), text))
    lines = []
    for (label, _), found in sorted(kinds.items(), key=lambda item: item[0][0] != "Warning: "):
        (name, text), others = found[0], len(found) - 1
        if len(found) < len(outcomes) or any(each != text for _, each in found):
            text = f"{name}: {text}" + (f" Likewise for {others:,} more." if others else "")
        lines.append(wrap(text, label))
    return lines


def as_table(outcomes: Sequence[Outcome]) -> str:
    """One line for each product, with a key to its warnings."""
    rows = [["product", "price", "stock", "guarantee", "check", "sold out", "rests on", "warnings"]]
    flags: dict[str, str] = {}
    likely = [["The likely plans", "price", "stock", "likely", "floor", ""]]
    units, levels = set(), set()
    for outcome in outcomes:
        data, found = as_dict(outcome), wording.warnings(outcome)
        flags |= {flag: wording.FLAGS[flag] for flag in found}
        figures = ["", "", "", "", "", "" if outcome.status == "plan" else outcome.status]
        if check := outcome.check:
            units.add(data["unit"])
            levels |= {data.get("confidence")}
            figures = [f"{data['wholesale']:.8g}", figure(data["stock"]), figure(data["profit"])]
            figures += [figure(check.profit), f"{check.sold_out:.0%}"]
            figures.append(data.get("basis") or data["model"])
        rows.append([name_of(outcome), *figures, " ".join(found)])
        if (plan := data.get("likely_plan")) and plan["stock"]:
            amounts = (figure(plan[key]) for key in ("stock", "likely", "floor"))
            likely.append([name_of(outcome), f"{plan['wholesale']:.8g}", *amounts, ""])
    lines = _aligned(rows)
    if units:
        plans = [each for each in outcomes if isinstance(each, PeriodPlan)]
        promise = f"{wording.horizon_text(plans[0])}, " if plans else ""
        sure = "".join(f", for {promise}with {100 * p:g}% confidence" for p in levels if p)
        lines.append(
            wrap(
                f"Stock and mean profit are {' or '.join(sorted(units))}{sure}. The check is "
                "what the plan would have earned in the ledger's own periods near its price."
            )
        )
    lines += [wrap(text, f"{flag}: ") for flag, text in flags.items()]
    if likely[1:] and len(outcomes) > MOST_IN_FULL:
        lines += ["", *_aligned(likely), wrap(f"{FORECAST} A negative one is a possible loss.")]
    return "\n".join(lines)


def _aligned(rows: list[list[str]]) -> list[str]:
    widths = [max(map(_width, column)) for column in zip(*rows)]
    lines = []
    for row in rows:
        gaps = [" " * (width - _width(cell)) for cell, width in zip(row, widths)]
        cells = [g + c if 1 <= i <= 5 else c + g for i, (c, g) in enumerate(zip(row, gaps))]
        lines.append("  ".join(cells).rstrip())
    return lines


def _width(text: str) -> int:
    return sum(2 if unicodedata.east_asian_width(c) in "WF" else 1 for c in text)
