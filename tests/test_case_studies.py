import copy

import pytest
from pytest import approx

from bwmtree import Analysis
from case_studies.buildings import __main__ as buildings
from case_studies.paper_examples import __main__ as examples


def test_ratandhara_kumar_buildings(capsys):
    assert buildings.compare(buildings.PUBLISHED) == 0
    assert "0 of 101 figures differ by over 0.0001" in capsys.readouterr().out


def test_ratandhara_kumar_examples_and_the_earlier_framework(capsys):
    assert examples.compare(examples.PUBLISHED) == 0
    assert capsys.readouterr().out.count("inverted") == 16  # in the paper's four tables


@pytest.mark.parametrize(("key", "wrong"), [("local", 0.4836), ("rank", 2)])
def test_a_different_figure_fails_the_comparison(key, wrong):
    published = copy.deepcopy(buildings.PUBLISHED)
    published["barriers"]["c11"][key] = wrong
    assert buildings.compare(published) == 1


def test_what_the_buildings_judgments_settle():
    result = buildings.study().solve()
    settled = Analysis(result).pairs.set_index(["above", "below"]).settled
    assert (len(settled), (~settled).sum(), settled["c15", "c23"]) == (351, 12, False)
    ranking = result.ranking.set_index("criterion")
    for above, below in (("c53", "c22"), ("c32", "c52")):
        assert settled[above, below] and ranking.lower[above] < ranking.upper[below]
    assert (ranking.lower["c11"], ranking.upper["c11"]) == approx((0.1929, 0.2047), abs=1e-4)
