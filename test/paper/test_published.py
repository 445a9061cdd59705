import re
from pathlib import Path

import pytest

from swarmsplit.paper import published
from swarmsplit.tasks.vote.world_file import load_world

PAPER = Path(__file__).parents[3] / "shared" / "paper.tex"


def test_the_worlds_are_the_shipped_ones():
    assert {name: load_world(name) for name in published.TABLE_I} == published.WORLDS


@pytest.mark.skipif(not PAPER.exists(), reason="needs the paper's source")
def test_the_tables_are_copied_without_a_slip():
    tables = re.findall(r"\\begin\{table\}(.*?)\\end\{table\}", PAPER.read_text("utf-8"), re.S)
    first, second = ([float(n) for n in re.findall(r"0\.\d{4}", table)] for table in tables)
    ours = list(published.TABLE_I.values())
    assert first == ours[:2] + ours[5:] + ours[2:5]  # the patterns stand in the row of 0.52
    assert second == [
        number
        for curve, rmse in published.TABLE_II.values()
        for number in (curve.alpha, curve.beta, curve.k, rmse)
    ]
