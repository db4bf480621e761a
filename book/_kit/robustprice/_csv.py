"""CSV in which text stays text, whatever spreadsheet opens it."""

import re
from collections.abc import Iterable


def csv_text(rows: Iterable[Iterable[object]], semicolons: bool = False) -> str:
    """With ``semicolons`` they part the cells, and numbers have a decimal comma."""
    delimiter, other = ";," if semicolons else ",;"

    def written(cell: object) -> str:
        if not isinstance(cell, str):
            return '""' if cell is None else str(cell).replace(".", "," if semicolons else ".")
        # A spreadsheet that splits at the other mark would start a cell in mid-text.
        inert = re.sub(rf'(^|[{other}\t\r\n])(?=[\s"]*[=+@-])', r"\1'", cell)
        return '"{}"'.format(inert.replace('"', '""'))

    return "".join(delimiter.join(map(written, row)) + "\r\n" for row in rows)
