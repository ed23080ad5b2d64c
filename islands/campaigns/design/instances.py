"""Reads each of a campaign's instances once, and gives it a unique name."""

import hashlib
import json
import os
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path

from islands.arguments import FilePath, InstanceLike
from islands.campaigns.design.configs import Config
from islands.formatting import printable
from islands.run.request import Request, read_request
from problems.calendars.settings import CalendarSettings
from problems.core import options
from problems.core.catalogue import title_of
from problems.core.errors import InputError
from problems.core.protocol import Problem
from problems.tables.loading import Source, instance_source, origin_of
from problems.tables.reading import DEFAULT_READING, Reading
from problems.tables.table import Table, text_of

Instances = FilePath | Iterable[FilePath] | Mapping[str, InstanceLike] | None
"""Paths, or a dict from names to instances, or None if the problem reads no tables."""


@dataclass(frozen=True)
class Instance:
    name: str
    source: Source | None
    kind: type[Problem]
    reading: Reading
    _read: dict[str, Request] = field(default_factory=dict, repr=False)
    _digests: dict[str, str] = field(default_factory=dict, repr=False)

    @property
    def origin(self) -> str | None:
        return origin_of(self.source) if self.source else None

    def request(self, config: Config) -> Request:
        """Read the instance for a configuration.

        The settings of the search are left out, so that many configurations share one problem.
        """
        owned = options.names(self.kind.options_type)
        own = {name: value for name, value in config.settings.items() if name in owned}
        key = repr((config.preset, sorted(own.items())))
        if key not in self._read:
            self._read[key] = read_request(self.kind, self.source, config.preset, own, self.reading)
        return self._read[key]

    def calendar_in(self, config: Config) -> dict[str, object]:
        """The settings by which dates and units are read. No others affect the tables."""
        names = options.names(CalendarSettings) if self.kind.schema.calendar else ()
        return {name: config.settings[name] for name in names if config.settings.get(name)}

    def content(self, config: Config, calendar: Mapping[str, object]) -> str:
        """A digest of the tables as this `calendar` gives them, be it the `config`'s or another."""
        key = repr(sorted(calendar.items()))
        if key not in self._digests:
            is_own = calendar == self.calendar_in(config)
            request = self.request(config if is_own else Config(settings=calendar))
            self._digests[key] = _digest_of(request)
        return self._digests[key]


def name_instances(
    kind: type[Problem], given: Instances, reading: Reading | None, known: Mapping[str, str | None]
) -> list[Instance]:
    """Name the instances. `known` maps the names that are already in use to their paths."""
    if isinstance(given, Mapping):
        sources = {printable(str(name)): instance_source(each) for name, each in given.items()}
    else:
        sources = {**_by_shortest_name(_paths(given), known)}
    if not sources and kind.schema.tables:
        raise InputError("a campaign needs an instance")
    sources = sources or {title_of(kind.name): None}
    return [
        Instance(name, source, kind, reading or DEFAULT_READING) for name, source in sources.items()
    ]


def _digest_of(request: Request) -> str:
    written = request.tables.named.get("settings", Table((), ()))
    tables = {**request.problem.tables().named, "settings": written}
    texts = {
        name: [table.columns, *([*map(text_of, row)] for row in table.rows)]
        for name, table in tables.items()
    }
    return hashlib.sha256(json.dumps(texts, sort_keys=True).encode()).hexdigest()[:16]


def _paths(given: FilePath | Iterable[FilePath] | None) -> list[Path]:
    listed = (
        [given] if isinstance(given, str | os.PathLike) else [*(() if given is None else given)]
    )
    if hasattr(given, "columns") or not all(isinstance(each, str | os.PathLike) for each in listed):
        raise InputError("instances in memory need names: give a dict of them, {name: tables}")
    return list(dict.fromkeys(Path(os.path.abspath(path)) for path in listed))  # noqa: PTH100


def _by_shortest_name(paths: list[Path], known: Mapping[str, str | None]) -> dict[str, Path]:
    """Give each path the shortest name that no other path could have."""
    earlier = {Path(path): name for name, path in known.items() if path}
    # A file that is gone is no rival, since it may have been moved to one of these paths.
    rivals = {*paths, *filter(os.path.exists, earlier)}
    claims: dict[str, set[Path]] = {}
    for path in rivals:
        for name in _names(path):
            claims.setdefault(name, set()).add(path)
    named = {}
    for path in paths:
        free = (name for name in _names(path) if claims[name] == {path})
        named[earlier.get(path) or printable(next(free, str(path)))] = path
    return named


def _names(path: Path) -> Iterator[str]:
    """Yield ever longer names for a path: 'la01', 'la01.txt', 'shops/la01.txt' and so on."""
    if not os.path.isdir(path):  # noqa: PTH112 (pathlib raises on a closed folder)
        yield path.stem
    for count in range(1, len(path.parts)):
        yield "/".join(path.parts[-count:])
