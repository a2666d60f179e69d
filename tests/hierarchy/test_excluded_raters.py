"""Ratings that are set after the study was read, by experts who were then left out."""

import pandas as pd
import pytest
from pytest import approx

import bwmtree

JUDGMENTS = pd.DataFrame(
    [
        (name, sector, *row)
        for name, sector, a in (("Ana", "Town", 2), ("Ben", "Town", 3), ("Eve", "Port", 4))
        for row in (("Cost", 1, a), ("Risk", a, 1))
    ],
    columns=["expert", "sector", "criterion", "best_to_others", "others_to_worst"],
)


def ratings(eve="Eve", hers=(1, 9)):
    given = {"Ana": (6, 5), "Ben": (7, 4), eve: hers}
    rows = [(e, a, v, v) for e, own in given.items() for a, v in zip("XY", own, strict=True)]
    return pd.DataFrame(rows, columns=["expert", "alternative", "Cost", "Risk"])


def scores(study):
    found = study.solve(normalisation="none").alternatives
    return dict(zip(found.alternative, found.score, strict=True))


@pytest.mark.parametrize("choice", [{"exclude": "Eve"}, {"where": {"sector": "Town"}}])
@pytest.mark.parametrize("table", [ratings(), ratings(" eve"), ratings(hers=("no idea", 9))])
def test_they_do_not_count_and_are_not_named(choice, table):
    study = bwmtree.read(JUDGMENTS, **choice)
    before = set(study.solve().notices)
    study.set_alternatives(table, {"Cost": "max", "Risk": "max"})
    assert scores(study) == approx({"X": 6.5, "Y": 4.5})
    (new,) = set(study.solve().notices) - before
    assert "ratings of 1 expert are left out" in new.message and "eve" not in str(new).lower()


def test_they_count_once_the_expert_is_added_again():
    study = bwmtree.read(JUDGMENTS, exclude="Eve")
    study.add(study.goal, bwmtree.PCS([1, 4], [4, 1], ["Cost", "Risk"]), "Eve")
    study.set_alternatives(ratings(), {"Cost": "max", "Risk": "max"})
    assert scores(study) == approx({"X": 14 / 3, "Y": 6})


def test_ratings_by_them_alone_are_refused():
    with pytest.raises(bwmtree.InputError, match="all who rated the alternatives are left out"):
        bwmtree.read(JUDGMENTS, exclude="Eve").set_alternatives(ratings().tail(2))
