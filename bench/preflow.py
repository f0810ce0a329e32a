"""The table of a peer that is told the answer: one maximum flow on the time expansion, by LEMON's preflow."""

import math
from collections.abc import Sequence
from fractions import Fraction
from pathlib import Path

import numpy as np

from baseline import Expansion, least_cost
from instance import Instance
from measure import measure
from solvers import Solvers
from tables import figure, print_head, print_mean, print_row


def print_preflow(folders: Sequence[Path], solvers: Solvers, driver: Path) -> None:
    print_head("Preflow at the known horizon", "Instance", "Seconds", "Expanded arcs", "Preflow seconds", "Ratio")
    ratios, any_timed_out, path = [], False, solvers.scratch / "expansion"
    for folder in folders:
        solved, instance = solvers.flowtime(folder), Instance.read(folder)
        if not solved.solution or not solved.is_optimal:
            continue
        expansion = Expansion(instance, least_cost(instance)[1], solvers.baseline_arcs)
        horizon = math.ceil(Fraction(solved.solution["horizon"]) * instance.transit.denominator)
        size = int(expansion.arc_copies(horizon).sum())
        cells = folder.name, figure(solved.run.seconds), f"{size:,}"
        if size > solvers.baseline_arcs:
            print_row(*cells, "too large", "")
            continue
        arcs = np.concatenate([np.stack(part, axis=1) for part in expansion.arcs(horizon)])
        arcs[np.argsort(arcs[:, 0], kind="stable")].tofile(path)
        run = measure(driver, path, limit=solvers.baseline_seconds)
        if not run.timed_out and run.last_line().split()[0] != str(expansion.amount):
            solvers.fault(folder, f"LEMON does not move all {expansion.amount} by step {horizon}: {run.last_line()}")
            continue
        mark, seconds = ("> ", run.seconds) if run.timed_out else ("", float(run.last_line().split()[1]))
        ratios.append(seconds / solved.run.seconds)
        any_timed_out |= run.timed_out
        print_row(*cells, mark + figure(seconds), mark + figure(ratios[-1]))
    print_mean("the ratios", ratios, any_timed_out)
