"""The commands `islands solve` and `islands resume`."""

import itertools
import os
import re
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext, suppress
from pathlib import Path
from typing import Annotated, Any

from typer import Option

import islands as api
from islands import defaults
from islands.cli import flags
from islands.cli.display import display
from islands.cli.outcome import resume_hint, show_result
from islands.cli.supervisor import supervise
from islands.storage.files import writing
from problems.tables.reading import Reading

_RUNS = Path("runs")


@flags.with_groups(reading=flags.reading, options=flags.engine_options)
def solve(
    problem: flags.ProblemName,
    instance: flags.InstancePath = None,
    out: Annotated[
        Path | None, Option(metavar="DIR", help="The run's folder. [default: a new one in runs/]")
    ] = None,
    seed: flags.Seed = defaults.SEED,
    preset: Annotated[str, Option(metavar="NAME", help="The method to run.")] = "auto",
    assignments: flags.Assignments = None,
    config: Annotated[Path | None, Option(metavar="FILE", help="A TOML file of settings.")] = None,
    start: Annotated[
        Path | None, Option(metavar="SCHEDULE", help="An existing plan to repair and improve.")
    ] = None,
    freeze_until: Annotated[
        str | None,
        Option(
            metavar="TIME",
            help="Keep what that plan starts before this time or date, and start nothing else.",
        ),
    ] = None,
    *,
    reading: Reading,
    time: flags.Time = None,
    epochs: flags.Epochs = None,
    generations: Annotated[
        int | None, Option(metavar="N", help="Generations, rounded up to whole epochs.")
    ] = None,
    target: Annotated[
        float | None, Option(metavar="VALUE", help="Stop at this objective value.")
    ] = None,
    islands: Annotated[
        int | None,
        Option(metavar="N", help="Number of islands. [default: one per CPU, at least 4]"),
    ] = None,
    topology: Annotated[
        str | None,
        Option(
            metavar="NAME",
            help="Migration: ring, torus, hypercube, complete, star, random or none.",
        ),
    ] = None,
    layers: Annotated[
        str | None, Option(metavar="auto|off|N", help="The number of layers.")
    ] = None,
    options: dict[str, Any],
    as_json: flags.Json = False,
) -> None:
    """Search for a schedule.

    The run stops at the first of --time, --epochs, --generations and --target, or when it meets its
    bound. Without any of these, a published preset runs its paper's number of generations, and the
    preset auto runs for 10 s.
    """
    stem = instance.absolute().stem if instance else problem.rpartition(":")[2]
    claimed = nullcontext(out) if out else _new_folder(stem)
    with claimed as folder, resume_hint(folder, as_json, problem):
        if options["engine"] != "local":
            supervise()
        from islands.run.request import read_config

        settings = (read_config(problem, config) if config else {}) | flags.assigned(assignments)
        with display() as progress:
            result = api.solve(
                problem,
                instance,
                out=folder,
                seed=seed,
                preset=preset,
                settings=settings,
                start=start,
                freeze_until=freeze_until,
                reading=reading,
                time=time,
                epochs=epochs,
                generations=generations,
                target=target,
                islands=islands,
                topology=topology,
                layers=layers,
                progress=progress,
                **options,
            )
    show_result(result, folder, as_json)


@flags.with_groups(options=flags.engine_options)
def resume(
    folder: flags.RunPath,
    problem: Annotated[
        str | None, Option(metavar="MODULE:CLASS", help="The run's problem, if it is your own.")
    ] = None,
    time: flags.Time = None,
    epochs: flags.Epochs = None,
    *,
    options: dict[str, Any],
    as_json: flags.Json = False,
) -> None:
    """Continue a run from its last checkpoint.

    --time and --epochs are totals for the whole run. Either one replaces the earlier budget.
    """
    with resume_hint(folder, as_json, problem):
        if options["engine"] != "local":
            supervise()
        with display() as progress:
            result = api.resume(
                folder, problem=problem, time=time, epochs=epochs, progress=progress, **options
            )
    show_result(result, folder, as_json)


@contextmanager
def _new_folder(name: str) -> Iterator[Path]:
    """Create a new folder in runs/, and remove it again if it stays empty.

    Creating it claims it, so runs that start together get one each.
    """
    stem = re.sub(r"[^\w.-]+", "-", name)[:60].strip("-.") or "run"
    with writing(_RUNS):
        _RUNS.mkdir(exist_ok=True)
        for number in itertools.count(1):
            folder = _RUNS / f"{stem}-{number}"
            with suppress(FileExistsError):
                folder.mkdir()
                break
    try:
        yield folder
    finally:
        with suppress(OSError):
            os.removedirs(folder)
