"""The instance as arrays of integers, both forwards and as its mirror image.

The mirror image runs every route backwards. Its schedules, read from their end, are schedules of
the instance, and packing finds different ones in it.
"""

import math
from decimal import Decimal
from itertools import accumulate
from typing import NamedTuple

import numpy as np

from problems.compiled.dtypes import IntArray
from problems.compiled.jit import inline
from problems.nowait.data.instance import Instance


class Routes(NamedTuple):
    """The operations that take time, sorted by job and machine. Times are in steps."""

    first: IntArray
    """Job `j` has the operations from `first[j, m]` up to `first[j, m + 1]` on machine `m`."""
    machine: IntArray
    duration: IntArray
    offset: IntArray
    """The time from the job's start to the operation's. Row 1 is for the mirror image."""
    length: IntArray
    """The total duration of each job."""
    step: int
    scale: float

    @property
    def unit(self) -> Decimal:
        """The length of a step in the user's unit of time."""
        return Decimal(self.step) / int(self.scale)


def routes_of(instance: Instance) -> Routes:
    scale, machines = instance.scale, {name: at for at, name in enumerate(instance.machines)}
    times = [[int(step.duration * scale) for step in job.route] for job in instance.jobs]
    step = math.gcd(*(time for route in times for time in route)) or 1
    operations = sorted(
        (index, machines[operation.machine], time // step, (end - time) // step)
        for index, (job, route) in enumerate(zip(instance.jobs, times, strict=True))
        for operation, time, end in zip(job.route, route, accumulate(route), strict=True)
        if time
    )
    job, machine, duration, offset = np.array(operations, np.int64).reshape(-1, 4).T.copy()
    length = np.array([sum(route) // step for route in times], np.int64)
    places = np.arange(len(times))[:, np.newaxis] * len(machines) + np.arange(len(machines) + 1)
    return Routes(
        first=np.searchsorted(job * len(machines) + machine, places),
        machine=machine,
        duration=duration,
        offset=np.stack([offset, length[job] - offset - duration]),
        length=length,
        step=step,
        scale=float(scale),
    )


@inline
def colliding(routes: Routes, mirror: int, other: int, own: int) -> tuple[int, int]:
    """The least and the greatest distance between job starts at which two operations overlap."""
    together = routes.offset[mirror, other] - routes.offset[mirror, own]
    return together - routes.duration[own] + 1, together + routes.duration[other] - 1
