"""Compare Islands with the best known values of the public sets.

Each run is a call of `islands solve`, and --time is the wall-clock time of that whole command.
A run stops early at a best known value that is proven optimal, which is printed with a star.
"""

import re
import tempfile
from collections import Counter
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from benchmarks.command import run_command
from benchmarks.public import summary
from benchmarks.public.best_known import best_known
from benchmarks.public.results import Results
from benchmarks.public.sets import SETS, Instance, instances_in
from benchmarks.public.timing import Stopwatch
from benchmarks.records.archive import FOLDER, Archive
from islands.campaigns.design.seeds import parse_seeds
from islands.run.budget import parse_seconds
from problems.core.errors import InputError


def main(
    data: Annotated[Path, Argument(help="The folder that 'python -m benchmarks.data' made.")],
    pattern: Annotated[
        str, Argument(help=f"A regex that selects by 'set instance'. Sets: {', '.join(SETS)}.")
    ] = "",
    time: Annotated[str, Option(help="The whole time of a run, such as 10 or 5m.")] = "10",
    seeds: Annotated[str, Option("--seeds", "--seed", help="Such as 1, 1-3 or 2,5.")] = "1",
    islands: Annotated[int, Option(min=1)] = 4,
    workers: Annotated[int, Option(min=1, help="The threads of a run.")] = 2,
    stop_at_best: Annotated[
        bool, Option("--stop-at-best", help="Also stop at a value that is not proven optimal.")
    ] = False,
    only_open: Annotated[
        bool, Option("--open", help="Leave out the instances whose optimum is known.")
    ] = False,
    unlisted: Annotated[
        bool, Option("--unlisted", help="Also run the instances that have no listed value.")
    ] = False,
    csv: Annotated[
        Path | None, Option(help="Add each run to this file, and skip those that it has.")
    ] = None,
    record: Annotated[
        bool, Option("--record", help="Keep each schedule that beats a listed value.")
    ] = False,
    records: Annotated[Path, Option(help="The folder of records.", show_default=False)] = FOLDER,
) -> None:
    budget, chosen_seeds = parse_seconds("--time", time), parse_seeds(seeds)
    found = [each for each in instances_in(data) if re.search(pattern, each.label)]
    if not found:
        raise InputError(
            f"{data} has no public instance that matches '{pattern}': "
            f"'python -m benchmarks.data {data}' gets the sets"
        )
    chosen = [
        each
        for each in found
        if (not (only_open and each.best.is_optimal) if each.best else unlisted)
    ]
    results, outcomes = Results(csv), []
    with tempfile.TemporaryDirectory() as scratch:
        stopwatch = Stopwatch(budget, islands, workers, Path(scratch, "run"))
        for instance in chosen:
            best = instance.best
            target = best.value if best and (best.is_optimal or stop_at_best) else None
            for seed in chosen_seeds:
                key = instance.set, instance.name, seed, budget, islands, workers, target
                is_record = False
                if not (run := results.runs.get(key)):
                    run = stopwatch.run(instance, seed, target)
                    is_record = record and Archive(records).offer(instance, run, stopwatch.schedule)
                    results.add(run)
                print(summary.line(instance, run) + ", kept as a record" * is_record, flush=True)
                outcomes.append((instance, run))
    print("", *summary.table(outcomes), "", *_left_out(found, pattern), sep="\n")


def _left_out(found: Sequence[Instance], pattern: str) -> Iterator[str]:
    """Yield a line for each set with instances that are not in the table."""
    for name, count in Counter(each.set for each in found if not each.best).items():
        yield f"{name}: {count} with no listed value, not in the table (--unlisted runs them)"
    present = {(each.set, each.name) for each in found}
    absent = (key for key in best_known() if key not in present)
    for name, count in Counter(
        key[0] for key in absent if re.search(pattern, " ".join(key))
    ).items():
        yield f"{name}: {count} with a listed value, but with no file in the data folder"


if __name__ == "__main__":
    run_command(main, __doc__)
