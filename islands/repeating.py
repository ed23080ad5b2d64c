"""The command that gives the same schedule as a run's first epochs.

Where a shell could not name the problem or its tables, it is a call in Python.
"""

from dataclasses import asdict
from pathlib import Path

from islands.charter import Charter
from islands.wording import command_line
from problems.own.adapter import can_be_named
from problems.tables.memory import IN_MEMORY
from problems.tables.reading import flags_of


def command_of(charter: Charter, epochs: int) -> str:
    search = charter.search
    origins = charter.instance, search.start and search.start.origin
    is_for_shell = can_be_named(search.problem) and IN_MEMORY not in origins
    return _in_shell(charter, epochs) if is_for_shell else _in_python(charter, epochs)


def _in_shell(charter: Charter, epochs: int) -> str:
    search = charter.search
    words: list[str | Path] = ["solve", search.problem.name]
    if charter.instance:
        words += [Path(charter.instance), *flags_of(charter.reading)]
    if search.start:
        words += ["--start", Path(search.start.origin)]
    if search.preset != "auto":
        words += ["--preset", search.preset]
    words += ["--seed", str(search.seed), "--islands", str(search.islands)]
    words += ["--epochs", str(epochs)]
    for name, value in _settings(charter).items():
        words += ["--set", f"{name}={value}"]
    return command_line(*words)


def _in_python(charter: Charter, epochs: int) -> str:
    search, name = charter.search, charter.search.problem.name
    words = [repr(name) if can_be_named(search.problem) else "problem"]
    if charter.instance:
        words.append("tables" if charter.instance == IN_MEMORY else repr(charter.instance))
    if said := [f"{key}={value!r}" for key, value in asdict(charter.reading).items() if value]:
        words.append(f"reading=islands.Reading({', '.join(said)})")
    if start := search.start:
        words.append(f"start={'plan' if start.origin == IN_MEMORY else repr(start.origin)}")
    if search.preset != "auto":
        words.append(f"preset={search.preset!r}")
    words += [f"seed={search.seed}", f"islands={search.islands}", f"epochs={epochs}"]
    if settings := _settings(charter):
        words.append(f"settings={settings!r}")
    return f"islands.solve({', '.join(words)})"


def _settings(charter: Charter) -> dict[str, str]:
    return {name: value for name, value in charter.given.items() if name != "islands"}
