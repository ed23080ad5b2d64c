"""`islands campaign` and `islands tune`."""

from collections.abc import Callable, Mapping
from dataclasses import fields
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer
from typer import Argument, Option

import islands as api
from islands.campaigns import defaults, layout
from islands.cli import flags
from islands.cli.display import display
from islands.cli.ending import explained, say_report
from islands.cli.overseer import oversee
from islands.cli.terminal import Exit, say, say_json
from islands.defaults import FEWEST_ISLANDS, WAIT
from islands.wording import command_line
from problems.errors import InputError
from problems.tables.reading import UNAIDED, Reading, overridden

if TYPE_CHECKING:
    from islands.campaigns.outcome import CampaignResult

_Instances = Annotated[list[Path] | None, Argument(metavar="INSTANCE...", show_default=False)]
_Grid = Annotated[
    list[str] | None,
    Option(metavar="NAME=A,B,C", help="Values of a setting to try; repeatable."),
]
_Time = Annotated[
    str | None, Option(metavar="SECONDS", help="Search time of each run, on one CPU.")
]
_Epochs = Annotated[int | None, Option(metavar="N", help="Epochs of each run.")]
_Generations = Annotated[int | None, Option(metavar="N", help="Generations of each run.")]
_Islands = Annotated[
    int | None, Option(metavar="N", help=f"Islands of each run. [default: {FEWEST_ISLANDS}]")
]
_Topology = Annotated[str | None, Option(metavar="NAME", help="As for solve.")]
_Layers = Annotated[str | None, Option(metavar="auto|off|N", help="Search in layers.")]
_Engine = Annotated[
    str | None,
    Option(metavar="auto|ray|local", help="auto takes threads for up to 30 s, else Ray."),
]
_Wait = Annotated[
    str | None,
    Option(metavar="SECONDS", help=f"Give up after so long without any CPU. [default: {WAIT}]"),
]
_CheckpointEvery = Annotated[
    str | None,
    Option(
        metavar="SECONDS",
        help=f"Time between a run's checkpoints. [default: {defaults.CHECKPOINT_EVERY}]",
    ),
]


def campaign(
    problem: Annotated[
        str, Argument(metavar="PROBLEM|FILE.toml", help="A problem, or a campaign in TOML.")
    ],
    instances: _Instances = None,
    out: Annotated[Path | None, Option(metavar="DIR", help="The campaign's folder.")] = None,
    seeds: Annotated[
        str | None, Option(metavar="1-30", help=f"Ranges and lists. [default: {defaults.SEEDS}]")
    ] = None,
    preset: Annotated[
        list[str] | None, Option(metavar="NAME", help="A method to compare; repeatable.")
    ] = None,
    config: Annotated[
        list[Path] | None, Option(metavar="FILE", help="Settings in TOML to compare; repeatable.")
    ] = None,
    grid: _Grid = None,
    assignments: flags.Assignments = None,
    columns: flags.Columns = None,
    sheets: flags.Sheets = None,
    decimal: flags.DecimalMark = None,
    dates: flags.Dates = None,
    time_unit: flags.TimeUnit = None,
    encoding: flags.Encoding = None,
    time: _Time = None,
    epochs: _Epochs = None,
    generations: _Generations = None,
    target: Annotated[
        str | None, Option(metavar="VALUE|reference", help="Stop each run at this value.")
    ] = None,
    reference: Annotated[
        Path | None, Option(metavar="FILE", help="A table of instance and reference, for gaps.")
    ] = None,
    test: Annotated[
        str | None, Option(metavar="wilcoxon|t", help="How to compare. [default: wilcoxon]")
    ] = None,
    islands: _Islands = None,
    topology: _Topology = None,
    layers: _Layers = None,
    engine: _Engine = None,
    address: flags.Address = None,
    workers: flags.Workers = None,
    wait: _Wait = None,
    checkpoint_every: _CheckpointEvery = None,
    as_json: flags.Json = False,
) -> None:
    """Compare configurations over instances and seeds.

    The same command again makes only the runs that are missing. Flags override a TOML file.
    """
    given = _given(locals())
    if preset:
        given["preset"] = [name.strip() for names in preset for name in names.split(",")]
    study = _study(problem, instances)
    if given.keys() & _BUDGETS:
        study = {name: value for name, value in study.items() if name not in _BUDGETS}
    arguments = study | given
    settings = flags.assigned(assignments)
    for name, own in (("settings", settings), ("grid", _grid(grid))):
        arguments[name] = study.get(name, {}) | own
    reading = flags.reading(columns, sheets, decimal, dates, time_unit, encoding)
    arguments["reading"] = overridden(study.get("reading", UNAIDED), reading)
    if "out" not in arguments:
        raise InputError("a campaign needs a folder: give --out DIR")

    def with_configs(**arguments: Any) -> "CampaignResult":
        named = {name: given[name] for name in ("islands", "topology", "layers") if name in given}
        own = _configs(arguments["problem"], config or [], settings | named)
        return api.campaign(**arguments | {"configs": arguments.get("configs", {}) | own})

    result = _carry_out(with_configs, arguments, as_json)
    if not as_json:
        say(f"results: {result.folder / layout.RESULTS_CSV}")
        say_report(result.folder)
    states = set(result.runs["status"].to_pylist())
    if "failed" in states or "feasible" not in states:
        raise typer.Exit(Exit.NO_SCHEDULE)


def tune(
    problem: flags.ProblemName,
    method: Annotated[str, Option(metavar="probe|design|meta", help="How to search for settings.")],
    out: Annotated[Path, Option(metavar="DIR", help="The folder for the trials and best.toml.")],
    instances: _Instances = None,
    seeds: Annotated[
        str, Option(metavar="1-30", help="The seeds of each candidate.")
    ] = defaults.TUNING_SEEDS,
    preset: Annotated[str, Option(metavar="NAME", help="The method to start from.")] = "auto",
    config: Annotated[Path | None, Option(metavar="FILE", help="Settings to start from.")] = None,
    grid: _Grid = None,
    assignments: flags.Assignments = None,
    design: Annotated[
        str | None, Option(metavar="NAME", help="For design: square, factorial or one-at-a-time.")
    ] = None,
    candidates: Annotated[
        int | None,
        Option(metavar="N", help=f"For meta: its population. [default: {defaults.CANDIDATES}]"),
    ] = None,
    rounds: Annotated[
        int | None,
        Option(metavar="N", help=f"For meta: its generations. [default: {defaults.ROUNDS}]"),
    ] = None,
    columns: flags.Columns = None,
    sheets: flags.Sheets = None,
    decimal: flags.DecimalMark = None,
    dates: flags.Dates = None,
    time_unit: flags.TimeUnit = None,
    encoding: flags.Encoding = None,
    time: _Time = None,
    epochs: _Epochs = None,
    generations: _Generations = None,
    islands: _Islands = None,
    topology: _Topology = None,
    layers: _Layers = None,
    engine: _Engine = None,
    address: flags.Address = None,
    workers: flags.Workers = None,
    wait: _Wait = None,
    checkpoint_every: _CheckpointEvery = None,
    as_json: flags.Json = False,
) -> None:
    """Search for better settings, and write best.toml.

    probe chooses operators, design runs a planned experiment, and meta is a GA over settings.
    The same command again continues where it stopped.
    """
    arguments = _given(locals()) | {"problem": problem, "instances": instances}
    arguments["grid"] = _grid(grid)
    arguments["reading"] = flags.reading(columns, sheets, decimal, dates, time_unit, encoding)

    def with_config(**arguments: Any) -> "CampaignResult":
        from islands.request import read_config

        settings = (read_config(problem, config) if config else {}) | flags.assigned(assignments)
        return api.tune(**arguments, settings=settings)

    result = _carry_out(with_config, arguments, as_json)
    if not as_json:
        best = out / layout.BEST
        first = (instances or [])[:1]
        use = command_line("solve", problem, *first, "--preset", preset, "--config", best)
        say_report(out)
        say(f"use them: {use}")
    if "feasible" not in result.runs["status"].to_pylist():
        raise typer.Exit(Exit.NO_SCHEDULE)


_BUDGETS = {"time", "epochs", "generations"}
_NOT_PASSED_ON = {"problem", "instances", "config", "grid", "assignments", "as_json"}
_NOT_PASSED_ON |= {each.name for each in fields(Reading)}


def _given(parameters: Mapping[str, Any]) -> dict[str, Any]:
    """The flags that were given, of those that the API takes as they are."""
    return {
        name: value
        for name, value in parameters.items()
        if value is not None and name not in _NOT_PASSED_ON
    }


def _study(problem: str, instances: list[Path] | None) -> dict[str, Any]:
    from islands.campaigns.study import read_study

    is_file = problem.lower().endswith(".toml")
    study = read_study(Path(problem)) if is_file else {"problem": problem, "instances": []}
    return study | {"instances": instances} if instances else study


def _grid(axes: list[str] | None) -> dict[str, list[str]]:
    grid: dict[str, list[str]] = {}
    for axis in axes or ():
        name, equals, values = axis.partition("=")
        if not equals:
            raise InputError(f"--grid takes NAME=A,B,C, not '{axis}'")
        grid.setdefault(name, []).extend(value.strip() for value in values.split(","))
    return grid


def _configs(problem: str, paths: list[Path], overriding: Mapping[str, object]) -> dict[str, Any]:
    """Each is named after its file. As in solve, flags have the last word."""
    from islands.request import read_config

    stems = [path.stem for path in dict.fromkeys(paths)]
    return {
        path.stem if stems.count(path.stem) == 1 else str(path): {
            **read_config(problem, path),
            **overriding,
        }
        for path in paths
    }


def _carry_out(
    action: Callable[..., "CampaignResult"], arguments: Mapping[str, Any], as_json: bool
) -> "CampaignResult":
    with explained(Path(arguments["out"]), as_json):
        if arguments.get("engine") != "local":
            oversee()
        with display() as progress:
            result = action(**arguments, progress=progress)
    if as_json:
        say_json(result.to_dict())
    else:
        for line in (*result.summary().splitlines(), ""):
            say(line)
    return result
