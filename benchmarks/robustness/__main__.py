"""Look for shapes of instance on which the preset `auto` is poor.

For each problem and each shape of its generator, a short run on a mid-sized instance is compared
with the optimum, and a short run on a large instance with its own value after 30 times as long.
Gaps are in percent, and positive is worse. All times are CPU time on one thread.

The optima need OR-Tools: run 'scripts/bench --help' once, and then use .venv/peers/bin/python.
"""

import logging
import re
import sys
import tempfile
from pathlib import Path
from typing import Annotated

import typer

from benchmarks.command import run_command
from benchmarks.instances import written
from benchmarks.robustness.proofs import HAS_SOLVER, proven_optimum
from benchmarks.robustness.runs import load_kernels, values_after
from benchmarks.robustness.sizes import LARGE, MID_SIZED, recipe_of
from islands.formatting import format_number
from islands.run.request import read_request
from problems.core import catalogue, options
from problems.core.protocol import Problem

LONGER = 30
_UNMODELLED = "planned"  # the CP-SAT models of projects have no lags, limits or summaries
HEADER = ("Problem", "Shape", "Optimum", "Short run", "Gap", "Long run", "Short run", "Gap")


def main(
    pattern: Annotated[
        str, typer.Argument(help="A regex that selects rows by 'problem shape'.")
    ] = "",
    time: Annotated[float, typer.Option(help="CPU seconds of a short run.")] = 0.5,
    proof: Annotated[float, typer.Option(help="CPU seconds for CP-SAT; 0 is none.")] = 10,
    seed: Annotated[int, typer.Option(help="The seed of the instances and the search.")] = 1,
    brief: Annotated[bool, typer.Option(help="Only try it out, with tiny times.")] = False,
) -> None:
    logging.getLogger("islands").setLevel(logging.ERROR)
    if brief:
        time, proof = 0.01, min(proof, 1)
    if proof and not HAS_SOLVER:
        print("No optimum is proven without OR-Tools: see --help.", file=sys.stderr)
        proof = 0
    print("|", " | ".join(HEADER), "|\n" + "|---" * len(HEADER) + "|")
    for name in MID_SIZED:
        for shape in options.words_of(catalogue.find(name).generator_options_type, "shape"):
            if re.search(pattern, f"{name} {shape}"):
                cells = _row(name, shape, time, proof, seed)
                print("|", " | ".join([name, shape, *cells]), "|", flush=True)


def _row(name: str, shape: str, seconds: float, proof: float, seed: int) -> list[str]:
    with tempfile.TemporaryDirectory() as folder:
        mid_sized = written(name, recipe_of(MID_SIZED[name], shape), Path(folder, "mid"), seed)
        large = written(name, recipe_of(LARGE[name], shape), Path(folder, "large"), seed)
        for instance in (mid_sized, large):
            load_kernels(name, instance)
        problem = read_request(name, mid_sized, "auto", {}).problem
        (found,) = values_after(name, mid_sized, [seconds], seed)
        short, long = values_after(name, large, [seconds, LONGER * seconds], seed)
    optimum = proven_optimum(problem, proof) if proof and shape != _UNMODELLED else None
    return [
        *(_number(optimum, "not proven"), _number(found), _gap(problem, found, optimum)),
        *(_number(long), _number(short), _gap(problem, short, long)),
    ]


def _number(value: float | None, missing: str = "none") -> str:
    return missing if value is None else format_number(round(value, 2))


def _gap(problem: Problem, value: float | None, reference: float | None) -> str:
    if value is None or reference is None:
        return ""
    loss = round(problem.objective.signed(value - reference), 6)
    if not loss:
        return "0"
    return f"{100 * loss / abs(reference):.2f}%" if reference else "infinite"


if __name__ == "__main__":
    run_command(main, __doc__)
