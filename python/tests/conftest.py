import random
from pathlib import Path

import matplotlib
import networkx as nx
import pytest

import flowtime

matplotlib.use("agg")


@pytest.fixture(scope="session")
def root():
    return Path(__file__).parents[2]


@pytest.fixture(scope="session")
def flood(root):
    return flowtime.read(root / "examples/flood")


@pytest.fixture(scope="session")
def plan(flood):
    return flowtime.solve(flood)


@pytest.fixture
def graph():
    """Seven units: at cost 7 by 17/2 through the gate, or at cost 28 by 16/9 directly."""
    graph = nx.DiGraph()
    graph.add_node("depot", demand=-7)
    graph.add_node("shop", demand=7)
    graph.add_edge("depot", "gate", capacity=2, transit=3, weight=1)
    graph.add_edge("gate", "shop", transit=2)
    graph.add_edge("depot", "shop", capacity=9, transit=1, weight=4)
    return graph


@pytest.fixture(scope="session")
def crowded_city():
    """An evacuation that takes far longer to solve than any test lets it run."""
    seeded = random.Random(1)
    grid = nx.grid_2d_graph(45, 45).to_directed()
    for edge in grid.edges.values():
        edge.update(capacity=seeded.randint(1, 9), transit=seeded.randint(1, 500))
    supplies = {node: seeded.randint(1, 90) for node in grid}
    return flowtime.Network(grid, supplies=supplies, sinks=[(0, 0), (44, 44), (0, 44), (22, 22)])
