"""What the beam search knows of lags, limits and changing capacities, going forward in time.

No activity starts before the previous one in the list, even where a link would let it. So a list's
own schedule, which the serial scheme makes, may be better than the beam takes it to be.
"""

from typing import NamedTuple

from problems.compiled.dtypes import HUGE, IntArray
from problems.compiled.jit import inline
from problems.project.search.beam_states import FixedModes, FreeCapacity
from problems.search.precedence import FORWARD, linked


class Dates(NamedTuple):
    gap: IntArray
    """For each link, the least time from the predecessor's end to the successor's start."""
    lingering: IntArray
    """For each activity, how long after its end it may still hold back a successor."""
    release: IntArray
    urgent: IntArray
    """For each activity, the earliest start, and the start after which a limit is at risk."""
    times: IntArray
    taken: IntArray
    """From `times[k]` on, `taken[k, resource]` is not free. The last time is HUGE."""


@inline
def first_start(
    fixed: FixedModes, dates: Dates, free: FreeCapacity, last_row: int, step: int, activity: int
) -> int:
    """The earliest start of an eligible activity. `step` is the background's at the first row."""
    start, row = max(free.time[0], dates.release[activity]), 0
    for link in linked(fixed.links, FORWARD, activity):
        start = max(start, free.end_of[fixed.links.before[link]] + dates.gap[link])
    time, demand = start, fixed.demand[activity]
    while time < start + fixed.duration[activity]:
        while row < last_row and free.time[row + 1] <= time:
            row += 1
        while dates.times[step + 1] <= time:
            step += 1
        time = dates.times[step + 1]  # until then the load can only fall
        for resource in range(len(demand)):
            left = free.residual[row, resource] - dates.taken[step, resource]
            if demand[resource] > max(left, 0):
                start = time = min(time, free.time[row + 1] if row < last_row else HUGE)
                break
    return int(start)


@inline
def cost_at(free: FreeCapacity, last_row: int, start: int) -> float:
    """The heuristic's cost of starting an activity at any time. It is linear between two rows."""
    row = 0
    while row < last_row and free.time[row + 1] <= start:
        row += 1
    slope = 1.0
    if row < last_row:
        slope = (free.cost[row + 1] - free.cost[row]) / (free.time[row + 1] - free.time[row])
    return float(free.cost[row] + slope * (start - free.time[row]))
