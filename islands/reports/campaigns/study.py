"""A campaign's runs, as far as its journal has them."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Self

from islands.campaigns import layout
from islands.campaigns.goals import Goals, goals_of
from islands.campaigns.journal import Run, read_journal
from islands.campaigns.manifest import Manifest, read_manifest
from islands.campaigns.ranking import Standing, standing_of
from islands.reports.stored import number, number_or_none, text
from islands.storage.files import blaming

Samples = Mapping[str, Sequence[Run]]
"""The runs on one instance that did not fail, by configuration."""


@dataclass(frozen=True)
class Study:
    folder: Path
    manifest: Manifest
    runs: Sequence[Run]
    """By instance and configuration as they were given, then by seed."""

    @property
    def objective(self) -> str:
        return self.manifest.objective or "value"

    @property
    def direction(self) -> str:
        return f"{'higher' if self.manifest.maximised else 'lower'} is better"

    @property
    def title(self) -> str:
        first, *others = [*self.manifest.instances] or [self.manifest.problem]
        return f"{first} and {len(others):,} more" if others[1:] else " and ".join([first, *others])

    @property
    def configs(self) -> list[str]:
        return [*dict.fromkeys(run.config for run in self.runs)]

    def of(self, runs: Iterable[Run]) -> Self:
        return replace(self, runs=[*runs])

    def samples(self) -> dict[str, Samples]:
        """By instance, and on each the best configuration first."""
        found: dict[str, dict[str, list[Run]]] = {}
        for run in self.runs:
            if not run.error:
                found.setdefault(run.instance, {}).setdefault(run.config, []).append(run)
        return {
            instance: dict(sorted(own.items(), key=lambda item: self.standing(item[1])))
            for instance, own in found.items()
        }

    def standing(self, runs: Sequence[Run]) -> Standing:
        cost = Goals(self.manifest.maximised, None, None).cost
        return standing_of([cost(run.value) for run in runs])


def read_study(folder: Path) -> Study:
    manifest, runs = read_manifest(folder), [*read_journal(folder / layout.JOURNAL).values()]
    with blaming(folder / layout.JOURNAL):
        runs = [*map(_sound, runs)]
    with blaming(folder / layout.MANIFEST):
        _require_sound(manifest)
    return Study(folder, manifest, manifest.in_order(runs))


def _sound(run: Run) -> Run:
    for name in (run.instance, run.config, run.error or ""):
        text(name)
    for figure in (run.seed, run.value, run.seconds, run.evaluations):
        number_or_none(figure)
    for step in run.improvements:
        number(sum(step))
    return run


def _require_sound(manifest: Manifest) -> None:
    for name in (manifest.problem, manifest.objective or "", *manifest.instances.keys()):
        text(name)
    for config, cells in manifest.configs.items():
        for instance in cells:
            for goal in goals_of(manifest, instance, config):
                number_or_none(goal)
