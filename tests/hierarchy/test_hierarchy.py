import networkx as nx
import pytest
from pytest import approx

from bwmtree import PCS, Hierarchy, InputError
from tests.hierarchy.brute_force import random_study


def pair(first, second, ratio=3):
    return PCS([1, ratio], [ratio, 1], [first, second])


def by_name(result, column="weight"):
    return result.ranking.set_index("criterion")[column].to_dict()


@pytest.mark.parametrize("seed", range(12))
def test_global_intervals_equal_brute_force(seed):
    study, options, corners = random_study(seed)
    for row in study.solve(**options).weights.to_dict("records"):
        weights = corners[row["criterion"]]
        expected = (weights.min(), weights.max())
        assert (row["global_lower"], row["global_upper"]) == approx(expected, abs=1e-6)
        assert row["global_lower"] <= row["global"] <= row["global_upper"]


def test_uneven_depth_given_weights_and_tied_ranks():
    study = Hierarchy("G")
    study.add_weights("A", {"a1": 4, "a2": 1, "a3": 1, "a4": 0})
    study.add("G", pair("A", "B", 1.5))
    result = study.solve()
    assert by_name(result) == approx({"a1": 0.4, "B": 0.4, "a2": 0.1, "a3": 0.1, "a4": 0})
    assert result.ranking["rank"].tolist() == [1, 1, 3, 3, 5]
    assert [notice.code for notice in result.notices] == ["weights_rescaled"]
    assert result.groups["parent"].tolist() == ["G"]


def test_groups_of_different_sizes_solve_as_they_do_alone():
    systems = {
        "G": PCS([1, 3, 8], [6, 5, 1], ["A", "B", "c"]),
        "A": PCS([2, 1, 4, 4, 7, 3], [5, 7, 3, 1, 1, 4]),
        "B": PCS([1, *[3] * 28, 9], [9, *[4] * 28, 1], [f"b{i}" for i in range(30)]),
    }
    study = Hierarchy("G")
    for node, pcs in systems.items():
        study.add(node, pcs)
    for model in ("nonlinear", "linear", "multiplicative"):
        result = study.solve(model)
        for node, pcs in systems.items():
            alone, rows = pcs.solve(model), result.weights.query("parent == @node")
            group = result.groups.set_index("parent").loc[node]
            assert rows["local"].tolist() == approx(alone.weights.tolist())
            assert rows["local_upper"].tolist() == approx(alone.upper.tolist())
            assert group.epsilon == approx(alone.epsilon)
            assert group.consistency_ratio == approx(alone.consistency_ratio)


@pytest.mark.parametrize(
    ("setting", "expected"),
    [
        ("shared", {"a": 0.5625, "Other": 0.25, "b": 0.1875}),
        ("separate", {"a": 0.5625, "Other (A)": 0.1875, "b": 0.1875, "Other (B)": 0.0625}),
    ],
)
def test_repeated_names(setting, expected):
    study = Hierarchy("G", repeated_names=setting)
    for node, pcs in (("G", pair("A", "B")), ("A", pair("a", "Other")), ("B", pair("b", "Other"))):
        study.add(node, pcs)
    result = study.solve()
    assert by_name(result) == approx(expected)
    assert [n.code for n in result.notices] == ["shared_criterion"] * (setting == "shared")
    assert set(expected) <= set(study.graph)


def test_forty_stacked_diamonds():
    study = Hierarchy("n0")
    for i in range(40):
        study.add(f"n{i}", PCS([1, 2, 3, 8], [8, 3, 4, 1], [f"{side}{i}" for side in "abcd"]))
        for side in "abcd":
            study.add_weights(f"{side}{i}", {f"n{i + 1}": 1})
    (leaf,) = study.solve().ranking.itertuples()
    assert (leaf.weight, leaf.lower, leaf.upper) == approx((1, 1, 1))


def test_depth_meets_no_recursion_limit():
    study = Hierarchy("n0")
    for i in range(3000):
        study.add_weights(f"n{i}", {f"n{i + 1}": 0.999, f"leaf{i}": 0.001})
    assert by_name(study.solve())["n3000"] == approx(0.999**3000)


@pytest.mark.parametrize(
    ("groups", "cause"),
    [
        ({}, "the goal 'Goal' has no criteria"),
        ({"Gaol": ("A", "B")}, "Did you mean 'Gaol'"),
        ({"Goal": ("Cost", "B"), "Cots": ("x", "y")}, "'Cots'.*second goal.*Did you mean 'Cost'"),
        ({"Goal": ("A", "B"), "A": ("C", "x"), "C": ("A", "y")}, "'A' > 'C' > 'A' is a cycle"),
        ({"Goal": ("A", "B"), "A": ("Goal", "x")}, "'Goal' > 'A' > 'Goal' is a cycle"),
        ({"Goal": ("A", "B"), "C": ("D", "x"), "D": ("C", "y")}, "'C' > 'D' > 'C' is a cycle"),
        ({"Goal": ("Goal", "B")}, "under itself"),
    ],
)
def test_a_broken_shape_is_named(groups, cause):
    study = Hierarchy("Goal")
    with pytest.raises(InputError, match=cause):
        for node, children in groups.items():
            study.add(node, pair(*children))
        study.solve()


@pytest.mark.parametrize(
    ("pcs", "expert", "cause"),
    [
        (pair("Cost", "Risk"), "E1", "already judged by 'E1'"),
        (pair("Cost", "Risk"), None, "with and without"),
        (pair("Cost", "Rsik"), "E2", "lacks 'Risk' and adds 'Rsik'"),
        ({"Cost": 1}, "E2", "use add_weights"),
    ],
)
def test_a_refused_answer_leaves_the_study_as_it_was(pcs, expert, cause):
    study = Hierarchy("G")
    study.add("G", pair("Cost", "Risk"), "E1")
    with pytest.raises(InputError, match=cause):
        study.add("G", pcs, expert)
    assert by_name(study.solve()) == approx({"Cost": 0.75, "Risk": 0.25})


@pytest.mark.parametrize("weights", [{"a": -1, "b": 2}, {"a": 0}, {"a": "x"}, {}, [0.5, 0.5]])
def test_bad_given_weights(weights):
    with pytest.raises(InputError, match="'G'"):
        Hierarchy("G").add_weights("G", weights)


def test_the_graph_and_the_result_are_read_only():
    study = Hierarchy("G")
    study.add("G", pair("A", "B"), "E1")
    study.add_labels({"A": "<First>"})
    graph, result = study.graph, study.solve()
    assert graph.nodes["G"]["judgments"] == {"E1": pair("A", "B")}
    assert (list(graph.edges), graph.nodes["A"]["label"]) == ([("G", "A"), ("G", "B")], "<First>")
    with pytest.raises(nx.NetworkXError):
        graph.add_edge("A", "C")
    study.add("G", pair("B", "A"), "E2")
    ranking = result.ranking
    ranking.loc[0, "weight"] = 5
    assert by_name(result) == approx({"A": 0.75, "B": 0.25})
    assert result.groups["expert"].tolist() == [None, "E1"]
    assert "0.75" in repr(result) and "&lt;First&gt;" in result._repr_html_()
