"""What Calamine leaves out, looked up in a workbook's XML."""

import io
import posixpath
import re
import zipfile
from html import unescape
from typing import NamedTuple

from .cells import SIGN, UNCALCULATED, Formatted, Row

ZIP = b"PK\x03\x04"
BUILT_IN_FORMATS = {"9": "%", "10": "%"}
CELL = r'<c (?=[^>]*?\br="([A-Z]+)(\d+)")'


class Markup:
    """The XML of one xlsx sheet; empty for xls and ods."""

    def __init__(self, data: bytes, title: str) -> None:
        self.xml = self.styles = self.book = ""
        if not data.startswith(ZIP):
            return
        archive = zipfile.ZipFile(io.BytesIO(data))

        def part(name: str) -> str:
            return _tidied(archive.read(name).decode()) if name in archive.namelist() else ""

        self.book, self.styles = part("xl/workbook.xml"), part("xl/styles.xml")
        links = {
            r["Id"]: r["Target"] for r in _tags("Relationship", part("xl/_rels/workbook.xml.rels"))
        }
        for sheet in _tags("sheet", self.book):
            if sheet["name"] == title:
                self.xml = _addressed(part(posixpath.join("xl", links[sheet["id"]]).lstrip("/")))

    def extent(self) -> tuple[int, int, int]:
        """The last row and the last column that hold a value, and how many cells do."""
        rows = columns = cells = 0
        for cell in re.finditer(CELL + r"[^>]*(?<!/)>(?!</c>)", self.xml):
            rows, cells = max(rows, int(cell[2])), cells + 1
            columns = max(columns, _place(cell[1], "1")[1] + 1)
        return rows, columns, cells

    def hidden(self) -> tuple[int, ...]:
        rows = re.findall(r'<row (?=[^>]*hidden="(?:1|true)")[^>]*?\br="(\d+)"', self.xml)
        return tuple(map(int, rows))

    def annotate(self, rows: list[Row]) -> None:
        """Mark percents and currencies, and put back errors and uncalculated formulas."""
        if signs := self._signs():
            styled = CELL + rf'[^>]*?\bs="({"|".join(signs)})"'
            for letters, digits, style in re.findall(styled, self.xml):
                row, column = _place(letters, digits)
                inside = row < len(rows) and column < len(rows[row])
                if inside and isinstance(value := rows[row][column], float):
                    rows[row][column] = Formatted(value, signs[style])
        error = CELL + r'[^>]*\bt="e"[^>]*(?<!/)>(?:(?!</c>).)*?<v>([^<]*)'
        errors = re.findall(error, self.xml, re.DOTALL) if 't="e"' in self.xml else []
        for letters, digits, text in [*self._uncalculated(), *errors]:
            row, column = _place(letters, digits)
            rows.extend([] for _ in range(row + 1 - len(rows)))
            rows[row].extend([""] * (column + 1 - len(rows[row])))
            rows[row][column] = text

    def _signs(self) -> dict[str, str]:
        """The percent or currency sign of each style that has one."""
        formats = _tags("numFmt", _inside("numFmts", self.styles))
        codes = BUILT_IN_FORMATS | {f["numFmtId"]: f["formatCode"] for f in formats}
        styles = _tags("xf", _inside("cellXfs", self.styles))
        signs = (_sign_of(codes.get(style.get("numFmtId", ""), "")) for style in styles)
        return {str(index): sign for index, sign in enumerate(signs) if sign}

    def _uncalculated(self) -> list[tuple[str, str, str]]:
        """Programs that write formulas without working them out store nothing, or a zero."""
        if not re.search("<f[ >/]", self.xml):
            return []
        formula = r"([^>]*)>\s*<f\b(?:[^>]*/>|[^<]*</f>)\s*(?:<v>([^<]*))?"
        formulas = re.findall(CELL + formula, self.xml)
        stale = "fullCalcOnLoad" in self.book and all(f[3] in ("", "0") for f in formulas)
        return [
            (letters, digits, UNCALCULATED)
            for letters, digits, attributes, value in formulas
            if (stale or not value) and 't="str"' not in attributes
        ]


class OdsSheet(NamedTuple):
    """``extent`` is as for :class:`Markup`. ``merged`` has the corners of each merged range."""

    extent: tuple[int, int, int]
    merged: list[tuple[tuple[int, int], tuple[int, int]]]


def ods_sheets(data: bytes) -> dict[str, OdsSheet]:
    """By title; none unless this is an ods file."""
    archive = zipfile.ZipFile(io.BytesIO(data)) if data.startswith(ZIP) else None
    if not archive or "content.xml" not in archive.namelist():
        return {}
    _, *tables = re.split(r"<table(?= )", _tidied(archive.read("content.xml").decode()))
    return {_tags("table", f"<table{xml[:1000]}")[0]["name"]: _ods_sheet(xml) for xml in tables}


def _ods_sheet(xml: str) -> OdsSheet:
    def count(name: str, attributes: str) -> int:
        return int(found[1]) if (found := re.search(rf'-{name}="(\d+)"', attributes)) else 1

    row = column = last_row = last_column = cells = 0
    merged = []
    for tag in re.finditer(r"<(table-row|[\w-]*table-cell)\b(?!-)([^>]*)>", xml):
        kind, attributes = tag.groups()
        if kind == "table-row":
            row, column = row + count("repeated", attributes), 0
            continue
        column += count("repeated", attributes)
        if "value-type" in attributes:
            last_row, last_column, cells = row, max(last_column, column), cells + 1
        if (down := count("rows-spanned", attributes)) > 1:
            across = count("columns-spanned", attributes)
            merged.append(((row - 1, column - 1), (row + down - 2, column + across - 2)))
    return OdsSheet((last_row, last_column, cells), merged)


def _sign_of(code: str) -> str | None:
    """Only a bare % scales a number, and a text is a currency only if that is all of it."""
    literal = r'"([^"]*)"|\[\$([^\]-]*)[^\]]*\]|((?:\\.)+)|\[.*?\]|[_*].'
    bare = re.sub(literal, " ", code.lower())
    texts = ["".join(groups).replace("\\", "") for groups in re.findall(literal, code.lower())]
    texts += re.split(r"[\s\d#?.,;()+-]+", bare)
    money = (text.strip(" .-") for text in texts if re.fullmatch(SIGN, text.strip(" .-")))
    return "%" if "%" in bare else next(money, None)


def _tidied(xml: str) -> str:
    """The same XML, with no prefix on a tag and with double quotes."""
    if re.search(r"<\w+:", xml[:200]):
        xml = re.sub(r"(</?)\w+:", r"\1", xml)
    if "='" not in xml:
        return xml
    attribute = re.compile(r"""=(?:"([^"]*)"|'([^']*)')""")

    def requoted(value: re.Match[str]) -> str:
        return '="{}"'.format((value[1] or value[2] or "").replace('"', "&quot;"))

    return re.sub(r"<[^>]*='[^>]*>", lambda tag: attribute.sub(requoted, tag[0]), xml)


def _addressed(xml: str) -> str:
    """A row or a cell may leave out its address, and then follows the one before."""
    if not re.search(r'<(?:row|c)\b(?![^>]*\br=")', xml):
        return xml
    row = column = 0

    def address(tag: re.Match[str]) -> str:
        nonlocal row, column
        given = re.search(r'\br="([A-Z]*)(\d+)"', tag[2])
        if tag[1] == "row":
            row, column = int(given[2]) if given else row + 1, 0
        else:
            column = _place(*given.groups())[1] + 1 if given else column + 1
        return tag[0] if given else f'<{tag[1]} r="{letters_of(column)}{row}"{tag[2]}>'

    return re.sub(r"<(row|c)\b([^>]*)>", address, xml)


def _inside(name: str, xml: str) -> str:
    return xml.partition(f"<{name}")[2].rpartition(f"</{name}")[0]


def _tags(name: str, xml: str) -> list[dict[str, str]]:
    """The attributes of each such tag, without their namespaces."""
    tags = re.findall(rf'<{name}\s((?:[^>"]|"[^"]*")*)>', xml)
    return [{k: unescape(v) for k, v in re.findall(r'(\w+)="([^"]*)"', tag)} for tag in tags]


def _place(letters: str, digits: str) -> tuple[int, int]:
    """Row and column, counted from 0."""
    column = 0
    for letter in letters:
        column = 26 * column + ord(letter) - ord("A") + 1
    return int(digits) - 1, column - 1


def letters_of(column: int) -> str:
    """Columns count from 1."""
    return letters_of((column - 1) // 26) + chr(ord("A") + (column - 1) % 26) if column else ""
