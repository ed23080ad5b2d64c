"""`tune`."""

from collections.abc import Callable, Mapping
from functools import partial
from pathlib import Path

from islands.arguments import FilePath, ProblemLike, check_kinds
from islands.budget import count_of
from islands.campaigns.api import common_config, session_at
from islands.campaigns.configs import Grid, axes_of
from islands.campaigns.defaults import CANDIDATES, CHECKPOINT_EVERY, ROUNDS, TUNING_SEEDS
from islands.campaigns.instances import Instances, name_instances
from islands.campaigns.seeds import Seeds, seeds_in
from islands.campaigns.session import Listener
from islands.defaults import WAIT
from islands.engines.site import Site
from islands.request import NOT_SETTINGS
from islands.tuning import factors, probe
from islands.tuning.confirmation import confirm, fresh_seeds
from islands.tuning.designs import DESIGNS
from islands.tuning.experiment import experiment, planned
from islands.tuning.meta import meta
from islands.tuning.outcome import TuningResult, conclude_tuning
from islands.tuning.trials import Factors, Finding, Trials
from problems import catalogue
from problems.errors import InputError, unknown
from problems.tables.reading import UNAIDED, Reading

_METHODS = ("probe", "design", "meta")


def tune(
    problem: ProblemLike,
    instances: Instances = None,
    *,
    method: str,
    out: FilePath,
    seeds: Seeds = TUNING_SEEDS,
    preset: str = "auto",
    settings: Mapping[str, object] | None = None,
    grid: Grid | None = None,
    design: str | None = None,
    candidates: int | None = None,
    rounds: int | None = None,
    reading: Reading | None = None,
    time: float | str | None = None,
    epochs: int | None = None,
    generations: int | None = None,
    islands: int | None = None,
    topology: str | None = None,
    layers: int | str | None = None,
    engine: str = "auto",
    address: str | None = None,
    workers: int | None = None,
    wait: float | str = WAIT,
    checkpoint_every: float | str = CHECKPOINT_EVERY,
    progress: Listener | None = None,
) -> TuningResult:
    """Look for settings that beat `preset` and `settings`. The arguments mean what the flags do.

    The trials are a campaign in `out`, so the same call again makes only the missing runs. It
    raises what `campaign` does. If `progress` returns True, it raises `Interrupted` too, since
    half a search has no winner.
    """
    check_kinds(out=out, preset=preset, settings=settings, reading=reading, progress=progress)
    _check_method(method, design, candidates, rounds)
    kind, chosen = catalogue.find(problem), seeds_in(seeds)
    named = {"time": time, "epochs": epochs, "generations": generations, "islands": islands}
    named |= {"topology": topology, "layers": layers}
    start = common_config(kind, settings, named, target=None).changed(kind, {"preset": preset})
    if start.settings.get("operators") == "probe":
        raise InputError("operators=probe would override what is tuned: use --method probe")
    given = _factors(axes_of(kind, grid or {}))
    site = Site(engine, address, workers, wait)
    with session_at(site, Path(out), kind.name, checkpoint_every, progress) as session:
        read = name_instances(
            kind, instances, reading or UNAIDED, session.folder.manifest.instances
        )
        trials = Trials(session, read, start, chosen, 2 * len(read) * len(fresh_seeds(chosen)))
        search: Callable[[], Finding]
        if method == "probe":
            search = partial(probe.probe, trials, probe.factors_for(trials, given))
        elif method == "design":
            levels = given or factors.for_design(trials.search)
            search = partial(experiment, trials, levels, planned(levels, design))
        else:
            levels = given or factors.for_meta(trials.search)
            search = partial(meta, trials, levels, candidates or CANDIDATES, rounds or ROUNDS)
        trials.require_possible(given)
        with session.opened(read):
            finding = search()
            is_new = any(trials.level_of(name) != level for name, level in finding.winner.items())
            confirmation = confirm(trials, finding.winner) if is_new else None
            site.close()
            return conclude_tuning(trials, method, finding, confirmation)


def _check_method(
    method: str, design: str | None, candidates: int | None, rounds: int | None
) -> None:
    if method not in _METHODS:
        raise unknown("method", str(method), _METHODS)
    if design is not None and design not in DESIGNS:
        raise unknown("design", str(design), DESIGNS)
    if design is not None and method != "design":
        raise InputError("only the method 'design' takes a design")
    for name, value, fewest in (("candidates", candidates, 2), ("rounds", rounds, 1)):
        if value is not None and count_of(name, value, fewest) and method != "meta":
            raise InputError(f"only the method 'meta' takes {name}")


def _factors(axes: Factors) -> Factors:
    for name, levels in axes.items():
        if name in (*NOT_SETTINGS, "objective"):
            raise InputError(f"'{name}' cannot be tuned: compare its values in a campaign")
        if len(levels) < 2:
            raise InputError(f"tuning '{name}' takes two values or more")
    return axes
