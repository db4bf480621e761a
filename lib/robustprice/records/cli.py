"""The command line: ``robustprice FILE --cost C``."""

import argparse
import io
import json
import os
import shlex
import subprocess
import sys
from collections.abc import Sequence
from dataclasses import fields
from typing import Any, NoReturn

import numpy as np

from .advice import Advice, Settings, advise, changed_options, suggest
from .ledger import read_ledgers
from .report import as_dict, as_text, printable

EXIT_CODES = {"plan": 0, "inconsistent": 1, "unusable": 2}
MOST_MENU = 100_000


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise ValueError(f"{message}. See robustprice --help.")


def _menu(text: str) -> tuple[float, ...]:
    try:
        low, high, count = text.split(":")
        if 0 <= float(low) <= float(high) < np.inf and 1 <= int(count) <= MOST_MENU:
            return tuple(np.linspace(float(low), float(high), int(count)).tolist())
    except ValueError:
        pass
    raise argparse.ArgumentTypeError(
        f"{text!r} is not LOW:HIGH:COUNT, like 2.5:17:50, "
        f"with LOW <= HIGH and 1 to {MOST_MENU:,} prices"
    )


def parser() -> argparse.ArgumentParser:
    made = _Parser(
        prog="robustprice",
        allow_abbrev=False,
        description="The wholesale price and stock that guarantee the most profit.",
        epilog="Exit status: 0 for a plan, 1 for an inconsistent history, 2 for unusable input.",
    )
    add = made.add_argument
    add("file", metavar="FILE", help="CSV, TSV or xlsx: wholesale, retail, and demand or units")
    add("--cost", type=float, required=True, metavar="C", help="cost of each unit stocked")
    for name, meaning in {
        "alpha": "shape of demand, from 0 (assumes least) to 1",
        "delta": "how far the retailer may have misjudged a past wholesale price",
        "eta": "how far a past retail price may be from a best price",
        "epsilon0": "like --delta, for the new offer",
        "eta0": "like --eta, for the new offer",
        "demand-error": "relative error in demand; 0.1 is 10%%",
    }.items():
        add(f"--{name}", type=float, default=0.0, metavar="X", help=f"{meaning} (default 0)")
    add("--confidence", type=float, metavar="P", help="bound demand from the counts, e.g. at 0.95")
    add("--pool", type=int, metavar="N", help="average the rows into N price levels")
    add("--menu", type=_menu, metavar="LOW:HIGH:COUNT", help="choose among evenly spaced prices")
    add("--tick", type=float, default=0.01, help="price step without a menu (default 0.01)")
    add("--plot", metavar="FILE", help="save a picture as .png, .svg or .pdf")
    add("--json", action="store_true", help="print JSON")
    add("--decimal", choices=["point", "comma"], help="decimal mark, if the file leaves it open")
    add("--encoding", help="text encoding, such as cp1250, if names look wrong")
    add("--sheet", help="workbook sheet, if several hold ledgers")
    return made


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command and return its exit status."""
    words = list(sys.argv[1:] if argv is None else argv)
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # old consoles lack Greek letters
    try:
        return _run(parser().parse_args(words), words)
    except ValueError as error:
        if "--json" in words:
            print(json.dumps({"status": "unusable", "error": str(error)}, indent=2))
        print(f"robustprice: {printable(str(error))}", file=sys.stderr)
        return 2


def _run(args: argparse.Namespace, words: list[str]) -> int:
    settings = Settings(**{field.name: getattr(args, field.name) for field in fields(Settings)})
    decimal = {"point": ".", "comma": ","}.get(args.decimal)
    ledgers = read_ledgers(args.file, decimal, args.encoding, args.sheet)
    advices = [advise(ledger, settings) for ledger in ledgers]
    if len(advices) == 1 and advices[0].error:
        raise ValueError(advices[0].error)
    status = max((advice.status for advice in advices), key=EXIT_CODES.__getitem__)
    result: dict[str, Any] = {"status": status, "products": [*map(as_dict, advices)]}
    if len(advices) == 1:
        result = result["products"][0]
    text = [as_text(advice) for advice in advices]
    if any(advice.diagnosis for advice in advices):
        better = suggest([ledger for ledger, a in zip(ledgers, advices) if not a.error], settings)
        options = result["suggested_options"] = changed_options(settings, better) if better else []
        join = subprocess.list2cmdline if os.name == "nt" else shlex.join
        command = printable(join(["robustprice", *words, *options]))
        hopeless = "No tolerance gives a plan. Check the rows in conflict."
        text.append(f"With a margin, this gives a plan:\n  {command}" if better else hopeless)
    failure = _plot(args.plot, advices) if args.plot else None
    if failure:
        result["plot_error"] = failure
    print(json.dumps(result, indent=2, allow_nan=False) if args.json else "\n\n".join(text))
    if failure:
        print(f"robustprice: {printable(failure)}", file=sys.stderr)
    return 2 if failure else EXIT_CODES[status]


def _plot(path: str, advices: list[Advice]) -> str | None:
    """Save the picture, or say why not. The report is printed either way."""
    if not path.lower().endswith((".png", ".svg", ".pdf")):
        return f"--plot cannot write {path!r}. End the name with .png, .svg or .pdf."
    try:
        from ..plots.advice import save_advice

        save_advice(path, advices)
    except ImportError:
        return "--plot needs Matplotlib. Install the 'plots' extra: pip install '.[plots]'."
    except OSError as error:
        return f"--plot cannot write {path!r}: {error.strerror}. Choose another path."
    except ValueError as error:
        return str(error)
    return None
