import csv
import io
import json
import re
from base64 import b64decode

import numpy as np
import pytest

from robustprice import plots, study
from robustprice.plots.explorer import FRAMES_FLAG

ODD = plots.table(
    ["α = 1 & 50%", "score"], [["=1+1", -0.12345], ["[a_b] \\x{<", np.nan]], name='"><i>'
)


def test_csv_keeps_digits_and_text_stays_text(tmp_path):
    ODD.save(tmp_path / "odd.CSV")
    rows = list(csv.reader(io.StringIO((tmp_path / "odd.CSV").read_text("utf-8-sig"))))
    assert rows == [["α = 1 & 50%", "score"], ["'=1+1", "-0.12345"], ["[a_b] \\x{<", ""]]
    with pytest.raises(ValueError, match=r"\.csv or \.tex"):
        ODD.save(tmp_path / "odd.xlsx")


def test_latex_has_booktabs_rules_and_no_live_marks():
    assert ODD.to_latex().splitlines() == [
        r"\begin{tabular}{lr}",
        r"\toprule",
        r"$\alpha$ = 1 \& 50\% & score \\",
        r"\midrule",
        r"=1+1 & $-$0.123 \\",
        r"{[}a\_b] \textbackslash{}x\{$<$ & -- \\",
        r"\bottomrule",
        r"\end{tabular}",
    ]


def test_the_links_hold_the_files():
    files = [b64decode(each) for each in re.findall(r'base64,(.*?)"', ODD.markup)]
    assert files == [ODD.to_csv().encode("utf-8-sig"), ODD.to_latex().encode()]
    assert "<i>" not in ODD.markup


def test_a_study_s_table_goes_in_as_it_is():
    costs = study.cost_table()
    header, *rows = csv.reader(io.StringIO(plots.table(costs).to_csv()))
    assert [float(row[header.index("di")]) for row in rows] == costs.di.tolist()


def test_shades_colour_the_last_cells_by_their_sign():
    cells = re.findall(
        "<td(.*?)>", plots.table("abcd", [range(4)], shade=[[9, np.nan, -0.2]]).markup
    )
    assert [re.findall(r"[\d.]+", cell) for cell in cells] == [
        [],
        ["0", "114", "178", "0.45"],
        [],
        ["213", "94", "0", "0.09"],
    ]


def test_a_table_s_sliders_are_live_and_stored(monkeypatch):
    def times(factor):
        return plots.table(["product"], [[7 * factor]])

    monkeypatch.delenv(FRAMES_FLAG, raising=False)
    slider, shown = plots.table_explorer(times, factor=[2, 3]).children
    slider.value = 3
    monkeypatch.setenv(FRAMES_FLAG, "1")
    page = plots.table_explorer(times, factor=[2, 3]).markup
    data = json.loads(re.search(r'json">(.*?)</script>', page)[1])
    stored = "".join(data["elements"][at] for at in data["pictures"][1])
    assert "<td>21</td>" in stored and stored in shown.value
