"""What makes one partial schedule more promising than another with as many jobs.

Its promise is the time that it has used, less the time that its jobs are worth: what they would
take at the pace of a good schedule. Time used is the latest start, and a share of all that reaches
past it. The shares were fitted on random shops, and each beam varies them a little.
"""

from typing import NamedTuple

import numpy as np

from problems.draws import between
from problems.dtypes import Floats, Wholes
from problems.jit import kernel
from problems.nowait.arrays import Routes
from problems.stream import Stream, below, uniform

_PACE = 0.85, 1.05  # against that of the best schedule so far
_PENDING = 0.35, 0.6
_FRONTIER = 0.2, 0.4
_NOISE = 0.02  # in a job's worth
_ALL_WEIGHTS = 1024


class Guide(NamedTuple):
    mirror: int
    ends: Wholes
    """How long after its start each job leaves each machine."""
    weight: Wholes
    """By machine: higher for a busy one."""
    worth: Floats
    """By job."""
    pending: float
    """The price of each step that a job has yet to run after the latest start."""
    frontier: float
    """Likewise for each step until a machine's last operation ends, times its weight."""
    least_cost: Floats
    """By job: what it adds as the latest job to start, if it runs alone."""


@kernel
def draw_guide(routes: Routes, mirror: int, makespan: float, stream: Stream) -> Guide:
    jobs, machines = len(routes.length), routes.first.shape[1] - 1
    weight = _draw_weights(routes, stream)
    ends, worth, total = np.zeros((jobs, machines), np.int64), np.zeros(jobs), 0.0
    for job in range(jobs):
        for own in range(routes.first[job, 0], routes.first[job, -1]):
            machine, duration = routes.machine[own], routes.duration[own]
            ends[job, machine] = max(ends[job, machine], routes.offset[mirror, own] + duration)
            worth[job] += float(weight[machine]) * duration
        total += worth[job]
    time, length = makespan * between(stream, _PACE), 0.0
    for job in range(jobs):
        worth[job] *= time / max(total, 1.0) * (1.0 + _NOISE * (uniform(stream) - 0.5))
        length += routes.length[job]
    pending = between(stream, _PENDING) * time / max(length, 1.0)
    frontier, least_cost = between(stream, _FRONTIER) / _ALL_WEIGHTS, np.empty(jobs)
    for job in range(jobs):
        least_cost[job] = pending * routes.length[job] - worth[job]
        for machine in range(machines):
            least_cost[job] += frontier * weight[machine] * ends[job, machine]
    return Guide(mirror, ends, weight, worth, pending, frontier, least_cost)


@kernel
def _draw_weights(routes: Routes, stream: Stream) -> Wholes:
    """Each machine's load to the power of 1, 2 or 4, as a share of all."""
    load, total = np.zeros(routes.first.shape[1] - 1), 0.0
    for own in range(len(routes.machine)):
        load[routes.machine[own]] += routes.duration[own]
    squarings, weight = below(stream, 3), np.empty(len(load), np.int64)
    for machine in range(len(load)):
        for _ in range(squarings):
            load[machine] *= load[machine]
        total += load[machine]
    for machine in range(len(load)):
        weight[machine] = int(_ALL_WEIGHTS * load[machine] / max(total, 1.0) + 0.5)
    return weight
