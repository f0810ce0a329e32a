"""The tables that run one command in two ways: on one thread and on all, and with another build."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from solvers import Solvers
from tables import figure, print_head, print_mean, print_row


def print_threads(folders: Sequence[Path], solvers: Solvers) -> None:
    print_head("Threads", "Instance", "Seconds on one", "Seconds on all", "Ratio")
    for folder in folders:
        one, every = (solvers.ask(folder, "solve", *flags, has_limit=False) for flags in (("--threads", 1), ()))
        if one.solution != every.solution:
            solvers.fault(folder, "the result depends on the number of threads")
        print_row(folder.name, *map(figure, (one.run.seconds, every.run.seconds, one.run.seconds / every.run.seconds)))


def print_against(runs: Sequence[tuple[Path, str]], solvers: Solvers, other: Path) -> None:
    """Each run is a folder and a command with its flags."""
    print_head(
        "Against another build", "Instance", "Command", "Result", "Seconds", "Its result", "Its seconds", "Ratio"
    )
    others, ratios = replace(solvers, binary=other), []
    for folder, command in runs:
        ours, theirs = (each.ask(folder, *command.split(), has_limit=False) for each in (solvers, others))
        is_pair = ours.is_optimal and theirs.is_optimal
        ratios += [theirs.run.seconds / ours.run.seconds] if is_pair else []
        cells = ours.verdict, figure(ours.run.seconds), theirs.verdict, figure(theirs.run.seconds)
        print_row(folder.name, f"`{command}`", *cells, figure(ratios[-1]) if is_pair else "")
    print_mean("the ratios", ratios)
