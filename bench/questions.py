"""The tables for the commands other than a plain `solve`."""

import math
import random
import sys
from collections.abc import Sequence
from fractions import Fraction
from pathlib import Path
from statistics import median

from instance import read_rows
from measure import measure
from solvers import BENCH, Solved, Solvers
from tables import figure, print_head, print_row

POINTS = 10
# A deadline on a small network takes milliseconds, where one run is mostly noise.
RUNS = 9
# Sydney's deadline is midway between its least horizon and that of its cheapest plan.
CITY_DEADLINES = (
    ("berlin-rebalance", "solve --deadline 900"),
    ("chicago-sketch-rebalance", "tradeoff --step 60"),
    ("chicago-sketch-rebalance", "solve --deadline 15000"),
    ("sydney-rebalance", "solve --deadline 7810"),
    ("sydney-rebalance", "solve --objective time-then-cost --gap 0.001"),
)
GRID_SIDE = 30
GRID_PAIRS = 70


def cells(solved: Solved) -> tuple[str, ...]:
    return solved.verdict, figure(solved.run.seconds), f"{solved.run.mebibytes:,.0f}"


def commands_for(folder: Path, solvers: Solvers) -> list[str]:
    """Maximum flows are for the horizon that `solve` finds, and within supplies for half of it."""
    if not (solution := solvers.flowtime(folder).solution):
        return []
    horizon = math.ceil(Fraction(solution["horizon"]))
    commands = [f"max-flow --horizon {horizon}", f"max-flow --horizon {horizon // 2} --within-supplies", "bottlenecks"]
    has_one_sink = sum(Fraction(row["supply"]) < 0 for row in read_rows(folder / "nodes.csv")) == 1
    return commands + (["earliest-arrival", "earliest-arrival --step 1"] if has_one_sink else [])


def print_questions(folders: Sequence[Path], solvers: Solvers) -> None:
    print_head("Other questions", "Instance", "Command", "Result", "Seconds", "MiB")
    for folder in folders:
        print_row(folder.name, "`solve`", *cells(solvers.flowtime(folder)))
        for command in commands_for(folder, solvers):
            print_row("", f"`{command}`", *cells(solvers.ask(folder, *command.split())))


def median_seconds(solvers: Solvers, *arguments: object) -> float:
    return median(measure(solvers.binary, *arguments, limit=solvers.seconds).seconds for _ in range(RUNS))


def baseline_seconds(folder: Path, deadline: str, cost: str, solvers: Solvers) -> float | None:
    """The median time inside OR-Tools, unless it gives up."""
    seconds = []
    for _ in range(RUNS):
        run = measure(sys.executable, BENCH / "deadline_baseline.py", folder, deadline, limit=solvers.baseline_seconds)
        if run.exit_code != 0:
            return None
        words = run.last_line().split()
        if Fraction(words[1]) != Fraction(cost):
            solvers.fault(folder, f"by {deadline} the cost is {cost}, and OR-Tools' {words[1]}")
            return None
        seconds.append(float(words[-1]))
    return median(seconds)


def time_cells(process: float, solving: float, theirs: float | None) -> tuple[str, ...]:
    """Noise can leave no time for solving, and its cells are then empty."""
    ours = figure(1000 * process), figure(1000 * solving) if solving > 0 else ""
    if theirs is None:
        return *ours, "gave up", "", ""
    return *ours, figure(1000 * theirs), figure(theirs / solving) if solving > 0 else "", figure(theirs / process)


def print_deadlines(folders: Sequence[Path], solvers: Solvers) -> None:
    """The deadlines are every third inner point of the curve."""
    times = "Process ms", "Solving ms", "OR-Tools ms", "Ratio to solving", "Ratio to process"
    print_head("Deadlines", "Instance", "Command", "Result", *times)
    for folder in folders:
        curve = solvers.ask(folder, "tradeoff", "--points", POINTS)
        command = f"`tradeoff --points {POINTS}`"
        print_row(folder.name, command, curve.verdict, figure(1000 * curve.run.seconds), "", "", "", "")
        for deadline, cost in curve.solution["points"][1:-1:3] if curve.solution and curve.is_optimal else []:
            verdict = solvers.ask(folder, "solve", "--deadline", deadline).verdict
            process = median_seconds(solvers, "solve", folder, "--deadline", deadline)
            # Timed again beside each solve, because the machine's speed drifts.
            solving = process - median_seconds(solvers, "convert", folder)
            theirs = baseline_seconds(folder, deadline, cost, solvers)
            print_row("", f"`solve --deadline {deadline}`", verdict, *time_cells(process, solving, theirs))


def write_tied_grid(folder: Path, stray_cost: int, seed: int) -> Path:
    """Two-way streets that cost 0 or 1, and one arc of `stray_cost` that nothing can reach."""
    rng, nodes = random.Random(seed), range(GRID_SIDE**2)
    streets = [(node, node + 1) for node in nodes if (node + 1) % GRID_SIDE]
    streets += [(node, node + GRID_SIDE) for node in nodes[:-GRID_SIDE]]
    ends = [*streets, *((head, tail) for tail, head in streets)]
    arcs = [f"{tail},{head},{rng.randint(1, 5)},{rng.randint(1, 5)},{rng.randint(0, 1)}" for tail, head in ends]
    amounts = [rng.randint(1, 100) for _ in range(GRID_PAIRS)]
    supplies = zip(rng.sample(nodes, 2 * GRID_PAIRS), [*amounts, *(-amount for amount in amounts)], strict=True)
    folder.mkdir()
    (folder / "arcs.csv").write_text("\n".join(["from,to,capacity,transit,cost", *arcs, f"x,y,1,1,{stray_cost}\n"]))
    (folder / "nodes.csv").write_text("node,supply\n" + "".join(f"{node},{supply}\n" for node, supply in supplies))
    return folder


def cost_gap(solved: Solved) -> str:
    """The largest share by which the cost of a plan passes its bound."""
    plans = solved.solution.get("plans", [solved.solution]) if solved.solution else []
    costs = [(Fraction(plan["cost"]), Fraction(plan["cost_bound"])) for plan in plans if "cost_bound" in plan]
    gaps = [(cost - bound) / abs(bound) for cost, bound in costs if bound]
    return f"{float(100 * max(gaps)):.2g}%" if gaps else ""


def print_large_deadlines(instances: Path | None, solvers: Solvers, seed: int) -> None:
    """The cities that `instances` has, and two grids that should take equally long. No time limit steers the runs."""
    runs = [
        (instances / name, command) for name, command in CITY_DEADLINES if instances and (instances / name).exists()
    ]
    for stray_cost in (1, 1000):
        grid = write_tied_grid(solvers.scratch / f"tied-grid-stray-{stray_cost}", stray_cost, seed)
        runs.append((grid, "solve --deadline 100"))
    print_head("Deadlines on large networks", "Instance", "Command", "Cost gap", "Result", "Seconds", "MiB")
    for folder, command in runs:
        solved = solvers.ask(folder, *command.split(), has_limit=False)
        print_row(folder.name, f"`{command}`", cost_gap(solved), *cells(solved))
