"""The instance as arrays of integers."""

from decimal import Decimal
from typing import NamedTuple

import numpy as np

from problems.compiled.dtypes import BoolArray, IndexArray, IntArray
from problems.compiled.jit import inline
from problems.core.amounts import exactly
from problems.parallel.data.instance import FIRST, MOST_JOBS, Instance, Weights

INELIGIBLE = -1
"""The duration of a job on a type of machine that cannot run it."""
NO_JOB = MOST_JOBS


class Plant(NamedTuple):
    ready: IntArray
    due: IntArray
    earliness: IntArray
    tardiness: IntArray
    machineless: BoolArray
    """Marks the jobs that hold no machine. They are ineligible for types on which they would."""
    duration: IntArray
    """The duration on each type of machine of each job."""
    kind: IndexArray
    """The type of each machine."""
    setup_row: IndexArray
    """The row of `setups` for each type and previous job, which may be NO_JOB. Row 0 is zero."""
    setups: IntArray
    """The setup time in each such row for each next job."""
    time_scale: int
    weight_scale: int

    @property
    def earliness_is_free(self) -> bool:
        return not self.earliness.any()

    def penalty_of(self, cost: int) -> Decimal:
        return Decimal(cost) / self.time_scale / self.weight_scale


@inline
def setup_of(plant: Plant, kind: int, before: int, job: int) -> int:
    return int(plant.setups[plant.setup_row[kind, before], job])


@exactly
def plant_of(instance: Instance, common: Weights) -> Plant:
    jobs, kinds = instance.jobs, {kind: at for at, kind in enumerate(instance.types)}
    time_scale, weight_scale = instance.time_scale, instance.weight_scale(common)
    duration = np.full((len(kinds), len(jobs)), INELIGIBLE, np.int64)
    machineless = np.zeros(len(jobs), np.bool_)
    for index, job in enumerate(jobs):
        free = [kind for kind in job.durations if not instance.holds_machine(index, kind)]
        machineless[index] = bool(free)
        for kind in free or job.durations:
            duration[kinds[kind], index] = int(job.durations[kind] * time_scale)

    indices = {FIRST: NO_JOB} | {job.name: index for index, job in enumerate(jobs)}
    steps = {time: int(time * time_scale) for time in instance.setup_times}
    setup_row = np.zeros((len(kinds), NO_JOB + 1), np.uint32)
    setups = np.zeros((len(instance.setups) + 1, len(jobs)), np.int64)
    for row, ((kind, before), times) in enumerate(instance.setups.items(), start=1):
        setup_row[kinds[kind], indices[before]] = row
        setups[row] = np.fromiter(map(steps.__getitem__, times), np.int64, len(jobs))

    dates = [[int(time * time_scale) for time in (job.ready, job.due)] for job in jobs]
    weights = [[int(weight * weight_scale) for weight in job.weights(common)] for job in jobs]
    ready, due, earliness, tardiness = np.hstack([dates, weights], dtype=np.int64).T.copy()
    machines = np.array([kinds[kind] for kind in instance.machines.values()], np.uint32)
    return Plant(
        ready=ready,
        due=due,
        earliness=earliness,
        tardiness=tardiness,
        machineless=machineless,
        duration=duration,
        kind=machines,
        setup_row=setup_row,
        setups=setups,
        time_scale=time_scale,
        weight_scale=weight_scale,
    )
