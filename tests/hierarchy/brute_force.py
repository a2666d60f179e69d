"""Small random DAGs, and their global weights at every corner of the optimal sets."""

from itertools import product

import numpy as np

from bwmtree import PCS, Hierarchy
from tests.oracles import ends, nonlinear, random_steps

SHAPES = [
    {"G": ["A", "B", "c"], "A": ["c", "d", "e", "f"], "B": ["e", "f", "g"]},
    {"G": ["A", "B", "c", "d"], "A": ["B", "d", "e"], "B": ["c", "e", "f"]},
    {"G": ["A", "B", "c", "h"], "A": ["d", "e", "i"], "B": ["f", "g", "j"]},
]


def box(x, y):
    """The optimal ratios to the worst, straight from the model's constraints at its optimum."""
    epsilon, lower, upper = nonlinear(x, y)
    b, w = ends(x, y)
    t = upper[b] / upper[w]
    lo = [max(y_i - epsilon, t / (x_i + epsilon)) for x_i, y_i in zip(x, y, strict=True)]
    hi = [min(y_i + epsilon, t / max(x_i - epsilon, 1e-99)) for x_i, y_i in zip(x, y, strict=True)]
    for i in range(len(x)):
        for end, ratio in ((b, t), (w, 1)):
            if (x[i], y[i]) == (x[end], y[end]):
                lo[i] = hi[i] = ratio
    assert np.allclose(corners(lo, hi).min(axis=0), lower, atol=1e-6)
    return np.array([lo, hi])


def corners(lo, hi):
    ratios = np.unique(list(product(*zip(lo, hi, strict=True))), axis=0)
    return ratios / ratios.sum(axis=1, keepdims=True)


def random_study(seed):
    """A hierarchy, the options to solve it with, and each node's weight at every corner."""
    rng = np.random.default_rng(seed)
    shape = SHAPES[seed % 3]
    aggregate = [None, "geometric", "arithmetic", "judgments"][seed % 4]
    shares = np.array([0.3, 0.7] if aggregate else [1.0])
    study, local = Hierarchy("G"), {}
    for parent, children in shape.items():
        answers = [random_steps(rng, len(children), tidy=seed % 2)]
        while len(answers) < len(shares):
            other = random_steps(rng, len(children), tidy=True)
            if aggregate != "judgments" or ends(*other) == ends(*answers[0]):
                answers.append(other)
        for k, (x, y) in enumerate(answers):
            order = rng.permutation(len(children)) if k else range(len(children))
            study.add(parent, PCS(*([v[i] for i in order] for v in (x, y, children))), f"E{k}")
        if aggregate == "judgments":
            x, y = np.prod(np.array(answers) ** shares[:, None, None], axis=0)
            local[parent] = corners(*box(x, y))
        elif aggregate == "arithmetic":
            first, second = (corners(*box(*answer)) for answer in answers)
            local[parent] = np.array([0.3 * a + 0.7 * b for a in first for b in second])
        else:
            boxes = np.array([box(*answer) for answer in answers])
            local[parent] = corners(*np.prod(boxes ** shares[:, None, None], axis=0))
    picks = np.indices([len(options) for options in local.values()]).reshape(len(shape), -1)
    weights = global_weights(
        shape, {p: local[p][pick].T for p, pick in zip(shape, picks, strict=True)}
    )
    options = {
        "aggregate": aggregate,
        "expert_weights": {f"E{k}": 10 * s for k, s in enumerate(shares)},
    }
    return study, options, weights


def global_weights(shape, local):
    """By walking every path."""
    weights = {}

    def walk(node, weight):
        weights[node] = weights.get(node, 0) + weight
        for child, share in zip(shape.get(node, []), local.get(node, []), strict=True):
            walk(child, weight * share)

    walk("G", 1.0)
    return weights
