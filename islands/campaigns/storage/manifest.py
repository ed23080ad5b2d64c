"""`campaign.json` records the conditions of each cell's runs, so that unlike runs never mix."""

import json
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from islands.campaigns.storage import layout
from islands.campaigns.storage.journal import RunKey, RunRecord
from islands.settings import Settings
from islands.storage.files import json_bytes, replace_file, validating
from islands.storage.format import FORMAT, require_known
from problems.core.options import plain, spelling
from problems.tables.inventory import reservation

Conditions = Mapping[str, Any]

_WORDS = {"seconds": "time"}


@dataclass
class Manifest:
    problem: str
    objective: str | None = None
    maximised: bool = False
    instances: dict[str, str | None] = field(default_factory=dict)
    """The path from which each instance was last read."""
    contents: dict[str, str] = field(default_factory=dict)
    """A digest of each instance's tables."""
    references: dict[str, float] = field(default_factory=dict)
    configs: dict[str, dict[str, Conditions]] = field(default_factory=dict)
    """The conditions of each cell, by configuration and then by instance."""
    unread: dict[str, list[str]] = field(default_factory=dict)
    """The parts of each instance that were not read, if it has any."""
    calendars: dict[str, dict[str, object]] = field(default_factory=dict)
    """The settings of working time by which an instance was read for its digest, if any."""

    def unread_warnings(self) -> list[str]:
        return [f"{name}: {reservation(unread)}" for name, unread in self.unread.items()]

    def conditions(self, instance: str, config: str) -> Conditions | None:
        return self.configs.get(config, {}).get(instance)

    def in_order(self, runs: Iterable[RunRecord]) -> list[RunRecord]:
        """Sort runs by instance and configuration in the order given, and then by seed."""
        instances, configs = (
            {name: place for place, name in enumerate(names)}
            for names in (self.instances, self.configs)
        )

        def place(run: RunRecord) -> tuple[int, int, RunKey]:
            return instances.get(run.instance, 0), configs.get(run.config, len(configs)), run.key

        return sorted(runs, key=place)

    def write(self, folder: Path) -> None:
        replace_file(folder / layout.MANIFEST, json_bytes({"format": FORMAT} | vars(self)))


def read_manifest(folder: Path) -> Manifest:
    path = folder / layout.MANIFEST
    with validating(path):
        content = json.loads(path.read_bytes())
        require_known(content.pop("format"), path)
        manifest = Manifest(**content)
        for cells in manifest.configs.values():
            for conditions in cells.values():
                differences(conditions, conditions)
        dict(manifest.instances), dict(manifest.contents), dict(manifest.references)
        manifest.unread_warnings(), [*map(dict, dict(manifest.calendars).values())]
    return manifest


def differences(earlier: Conditions, now: Conditions) -> list[str]:
    """Describe how conditions differ. A setting that one side's release lacked had its default."""
    defaults = plain(Settings())
    old, new = (
        defaults
        | {"preset": conditions["preset"], **conditions["budget"], **conditions["settings"]}
        for conditions in (earlier, now)
    )
    is_same = earlier.get("behaviour") == now.get("behaviour")
    return [
        f"{_WORDS.get(name, name)} was {spelling(value)} and is now {spelling(new[name])}"
        for name, value in old.items()
        if new.get(name, value) != value
    ] or ([] if is_same else ["the problem's code or data has changed"])


def describe_budget(conditions: Conditions) -> str:
    """Describe a budget, as in 'time=10 target=5'."""
    given = {_WORDS.get(name, name): value for name, value in conditions["budget"].items()}
    return " ".join(
        f"{name}={spelling(value)}" for name, value in given.items() if value is not None
    )
