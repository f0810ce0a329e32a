"""The tables for the commands other than a plain `solve`."""

import math
import sys
from collections.abc import Sequence
from fractions import Fraction
from pathlib import Path

from instance import read_rows
from measure import measure
from solvers import BENCH, Solved, Solvers
from tables import figure, print_head, print_row

POINTS = 10


def cells(solved: Solved) -> tuple[str, ...]:
    return solved.verdict, figure(solved.run.seconds), f"{solved.run.mebibytes:,.0f}"


def print_questions(folders: Sequence[Path], solvers: Solvers) -> None:
    """Maximum flows are for the horizon that `solve` finds, and within supplies for half of it."""
    print_head("Other questions", "Instance", "Command", "Answer", "Result", "Seconds", "MiB")
    for folder in folders:
        solved = solvers.flowtime(folder)
        if not solved.solution:
            continue
        horizon = math.ceil(Fraction(solved.solution["horizon"]))
        commands = [f"max-flow --horizon {horizon}", f"max-flow --horizon {horizon // 2} --within-supplies"]
        if sum(Fraction(row["supply"]) < 0 for row in read_rows(folder / "nodes.csv")) == 1:
            commands += ["earliest-arrival", "earliest-arrival --step 1"]
        print_row(folder.name, "`solve`", solved.solution["horizon"], *cells(solved))
        for command in commands:
            asked = solvers.ask(folder, *command.split())
            answer = asked.solution.get("value", asked.solution["horizon"]) if asked.solution else ""
            print_row("", f"`{command}`", answer, *cells(asked))


def print_deadlines(folders: Sequence[Path], solvers: Solvers) -> None:
    """The deadlines are every third inner point of the curve."""
    print_head("Deadlines", "Instance", "Command", "Result", "Seconds", "MiB", "OR-Tools seconds", "Ratio")
    for folder in folders:
        curve = solvers.ask(folder, "tradeoff", "--points", POINTS)
        print_row(folder.name, f"`tradeoff --points {POINTS}`", *cells(curve), "", "")
        for deadline, cost in curve.solution["points"][1:-1:3] if curve.solution else []:
            ours = solvers.ask(folder, "solve", "--deadline", deadline)
            command = sys.executable, BENCH / "deadline_baseline.py", folder, deadline
            theirs, comparison = measure(*command, limit=solvers.baseline_seconds), ["gave up", ""]
            if theirs.exit_code == 0:
                words = theirs.last_line().split()
                comparison = [figure(float(words[-1])), figure(float(words[-1]) / ours.run.seconds)]
                if curve.is_optimal and Fraction(words[1]) != Fraction(cost):
                    solvers.fault(folder, f"by {deadline} the cost is {cost}, and OR-Tools' {words[1]}")
            print_row("", f"`solve --deadline {deadline}`", *cells(ours), *comparison)
