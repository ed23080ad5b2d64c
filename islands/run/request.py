"""Reads what the user asked for into a problem and its settings.

A setting comes from the last of these that gives it: its default, the preset, the instance's
`settings` table, and what the user passed.
"""

import math
import tomllib
from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from islands.arguments import ProblemLike
from islands.defaults import BUDGETS
from islands.settings import MAY_BE_HIDDEN, Settings
from problems.calendars.clock import Clock, needs_clock
from problems.calendars.settings import read_setting
from problems.core import catalogue, options
from problems.core.errors import InputError, gathered, unknown
from problems.core.protocol import Preset, Problem
from problems.tables.files.text import read_text
from problems.tables.loading import Source, load_schedule, load_tables
from problems.tables.reading import DEFAULT_READING, Reading
from problems.tables.table import Record, Table, Tables, by_name

Named = ProblemLike | type[Problem]

NOT_SETTINGS = (*BUDGETS, "target", "preset")
"""The names that a campaign may vary although they are not settings."""


@dataclass(frozen=True)
class Request:
    """What the user asked for, read and typed. Automatic settings are not resolved yet."""

    problem: Problem
    settings: Settings
    given: dict[str, str]
    """The settings that the user passed, as they would type them."""
    tables: Tables
    """The instance as it was read, which `load_schedule` needs."""
    preset: str
    instance: Source | None
    reading: Reading
    plan: Source | None


def read_request(
    named: Named,
    instance: Source | None,
    preset: str,
    given: Mapping[str, object],
    reading: Reading = DEFAULT_READING,
    plan: Source | None = None,
) -> Request:
    """Read the instance and the settings.

    `plan` is the schedule to start from, which may lie among the instance's files.
    """
    kind = catalogue.find(named)
    _require_own_names(kind)
    if preset not in kind.presets:
        raise unknown(f"{kind.name} preset", preset, kind.presets)
    typed = _typed(kind, given)
    tables = load_tables(kind, instance, reading, plan, typed)
    chosen = _from_table(kind, tables) | typed
    problem = _problem(kind, tables, _from_preset(kind, kind.presets[preset]) | chosen)
    searching = {name: chosen[name] for name in search_names(kind) if name in chosen}
    settings = with_chosen(_settings(kind, _from_preset(kind, problem.preset(preset))), searching)
    spelt = {key: options.spelling(value) for key, value in typed.items()}
    return Request(problem, settings, spelt, tables, preset, instance, reading, plan)


def with_chosen(settings: Settings, chosen: Mapping[str, Any]) -> Settings:
    """Replace a preset's settings of the search by those that the user chose.

    Subproblems use no setting of the GA, of migration or of layers. So a user who chooses one of
    those gets them only by asking.
    """
    if chosen.keys() - {"islands"}:
        chosen = {"subproblems": "off", **chosen}
    return replace(settings, **chosen)


def search_names(kind: type[Problem]) -> list[str]:
    """Return the names of the search's settings, without those that the problem's own hide."""
    owned = options.names(kind.options_type)
    return [name for name in options.names(Settings) if name not in owned]


def read_plan(
    named: Named,
    instance: Source | None,
    schedule: Source,
    given: Mapping[str, object],
    reading: Reading,
) -> tuple[Problem, Table]:
    """Read a problem and a schedule for it. Settings of the search are ignored."""
    kind = catalogue.find(named)
    typed = _typed(kind, given)
    tables = load_tables(kind, instance, reading, schedule, typed)
    return problem_of(kind, tables, typed), load_schedule(kind, schedule, tables, reading)


def problem_of(kind: type[Problem], tables: Tables, given: Mapping[str, object]) -> Problem:
    """Build the problem alone, with the settings in its tables and those that the user gave."""
    return _problem(kind, tables, _from_table(kind, tables) | _typed(kind, given))


def read_config(named: Named, path: Path) -> dict[str, object]:
    """Read settings from a TOML file of `name = value` lines."""
    kind, text = catalogue.find(named), read_text(path)
    try:
        return _typed(kind, tomllib.loads(text))
    except (tomllib.TOMLDecodeError, InputError) as error:
        raise InputError(f"{path}: {error}") from None


def problem_and_settings(
    kind: type[Problem], tables: Tables, values: Mapping[str, object]
) -> tuple[Problem, Settings]:
    """Build the problem and the settings of the search, each from the values that it owns."""
    return _problem(kind, tables, values), _settings(kind, values)


def convert(kind: type[Problem], name: str, value: object) -> tuple[str, object]:
    """Return the proper name and the typed value of a setting of the problem or of the search."""
    owners = {key: owner for owner in (Settings, kind.options_type) for key in options.names(owner)}
    key = options.key_of(name)
    if key not in owners:
        if kind.schema.is_verbatim and key in (form.name.lower() for form in kind.schema.tables):
            raise InputError(f"'{name}' is a table: to make it a setting, give it a default")
        raise unknown("setting", name, owners)
    if options.is_due(owners[key], key) and needs_clock(text := options.spelling(value).strip()):
        return key, text
    return key, options.convert(owners[key], key, value)


def _require_own_names(kind: type[Problem]) -> None:
    for name in options.names(kind.options_type):
        if name in (*options.names(Settings), *NOT_SETTINGS) and name not in MAY_BE_HIDDEN:
            raise InputError(f"{kind.name}: rename the setting '{name}', which is the search's")


def _problem(kind: type[Problem], tables: Tables, values: Mapping[str, object]) -> Problem:
    own = {name: values[name] for name in options.names(kind.options_type) if name in values}
    for name, value in own.items():
        if value is not None and options.is_due(kind.options_type, name):
            own[name] = _due(kind, name, options.spelling(value), tables)
    return kind(tables, options.build(kind.options_type, own))


def _due(kind: type[Problem], name: str, text: str, tables: Tables) -> object:
    """Convert a setting such as a deadline to the instance's working time."""
    clock = tables.clock or Clock(None, None, {})
    time = read_setting(name, text, lambda text: clock.time(text, end=True))
    if time < 0:
        raise InputError(f"setting '{name}' cannot be '{text}': that is before 'begin'")
    return time if options.takes_fractions(kind.options_type, name) else math.floor(time)


def _settings(kind: type[Problem], values: Mapping[str, object]) -> Settings:
    searching = {name: values[name] for name in search_names(kind) if name in values}
    return options.build(Settings, searching)


def _from_preset(kind: type[Problem], preset: Preset) -> dict[str, object]:
    hidden = {*MAY_BE_HIDDEN}.intersection(options.names(kind.options_type))
    return _typed(kind, {key: value for key, value in preset.settings.items() if key not in hidden})


def _typed(kind: type[Problem], values: Mapping[str, object]) -> dict[str, object]:
    return dict(convert(kind, name, value) for name, value in values.items())


def _from_table(kind: type[Problem], tables: Tables) -> dict[str, object]:
    if "settings" not in tables.named:
        return {}

    def read(record: Record) -> tuple[str, object]:
        try:
            return convert(kind, record.text("setting"), record.text("value"))
        except InputError as error:
            raise InputError(f"{record.source}, row {record.row}: {error}") from None

    records = by_name(tables.named["settings"].records(("setting", "value")), "setting")
    return dict(gathered(read, (record for record in records.values() if record.text("value"))))
