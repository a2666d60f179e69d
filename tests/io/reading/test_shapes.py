"""Whatever its shape, a panel is read rightly or refused, and never misread."""

import random

import pandas as pd
import pytest

import bwmtree
from tests.io.reading.shapes import SHAPES, random_panel, shaped
from tests.samples import save


def as_read(path, **options):
    """By group, every expert's judgments, whatever the goal and the experts are called."""
    study = bwmtree.read(path, **options)
    return {
        "Goal" if node == study.goal else node: sorted(
            sorted(zip(pcs.criteria, pcs.best_to_others, pcs.others_to_worst, strict=True))
            for pcs in answers.values()
        )
        for node, answers in study.graph.nodes(data="judgments")
        if answers
    }


def as_written(panel):
    return {
        parent: sorted(
            sorted(zip(criteria, *panel.answers[expert, parent], strict=True))
            for expert in panel.experts
        )
        for parent, criteria in panel.groups.items()
    }


def written(shape, seed, folder):
    rng = random.Random(f"{shape} {seed}")
    panel = random_panel(rng)
    sheets, (columns, *blocks), is_told = shaped(panel, shape, rng)
    path = save(folder / f"{shape}-{seed}.xlsx", **sheets)
    return path, pd.DataFrame(blocks, columns=columns), is_told, as_written(panel)


@pytest.mark.parametrize("shape", SHAPES)
def test_read_rightly_or_refused_and_always_rightly_through_its_map(shape, tmp_path):
    told = unaided = drafted = 0
    for seed in range(20):
        path, its_map, is_told, expected = written(shape, seed, tmp_path)
        assert as_read(path, map=its_map) == expected, seed
        told += is_told
        try:
            found = as_read(path)
        except bwmtree.InputError as error:
            assert error.questions, seed
        else:
            assert is_told and found == expected, seed
            unaided += 1
        try:
            drafted += as_read(path, map=bwmtree.draft_map(path)) == expected
        except bwmtree.InputError:
            continue
    assert unaided >= 0.75 * told
    assert drafted >= 16
