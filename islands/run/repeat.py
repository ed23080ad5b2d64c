"""Writes the command that repeats a run.

If a shell could not name the problem or its tables, that command is a call in Python.
"""

from dataclasses import asdict
from pathlib import Path

from islands.formatting import command_line
from islands.run.spec import RunSpec
from problems.tables.files.memory import IN_MEMORY
from problems.tables.reading import flags_of


def repeat_command(spec: RunSpec, epochs: int) -> str:
    search = spec.search
    origins = spec.instance, search.start and search.start.origin
    is_for_shell = search.problem.can_be_named and IN_MEMORY not in origins
    return _in_shell(spec, epochs) if is_for_shell else _in_python(spec, epochs)


def _in_shell(spec: RunSpec, epochs: int) -> str:
    search = spec.search
    words: list[str | Path] = ["solve", search.problem.name]
    if spec.instance:
        words += [Path(spec.instance), *flags_of(spec.reading)]
    if search.start:
        words += ["--start", Path(search.start.origin)]
    if search.start and search.start.freeze:
        words += ["--freeze-until", search.start.freeze.given]
    if search.preset != "auto":
        words += ["--preset", search.preset]
    words += ["--seed", str(search.seed), "--islands", str(search.islands)]
    words += ["--epochs", str(epochs)]
    if search.start and spec.budget.target is not None:  # it decides how little may move
        words.append(f"--target={spec.budget.target!r}")
    for name, value in _settings(spec).items():
        words += ["--set", f"{name}={value}"]
    return command_line(*words)


def _in_python(spec: RunSpec, epochs: int) -> str:
    search, name = spec.search, spec.search.problem.name
    words = [repr(name) if search.problem.can_be_named else "problem"]
    if spec.instance:
        words.append("tables" if spec.instance == IN_MEMORY else repr(spec.instance))
    if said := [f"{key}={value!r}" for key, value in asdict(spec.reading).items() if value]:
        words.append(f"reading=islands.Reading({', '.join(said)})")
    if start := search.start:
        words.append(f"start={'plan' if start.origin == IN_MEMORY else repr(start.origin)}")
    if start and start.freeze:
        words.append(f"freeze_until={start.freeze.given!r}")
    if search.preset != "auto":
        words.append(f"preset={search.preset!r}")
    words += [f"seed={search.seed}", f"islands={search.islands}", f"epochs={epochs}"]
    if start and spec.budget.target is not None:
        words.append(f"target={spec.budget.target!r}")
    if settings := _settings(spec):
        words.append(f"settings={settings!r}")
    return f"islands.solve({', '.join(words)})"


def _settings(spec: RunSpec) -> dict[str, str]:
    return {name: value for name, value in spec.given.items() if name != "islands"}
