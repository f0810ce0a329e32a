#!/usr/bin/env python3
"""Benchmarks flowtime and prints Markdown tables. docs/benchmarks.md describes the method.

Exits with 1 if an answer is rejected, a solver crashes, or two solvers disagree.
"""

import argparse
import os
import platform
import re
import shlex
import subprocess
import sys
import tempfile
from fnmatch import fnmatch
from importlib.metadata import version
from pathlib import Path

import questions
import tables
from baseline import MAX_ARCS
from changing import print_changing
from city import ARCS_PER_ZONE, FAMILIES, TRIPS_PER_ZONE, Recipe
from orders import print_orders
from pairs import print_against, print_threads
from preflow import print_preflow
from solvers import BENCH, Solvers
from tidiness import print_tidiness

SECTIONS = (
    *("families", "growth", "resolution", "folder", "preflow", "threads", "against"),
    *("questions", "tidy", "orders", "changing", "static"),
)
GROWTH = (1, 3, 10)


def parse_flags() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.ArgumentDefaultsHelpFormatter)
    add = parser.add_argument
    add("--sections", nargs="+", choices=SECTIONS, default=SECTIONS, help="the tables to print")
    add("--binary", type=Path, help="a flowtime binary; without it, this checkout's is built")
    add("--against", type=Path, help="another flowtime binary to compare with, on --folder and its other questions")
    add("--arcs", type=int, default=70_000, help="the size of the generated city")
    add("--seed", type=int, default=1, help="for the cities and the milliseconds")
    add("--seconds", type=float, default=30, help="flowtime's time limit on each instance")
    add("--baseline-seconds", type=float, default=20, help="the baseline's time limit on each instance")
    add("--baseline-arcs", type=int, default=MAX_ARCS, help="the largest expansion that the baseline builds")
    add("--folder", type=Path, help="a folder of instance folders")
    add("--changing", type=Path, help="a folder of instance folders with changes over time")
    for flag, default, purpose in (
        ("--only", ["*"], "and --changing to solve"),
        ("--baseline-on", [], "and --changing to give to the baseline and to the preflow too"),
        ("--threads-on", [], "for the table of threads"),
        ("--resolution-on", [], "to add to the resolution table"),
        ("--questions-on", [], "to add to the table of other questions"),
        ("--deadlines-on", [], "for the table of deadlines"),
        ("--orders-on", [], "to add to the tables of tidy schedules and of orders"),
        ("--static-on", [], "to add to the static table"),
    ):
        add(flag, nargs="+", metavar="GLOB", default=default, help=f"the instances of --folder {purpose}")
    flags = parser.parse_args()
    if flags.folder and not chosen(flags.folder, flags.only):
        parser.error(f"{flags.folder} has no matching folder with an arcs.csv; check --folder and --only")
    if flags.binary and not flags.binary.is_file():
        parser.error(f"there is no file {flags.binary}; leave out --binary to build one")
    return flags


def chosen(folder: Path | None, globs: list[str]) -> list[Path]:
    instances = sorted(table.parent for table in folder.glob("*/arcs.csv")) if folder else []
    return [instance for instance in instances if any(fnmatch(instance.name, glob) for glob in globs)]


def cargo_build(binary: str, *selection: str) -> Path:
    subprocess.run(["cargo", "build", "--quiet", "--release", *selection], cwd=BENCH.parent, check=True)
    return BENCH.parent / os.environ.get("CARGO_TARGET_DIR", "target") / "release" / binary


def build_lemon(name: str, scratch: Path) -> Path:
    driver = scratch / name
    if subprocess.call(["c++", "-O3", "-DNDEBUG", "-w", "-o", driver, BENCH / f"{name}.cpp", "-llemon"]) != 0:
        sys.exit("LEMON's driver did not compile; install liblemon-dev, or leave out the sections preflow and static")
    return driver


def print_setting(binary: Path) -> None:
    cpuinfo = Path("/proc/cpuinfo")
    model = re.search(r"model name\s*: (.*)", cpuinfo.read_text()) if cpuinfo.exists() else None
    gibibytes = os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES") / 2**30
    flowtime = subprocess.check_output([binary, "--version"], text=True).strip()
    print(f"```sh\n{shlex.join(['bench/run.py', *sys.argv[1:]])}\n```\n")
    print(f"{model[1] if model else platform.machine()}, {os.cpu_count()} cores, {gibibytes:.0f} GiB,", end=" ")
    print(f"{platform.system()}; {flowtime}, OR-Tools {version('ortools')}.")


class Cities:
    """Writes each generated instance when it is first asked for."""

    def __init__(self, scratch: Path, seed: int) -> None:
        self.scratch, self.seed = scratch, seed

    def folder(self, family: str, arcs: int, zones: int | None = None, trips: int = TRIPS_PER_ZONE) -> Path:
        zones = zones or max(2, arcs // ARCS_PER_ZONE)
        folder = self.scratch / f"{family}-{arcs / 1000:g}k-{zones}x{trips}"
        return folder if folder.exists() else Recipe(family, arcs, zones, trips, self.seed).build().write(folder)


def print_growth(cities: Cities, arcs: int, solvers: Solvers) -> None:
    """One quantity grows while the other two stay. More zones share the same number of trips."""
    zones = max(100, arcs // ARCS_PER_ZONE)
    series = {
        "arcs": [(arcs * factor, zones, TRIPS_PER_ZONE) for factor in GROWTH],
        "terminals": [(arcs, zones * factor // 10, TRIPS_PER_ZONE * 10 // factor) for factor in GROWTH],
        "supply": [(arcs, zones, TRIPS_PER_ZONE * factor) for factor in GROWTH],
    }
    for quantity, sizes in series.items():
        folders = [cities.folder("rebalance", *size) for size in sizes]
        # An evacuation saturates the whole city, so its series is a tenth of the size.
        folders += [cities.folder("evacuate", size // 10, count // 10, trips) for size, count, trips in sizes]
        if quantity == "arcs":
            folders.insert(len(sizes), cities.folder("rebalance", arcs * GROWTH[-1]))
            folders.append(cities.folder("evacuate", arcs * GROWTH[-1]))
        tables.print_results(f"Growth in {quantity}", folders, solvers)


def print_sections(flags: argparse.Namespace, solvers: Solvers) -> None:
    cities = Cities(solvers.scratch, flags.seed)

    def families(arcs: int) -> list[Path]:
        return [cities.folder(family, arcs) for family in FAMILIES]

    if "families" in flags.sections:
        # Only a small city's expansion is solved within the baseline's limits.
        small = families(flags.arcs // 35)
        tables.print_comparison("Families", small + families(flags.arcs), solvers, small.__contains__)
    if "growth" in flags.sections:
        print_growth(cities, flags.arcs, solvers)
    if "resolution" in flags.sections:
        folders = families(flags.arcs // 10) + chosen(flags.folder, flags.resolution_on)
        tables.print_resolution(folders, solvers, flags.seed)
    if "folder" in flags.sections and flags.folder:
        compared = chosen(flags.folder, flags.baseline_on)
        tables.print_comparison("Given instances", chosen(flags.folder, flags.only), solvers, compared.__contains__)
    if "preflow" in flags.sections:
        folders = chosen(flags.folder, flags.baseline_on) or families(flags.arcs // 35)
        print_preflow(folders, solvers, build_lemon("preflow", solvers.scratch))
    if "threads" in flags.sections:
        print_threads(chosen(flags.folder, flags.threads_on) or [cities.folder("evacuate", flags.arcs)], solvers)
    if "against" in flags.sections and flags.against:
        runs = [(folder, "solve") for folder in chosen(flags.folder, flags.only) or families(flags.arcs)]
        for folder in chosen(flags.folder, flags.questions_on):
            runs += [(folder, command) for command in questions.commands_for(folder, solvers)]
        print_against(runs, solvers, flags.against.resolve())
    if "questions" in flags.sections:
        folders = [cities.folder("evacuate", flags.arcs // 10), *chosen(flags.folder, flags.questions_on)]
        questions.print_questions(folders, solvers)
        if folders := chosen(flags.folder, flags.deadlines_on):
            questions.print_deadlines(folders, solvers)
        questions.print_large_deadlines(flags.folder, solvers, flags.seed)
    if "tidy" in flags.sections:
        print_tidiness([cities.folder("evacuate", flags.arcs // 10), *chosen(flags.folder, flags.orders_on)], solvers)
    if "orders" in flags.sections:
        print_orders([cities.folder("evacuate", flags.arcs // 10), *chosen(flags.folder, flags.orders_on)], solvers)
    if "changing" in flags.sections and flags.changing:
        print_changing(chosen(flags.changing, flags.only), chosen(flags.changing, flags.baseline_on), solvers)
    if "static" in flags.sections:
        largest = cities.folder("rebalance", flags.arcs * GROWTH[-1])
        folders = [*families(flags.arcs), largest, *chosen(flags.folder, flags.static_on)]
        simplex = cargo_build("examples/simplex", "--package=flowtime-bench", "--example=simplex")
        tables.print_static(folders, solvers, simplex, build_lemon("lemon", solvers.scratch))


def main() -> None:
    flags = parse_flags()
    binary = flags.binary.resolve() if flags.binary else cargo_build("flowtime", "--package=flowtime-cli")
    print_setting(binary)
    with tempfile.TemporaryDirectory() as scratch:
        solvers = Solvers(binary, Path(scratch), flags.seconds, flags.baseline_seconds, flags.baseline_arcs)
        print_sections(flags, solvers)
    if solvers.faults:
        sys.exit("\n".join(["", *solvers.faults]))


if __name__ == "__main__":
    main()
