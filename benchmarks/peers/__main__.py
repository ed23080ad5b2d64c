"""Run Islands and its peers on instances of DATA, in turn and on the same two cores.

For each peer it prints the value reached, and how soon Islands had one as good. CP-SAT and HiGHS
begin with the schedule in the column Start.
"""

import os
import re
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

import islands
from benchmarks.command import run_command
from benchmarks.peers.chart import draw
from benchmarks.peers.contenders import ROUNDS, contend, contenders_for
from benchmarks.peers.contest import CORES, Contest, Trace
from benchmarks.peers.entries import CONTEST, FURTHER
from benchmarks.peers.start import first_schedule
from islands.formatting import format_number
from islands.run.request import read_request
from problems.core.errors import InputError


def main(
    data: Annotated[Path, Argument(help="The folder that 'python -m benchmarks.data' made.")],
    pattern: Annotated[
        str, Argument(help="A regex that selects by 'problem path', also beyond the usual contest.")
    ] = "",
    quick: Annotated[bool, Option(help="One instance of each problem, for 2 s.")] = False,
    time: Annotated[float | None, Option(help="Seconds for each solver, if not 20.")] = None,
    seed: int = 1,
    chart: Annotated[Path, Option(help="Where to save the chart.")] = Path("runs/bench.png"),
) -> None:
    rows = CONTEST
    if pattern:
        rows = [row for row in CONTEST + FURTHER if re.search(pattern, " ".join(row))]
    rows, seconds = (sorted(dict(reversed(rows)).items()), 2.0) if quick else (rows, 20.0)
    seconds = time or seconds
    if not rows:
        raise InputError(f"no instance in benchmarks/peers/entries.py matches '{pattern}'")
    if missing := [path for _, path in rows if not (data / path).exists()]:
        raise InputError(f"{data} lacks {missing[0]}: 'python -m benchmarks.data {data}' gets it")
    if hasattr(os, "sched_setaffinity"):
        os.sched_setaffinity(0, sorted(os.sched_getaffinity(0))[:CORES])

    print("| Instance | Start |", " | ".join(ROUNDS), "|\n|---|---" + "|---" * len(ROUNDS) + "|")
    traces = {}
    for name, path in rows:
        source, title = data / path, f"{name} {Path(path).stem}"
        islands.solve(name, source, epochs=1, islands=1, engine="local")  # compiles
        problem = read_request(name, source, "auto", {}).problem
        contest = Contest(problem, source, seconds, seed, first_schedule(problem, seed))
        traces[title] = found = {each: contend(each, contest) for each in contenders_for(name)}
        start = format_number(round(float(problem.check(contest.start).value), 2))
        cells = [_cell(found.get(each), found["Islands"], contest) for each in ROUNDS]
        print("|", " | ".join([title, start, *cells]), "|", flush=True)
    chart.parent.mkdir(parents=True, exist_ok=True)
    draw(traces, seconds, chart)
    print(f"\nQuality against time: {chart}")


def _cell(theirs: Trace | None, ours: Trace, contest: Contest) -> str:
    if theirs is None:
        return "–"
    if not theirs.steps:
        return "none"
    cost = theirs.steps[-1][1]
    value = format_number(round(contest.problem.objective.signed(cost), 2))
    matched = (seconds for seconds, own in ours.steps if own <= cost + 1e-6)
    return next((f"{value} ({seconds:.2f} s)" for seconds in matched), f"{value} (**ahead**)")


if __name__ == "__main__":
    run_command(main, __doc__)
