import json
import pickle
from fractions import Fraction

import pandas as pd
import pytest

import flowtime


def test_the_flow_on_an_arc_is_a_function_of_time(graph):
    flow = flowtime.solve(graph).flow("gate", "shop")
    assert flow.pieces == ((3, Fraction(13, 2), 2),)
    assert [flow(time) for time in (-1, 2.9, 3, "6.4", 6.5)] == [0, 0, 2, 2, 0]


def test_curves_interpolate_exactly(graph):
    solution = flowtime.solve(graph)
    assert [solution.arrival_curve()(time) for time in (-1, 5, "16/3", 99)] == [0, 0, Fraction(2, 3), 7]
    assert solution.departure_curve("depot").points == ((0, 0), (Fraction(7, 2), 7))


def test_each_sink_has_its_own_curve(flood, plan):
    sinks = {node: -supply for node, supply in flood.supplies.items() if supply < 0}
    assert {sink: plan.arrival_curve(sink)(plan.horizon) for sink in sinks} == sinks


def test_tables_add_up_to_the_cost(flood, plan):
    assert plan.routes(exact=True)["cost"].sum() == plan.cost == 12750
    flows = plan.flows(exact=True).join(flood.arcs(exact=True)["cost"], on="arc")
    assert (flows["amount"] * flows["cost"]).sum() == plan.cost
    assert plan.routes()["amount"].dtype == float


def test_the_routes_are_those_of_the_file(plan, tmp_path):
    plan.write_routes(tmp_path / "routes.csv")
    saved, routes = pd.read_csv(tmp_path / "routes.csv"), plan.routes()
    assert list(saved.columns[: len(routes.columns)]) == list(routes.columns)
    assert list(saved["nodes"]) == [" > ".join(nodes) for nodes in routes["nodes"]]


def test_the_bottleneck_is_full_throughout_its_window(plan):
    [(arc, window)] = plan.bottleneck.arcs.items()
    assert (arc.tail, arc.head) == ("Stone Bridge West", "Stone Bridge East")
    assert plan.flow(arc).pieces == (window,)
    assert plan.bottleneck.amount == window.amount == 500
    assert str(plan.bottleneck) in str(plan)


def test_a_map_marks_the_bottleneck_and_needs_coordinates(plan, graph, tmp_path):
    plan.write_geojson(tmp_path / "map.geojson")
    features = json.loads((tmp_path / "map.geojson").read_text("utf-8"))["features"]
    assert [feature["properties"]["arc"] for feature in features if feature["properties"]["bottleneck"]] == [32]
    with pytest.raises(flowtime.InputError, match="needs coordinates"):
        flowtime.solve(graph).write_geojson(tmp_path / "none.geojson")


def test_a_report_has_the_exact_figures_under_its_title(plan, graph, tmp_path):
    page = tmp_path / "plan.html"
    plan.write_report(page)
    assert "<title>flood: Everything arrives by time 142, at a cost of 12,750</title>" in page.read_text("utf-8")
    flowtime.solve(graph, time_unit="min").write_report(str(page), title="<b>Shop")
    assert "<title>&lt;b&gt;Shop: Everything arrives within 8 min 30 s, at a cost of 7<" in page.read_text("utf-8")
    flowtime.solve(graph).write_report(page)
    assert "<title>Everything arrives by time 8.5, at a cost of 7</title>" in page.read_text("utf-8")


def test_a_file_that_cannot_be_written_is_an_os_error(plan, tmp_path):
    with pytest.raises(OSError, match="cannot write"):
        plan.to_json(tmp_path / "missing/solution.json")


def test_a_plot_shows_both_curves_up_to_the_horizon(graph):
    axes = flowtime.solve(graph, time_unit="min").plot()
    assert axes.get_xlabel() == "time (min)"
    assert {line.get_label(): tuple(line.get_xydata()[-1]) for line in axes.lines} == {
        "departed": (8.5, 7),
        "arrived": (8.5, 7),
    }


def test_a_notebook_shows_names_as_text():
    name = "</td><script>x"
    solution = flowtime.solve([(name, "b", 2, 5, 1)], supplies={name: 7, "b": -7})
    for page in (solution._repr_html_(), flowtime.explain(solution.network)._repr_html_()):
        assert "<script>" not in page
        assert "&lt;/td&gt;&lt;script&gt;x" in page
    assert "17/2" in solution._repr_html_()
    assert repr(solution) == "<Solution cost=7, horizon=17/2, lower_bound=17/2, is_optimal=True>"


def test_json_reads_back_from_text_and_from_a_file(flood, plan, tmp_path):
    plan.to_json(tmp_path / "solution.json")
    for file in (plan.to_json(), tmp_path / "solution.json", str(tmp_path / "solution.json")):
        assert flowtime.load(flood, file).to_json() == plan.to_json()


@pytest.mark.parametrize("check", [flowtime.verify, flowtime.load])
def test_a_false_claim_is_rejected_and_a_broken_file_refused(flood, plan, check):
    with pytest.raises(flowtime.RejectedError, match="12750"):
        check(flood, json.dumps(json.loads(plan.to_json()) | {"cost": "1"}))
    with pytest.raises(flowtime.InputError, match="cut short"):
        check(flood, plan.to_json()[:100])


def test_verify_can_ask_for_more(graph):
    with pytest.raises(flowtime.RejectedError):
        flowtime.verify(graph, flowtime.solve(graph), integral=True)
    whole = flowtime.solve(graph, integral=True, no_wait=True)
    flowtime.verify(graph, whole, integral=True, no_wait=True)
    assert (whole.horizon, whole.is_optimal) == (9, True)


def test_settings_reach_the_solver(flood):
    assert flowtime.solve(flood, ignore_costs=True, method="submodular", threads=1).horizon == Fraction(161, 3)
    rough = flowtime.solve(flood, gap=0.5, time_limit=600)
    assert rough.lower_bound <= 142 <= rough.horizon <= rough.lower_bound * Fraction(3, 2)


@pytest.mark.parametrize("setting", [{"gap": -1}, {"time_limit": "soon"}, {"threads": -1}, {"method": "magic"}])
def test_a_faulty_setting_is_named(flood, setting):
    with pytest.raises(flowtime.InputError, match=next(iter(setting))):
        flowtime.solve(flood, **setting)


def test_an_explanation_shows_the_steps(graph):
    explanation = pickle.loads(pickle.dumps(flowtime.explain(graph)))
    assert explanation.pairs().to_dict("records") == [
        {"source": "depot", "sink": "shop", "cost": 1, "amount": 7, "active": True}
    ]
    assert explanation.dual["depot"] - explanation.dual["shop"] == 1
    assert {(arc.tail, arc.head) for arc in explanation.admissible} == {("depot", "gate"), ("gate", "shop")}


def refusal(kind, network):
    """The exception as a client gets it from a worker."""
    with pytest.raises(kind) as caught:
        flowtime.solve(network)
    return pickle.loads(pickle.dumps(caught.value))


def test_infeasible_supplies_carry_their_nodes_and_a_proof():
    network = flowtime.Network([((1, 1), 2, 1, 1), (3, 2, 1, 1)], supplies={(1, 1): 5, 3: -5})
    error = refusal(flowtime.InfeasibleError, network)
    assert error.nodes == {(1, 1), 2}
    flowtime.verify(network, error.proof)
    with pytest.raises(flowtime.InfeasibleError):
        flowtime.load(network, error.proof)


def test_a_negative_cycle_carries_its_nodes_in_order(graph):
    graph.add_edge("shop", "depot", transit=1, weight=-2)
    error = refusal(flowtime.NegativeCycleError, graph)
    assert "depot gate shop" in " ".join(error.nodes * 2)
    assert [arc.head for arc in error.arcs] == error.nodes[1:] + error.nodes[:1]
    flowtime.verify(graph, error.proof)


def test_a_route_without_a_limit_has_no_least_horizon(graph):
    error = refusal(flowtime.UnattainableError, flowtime.Network(graph, capacity=None))
    assert (error.infimum, [arc.head for arc in error.arcs]) == (5, ["gate", "shop"])
    assert str(error).startswith("no horizon is least")
