"""Lays the background into the resource profile, only as far as a pass has come.

Beyond that, the profile is free. So a search for room always ends, and is repeated if it has run
past what is laid. A step function stays short, and few of its steps have to make way for new ones.
"""

from problems.compiled.array_ops import copy_into, fill
from problems.compiled.dtypes import HUGE, signed
from problems.compiled.jit import inline, noinline
from problems.compiled.simd import LANES
from problems.project.search.arrays import Project
from problems.project.search.profiles import clear_steps, step_at
from problems.project.search.timed.arrays import AHEAD, Pass, Timing
from problems.project.search.workspace import Workspace
from problems.search.precedence import BACKWARD


@inline
def clear_background(project: Project, workspace: Workspace) -> int:
    """Begin a pass, and return the time up to which the background is laid."""
    if not project.fits_bytes:
        clear_steps(workspace.steps, project.capacity)
    return signed(0)


@noinline
def lay_background(
    project: Project, timing: Timing, workspace: Workspace, way: Pass, laid: int, needed: int
) -> int:
    """Lay the background from `laid` on, at least up to `needed`, and return how far it reaches."""
    if project.fits_bytes:
        return _lay_periods(timing, workspace, way, laid, needed)
    while laid < needed:
        laid = _lay_step(project, timing, workspace, way, laid)
    return laid


@inline
def _lay_periods(timing: Timing, workspace: Workspace, way: Pass, laid: int, needed: int) -> int:
    """Enough free periods follow for the longest activity."""
    background, load = timing.background.periods[way.direction], workspace.periods.load
    shift = timing.horizon - way.finish if way.direction == BACKWARD else 0
    resources = len(background)
    while laid < needed + AHEAD:
        for resource in range(resources):
            source = background[resource, shift + laid : shift + laid + LANES]
            copy_into(source, load[laid * resources + resource * LANES :])
        laid += LANES
    fill(load[laid * resources : (laid + timing.longest + 2 * LANES) * resources], 0)
    return laid


@inline
def _lay_step(project: Project, timing: Timing, workspace: Workspace, way: Pass, laid: int) -> int:
    """Give the last step, which is free and begins at `laid`, its background and its end."""
    times, taken, steps = timing.background.times, timing.background.taken, workspace.steps
    if way.direction == BACKWARD:
        source = step_at(times, way.finish - laid - 1)
        end = way.finish - times[source]
    else:
        source = step_at(times, laid)
        end = times[source + 1]
    if end <= laid or end == HUGE:  # before time 0 and after the horizon, all is free
        return HUGE
    last = steps.used[0] - 1
    copy_into(project.capacity, steps.residual[last + 1])
    for resource in range(len(project.capacity)):
        steps.residual[steps.rows[last], resource] -= taken[source, resource]
    steps.times[last + 1], steps.rows[last + 1] = end, last + 1
    steps.times[last + 2], steps.used[0] = HUGE, last + 2
    return int(end)
