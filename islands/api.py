"""The public functions for a single run: `solve`, `resume` and `report`."""

import logging
from collections.abc import Callable, Mapping
from contextlib import ExitStack
from datetime import date
from pathlib import Path

from islands import compiling
from islands.arguments import (
    FilePath,
    InstanceLike,
    ProblemLike,
    TableLike,
    check_types,
    merge_given,
)
from islands.defaults import CHECKPOINT_EVERY, FEWEST_ISLANDS, SEED, WAIT
from islands.engines.factory import EngineFactory
from islands.progress import Progress
from islands.reports import write_report
from islands.result import Result
from islands.run.budget import Budget, parse_count, parse_seconds
from islands.run.prepare import prepare_run, require_solvable
from islands.run.request import read_request
from islands.run.runner import Runner
from islands.signals import Signals
from islands.storage.folder import RunFolder
from problems.core import catalogue
from problems.tables.loading import instance_source, table_source
from problems.tables.reading import DEFAULT_READING, Reading

log = logging.getLogger("islands")


def solve(
    problem: ProblemLike,
    instance: InstanceLike | None = None,
    *,
    out: FilePath | None = None,
    seed: int = SEED,
    preset: str = "auto",
    settings: Mapping[str, object] | None = None,
    start: FilePath | TableLike | None = None,
    freeze_until: float | str | date | None = None,
    reading: Reading | None = None,
    time: float | str | None = None,
    epochs: int | None = None,
    generations: int | None = None,
    target: float | None = None,
    islands: int | None = None,
    topology: str | None = None,
    layers: int | str | None = None,
    engine: str = "auto",
    address: str | None = None,
    workers: int | None = None,
    wait: float | str = WAIT,
    checkpoint_every: float | str = CHECKPOINT_EVERY,
    progress: Callable[[Progress], object] | None = None,
) -> Result:
    """Search for a schedule.

    The run stops at the first of `time`, `epochs`, `generations` and `target`, or when it meets its
    bound. Without `time`, `epochs` or `generations`, a published preset runs its paper's number of
    generations, and `"auto"` runs for 10 seconds.

    Args:
        problem: The name of a built-in problem, as `islands list` shows it. For your own problem,
            pass a subclass of `Problem`, an object of one, or its name as `"module:Class"`.
        instance: The path of a workbook, a folder of tables or a benchmark file. Tables in memory
            can be given as a dict from their names to data frames, Arrow tables or dicts of
            columns. Leave it out if your own problem reads no tables.
        out: The folder in which to save the run, so that it can be resumed. It must not hold
            another run. Without it, nothing is written.
        seed: The seed of all random numbers. The same seed, settings, islands and epochs give the
            same schedule on any engine.
        preset: The name of a set of settings: `"auto"`, or one of the problem's published methods.
        settings: Settings of the problem and of the search by name, as `islands list PROBLEM` shows
            them. They override the preset and the instance's `settings` table.
        start: An existing plan to repair and improve, as a path or a table. Among schedules of
            equal value, the run prefers the one that moves least from it.
        freeze_until: A time, a date or `"today"`. All that `start` begins before then stays as it
            is, and nothing else starts before then. It applies to `maintenance`, `project`,
            `levelling` and `jobshop`.
        reading: How to read the tables, where their headers, numbers or dates are ambiguous.
        time: The search time, as seconds or as text such as `"90s"`, `"10m"` or `"2h"`.
        epochs: The number of epochs. An epoch is a fixed number of generations on every island,
            after which migrants may leave.
        generations: The number of generations, which is rounded up to whole epochs.
        target: An objective value. The run stops once it has a schedule that is at least as good.
        islands: The number of islands. The default is the number of available CPUs, and at least 4.
        topology: Which islands exchange migrants: `"ring"`, `"torus"`, `"hypercube"`, `"complete"`,
            `"star"`, `"random"` or `"none"`. The default is the preset's.
        layers: The number of layers in which schedules are built, or `"auto"` or `"off"`. The
            default is the preset's.
        engine: `"local"` runs on threads, and `"ray"` on Ray. `"auto"` uses threads for work of up
            to 30 seconds without a cluster, and Ray otherwise.
        address: The `HOST:PORT` of a Ray cluster to join. The default is `$RAY_ADDRESS`. Without
            either, an initialised Ray is used, or a private one is started when needed.
        workers: The most CPUs to use. It does not change what an epoch computes.
        wait: How long to wait for a cluster that has no free CPU, in the same form as `time`.
        checkpoint_every: The time between a run's checkpoints, in the same form as `time`.
        progress: A function that is called with a `Progress` after each epoch. If it returns True,
            the run stops and returns its result so far.

    Returns:
        The best schedule and the facts of the run. If no feasible schedule was found, its
        `feasible` is False.

    Raises:
        InputError: An argument, a setting or the instance is invalid, or the instance provably has
            no schedule.
        RunError: The machine or the cluster failed, or the checker rejected the search's schedule.
        Interrupted: SIGINT or SIGTERM stopped the run. The exception holds the result so far.
    """
    check_types(out=out, preset=preset, settings=settings, reading=reading, progress=progress)
    budget = Budget(
        None if time is None else parse_seconds("time", time), epochs, generations, target
    )
    seed, interval = (
        parse_count("seed", seed, low=0),
        parse_seconds("checkpoint_every", checkpoint_every),
    )
    given = merge_given(settings, islands=islands, topology=topology, layers=layers)
    source, reading = instance_source(instance), reading or DEFAULT_READING
    plan = None if start is None else table_source(start)
    folder, signals = None if out is None else RunFolder(Path(out)), Signals()
    with signals.watched(), compiling.log_compilation(), ExitStack() as stack:
        engines = stack.enter_context(EngineFactory(engine, address, workers, wait))
        if folder:
            folder.require_unused()
        request = read_request(problem, source, preset, given, reading, plan)
        require_solvable(request.problem, prefix=f"{source}: ")
        engines.join()
        spec = prepare_run(request, budget, seed, max(engines.cpus(), FEWEST_ISLANDS), freeze_until)
        if folder:
            stack.enter_context(folder.created(spec))
        return Runner(spec, engines, signals, folder, interval, progress).run()


def resume(
    folder: FilePath,
    *,
    problem: ProblemLike | None = None,
    time: float | str | None = None,
    epochs: int | None = None,
    engine: str = "auto",
    address: str | None = None,
    workers: int | None = None,
    wait: float | str = WAIT,
    checkpoint_every: float | str = CHECKPOINT_EVERY,
    progress: Callable[[Progress], object] | None = None,
) -> Result:
    """Continue a run from its last checkpoint.

    After the same number of epochs, the run has the same schedule as one that was never stopped.
    Giving `time` or `epochs` replaces the whole earlier budget, including any target.

    Args:
        folder: The run's folder, which was the `out` of `solve`.
        problem: Your own problem, if the run has one. It must be given again, because opening a
            folder never runs code.
        time: The total search time, including what the run has already used, as seconds or as text
            such as `"90s"`, `"10m"` or `"2h"`.
        epochs: The total number of epochs, including those that are already done.
        engine: `"local"` runs on threads, and `"ray"` on Ray. `"auto"` uses threads for work of up
            to 30 seconds without a cluster, and Ray otherwise.
        address: The `HOST:PORT` of a Ray cluster to join. The default is `$RAY_ADDRESS`. Without
            either, an initialised Ray is used, or a private one is started when needed.
        workers: The most CPUs to use. It does not change what an epoch computes.
        wait: How long to wait for a cluster that has no free CPU, in the same form as `time`.
        checkpoint_every: The time between a run's checkpoints, in the same form as `time`.
        progress: A function that is called with a `Progress` after each epoch. If it returns True,
            the run stops and returns its result so far.

    Returns:
        The result of the whole run.

    Raises:
        InputError: The folder holds no run, is damaged or is in use, or your own problem is missing
            or has changed.
        RunError: The machine or the cluster failed, or the checker rejected the search's schedule.
        Interrupted: SIGINT or SIGTERM stopped the run. The exception holds the result so far.
    """
    check_types(folder=folder, progress=progress)
    budget = Budget(None if time is None else parse_seconds("time", time), epochs)
    interval = parse_seconds("checkpoint_every", checkpoint_every)
    run, signals = RunFolder(Path(folder)), Signals()
    with signals.watched(), compiling.log_compilation(), ExitStack() as stack:
        engines = stack.enter_context(EngineFactory(engine, address, workers, wait))
        kind = None if problem is None else catalogue.find(problem)
        engines.join()
        reopened = run.reopened(None if budget.is_unlimited else budget, kind)
        spec, saved = stack.enter_context(reopened)
        log.info("resuming after epoch %d", saved.state.epoch if saved else 0)
        return Runner(spec, engines, signals, run, interval, progress).run(saved)


def report(folder: FilePath) -> Path:
    """Write `report.html` for a run, a campaign or a tuning, whether finished or not.

    Args:
        folder: The folder of the run, the campaign or the tuning.

    Returns:
        The path of the report, which is a single page that opens offline.

    Raises:
        InputError: The folder holds nothing to report on, or one of its files is damaged.
        RunError: The report cannot be written.
    """
    check_types(folder=folder)
    return write_report(Path(folder))
