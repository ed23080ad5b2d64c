"""Shell completion. Where nothing is offered, the shell falls back to file names.

Importing a problem loads numba, which would take most of a second for each Tab. So a problem's
presets and settings are parsed from its source, and a user's own problem is never inspected.
"""

import ast
import re
from collections.abc import Callable, Iterable, Iterator
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, get_args, get_type_hints

import typer
from typer.models import ParameterInfo

import problems
from problems.core import catalogue, options

if TYPE_CHECKING:
    from problems.tables.schema import TableSchema

_Offer = Callable[[typer.Context], Iterable[str]]

_PROBLEMS = Path(problems.__file__).parent


def attach(app: typer.Typer) -> None:
    """Give each parameter a completer, chosen by its name or made from a metavar such as `a|b`."""
    for command in app.registered_commands:
        for name, hint in get_type_hints(command.callback, include_extras=True).items():
            for parameter in get_args(hint):
                if isinstance(parameter, ParameterInfo):
                    parameter.autocompletion = _completer(
                        _OFFERS.get(name) or _words_in(parameter.metavar or "")
                    )


def _completer(offer: _Offer) -> Callable[..., list[str]]:
    def complete(context: typer.Context, incomplete: str) -> list[str]:
        words = [word for word in offer(context) if word.startswith(incomplete)]
        if len(words) == 1 and words[0].endswith("="):
            # Shells add a space after a single match, so a second one is offered.
            return [words[0], f"{words[0]}VALUE"]
        return words

    return complete


def _words_in(metavar: str) -> _Offer:
    return lambda _: (word for word in metavar.split("|") if re.fullmatch("[a-z][a-z-]*", word))


def _problems(context: typer.Context) -> Iterator[str]:
    # These commands take --problem only for a user's own problem.
    if context.command.name not in ("resume", "report"):
        yield from catalogue.names()
    if context.command.name == "campaign":
        yield from sorted(path.name for path in Path().glob("*.toml"))


def _presets(context: typer.Context) -> list[str]:
    match _definition(_problem(context) or "own", "PRESETS"):
        case ast.Assign(value=ast.Dict(keys=keys)):
            return [str(key.value) for key in keys if isinstance(key, ast.Constant)]
    return ["auto"]


def _settings(context: typer.Context) -> list[str]:
    if context.command.name == "generate":
        return [f"{name}=" for name in _fields(context, "GeneratorOptions")]
    names = _fields(context, "Options")
    if context.command.name not in ("check", "inspect"):
        from islands.settings import Settings

        names += options.names(Settings)
    return [f"{name}=" for name in dict.fromkeys(names)]


def _columns(context: typer.Context) -> list[str]:
    return [f"{spec.name}.{column.name}=" for spec in _specs(context) for column in spec.columns]


def _sheets(context: typer.Context) -> list[str]:
    return [f"{spec.name}=" for spec in _specs(context)]


def _topologies(_: typer.Context) -> Iterable[str]:
    from migration.topologies import Topology

    return map(options.spelling, Topology)


def _time_units(_: typer.Context) -> Iterable[str]:
    from problems.tables.reading import CHOICES

    return CHOICES["time_unit"]


_OFFERS: dict[str, _Offer] = {
    "problem": _problems,
    "preset": _presets,
    "assignments": _settings,
    "grid": _settings,
    "columns": _columns,
    "sheets": _sheets,
    "topology": _topologies,
    "time_unit": _time_units,
    "design": _words_in("square|factorial|one-at-a-time"),
}


def _problem(context: typer.Context) -> str | None:
    """Return the built-in problem on the command line.

    While a flag lacks its value, the arguments are not parsed, so the raw words are searched too.
    """
    words = (context.params.get("problem"), *context.args)
    return next((word for word in words if word in catalogue.names()), None)


def _specs(context: typer.Context) -> "list[TableSchema]":
    if not (problem := _problem(context)):
        return []
    if (_PROBLEMS / problem / "data" / "schema.py").exists():
        schema = import_module(f"problems.{problem}.data.schema").SCHEMA
    else:
        schema = catalogue.find(problem).schema
    return [*schema.tables, schema.schedule]


def _fields(context: typer.Context, name: str) -> list[str]:
    problem = _problem(context)
    return _fields_in(problem, name) if problem else []


def _fields_in(folder: str, name: str) -> list[str]:
    """Return the fields of a class, after those that it inherits from the calendar's settings."""
    match _definition(folder, name):
        case ast.ClassDef(bases=bases, body=body):
            names = [each for base in bases for each in _fields_in("calendars", ast.unparse(base))]
            return names + [ast.unparse(at.target) for at in body if isinstance(at, ast.AnnAssign)]
    return []


def _definition(folder: str, name: str) -> ast.stmt | None:
    """Find the class or the constant of that name in a folder of `problems`."""
    for source in (_PROBLEMS / folder).rglob("*.py"):
        text = source.read_text("utf-8")
        for statement in ast.parse(text).body if name in text else ():
            match statement:
                case ast.ClassDef(name=found) | ast.Assign(targets=[ast.Name(id=found)]):
                    if found == name:
                        return statement
    return None
