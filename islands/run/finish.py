"""Builds the result of a finished run."""

import platform
from functools import cache
from importlib.metadata import version

from islands.coordinator.state import Snapshot
from islands.result import Result, plain_figures
from islands.run.repeat import repeat_command
from islands.run.spec import RunSpec
from islands.run.verification import CheckedSchedule
from islands.storage.tables import typed_arrow
from islands.version import __version__
from problems.core.amounts import plain_number


def result_of(
    spec: RunSpec, end: Snapshot, best: CheckedSchedule | None, stopped: str, engine: str
) -> Result:
    search, epochs, bound = spec.search, end.state.epoch, spec.search.problem.bound()
    freeze = search.start and search.start.freeze
    return Result(
        problem=search.problem.name,
        instance=spec.instance,
        objective=search.problem.objective.name,
        value=plain_number(best.value) if best else None,
        checked=bool(best) and search.problem.has_checker,
        unread=[*search.problem.unread],
        bound=None if bound is None else plain_number(bound),
        figures=plain_figures(best.figures) if best else {},
        preset=search.preset,
        seed=search.seed,
        islands=search.islands,
        epochs=epochs,
        generations=epochs * search.epoch_generations,
        evaluations=end.state.evaluations,
        seconds=round(end.seconds, 3),
        stopped=stopped,
        engine=engine,
        workers_lost=end.workers_lost,
        command=repeat_command(spec, epochs),
        frozen_until=freeze.given if freeze else None,
        movement=best.movement.plain() if best and best.movement else None,
        settings=search.every_setting(),
        versions=dict(_versions()),
        schedule=typed_arrow(best.schedule) if best else None,
        changes=typed_arrow(best.changes) if best and best.changes else None,
    )


@cache
def _versions() -> dict[str, str]:
    libraries = {name: version(name) for name in ("numba", "numpy", "pyarrow", "ray")}
    return {"islands": __version__, "python": platform.python_version(), **libraries}
