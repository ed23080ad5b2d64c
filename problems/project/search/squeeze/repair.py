"""Repairs a draft by local search with constraint weighting.

Each step draws a broken constraint, moves the activity in it that is cheapest to move, even if that
makes the draft worse, and raises the constraint's weight. An activity that has just moved stays for
a few steps, so that what it has displaced goes next. The weighting follows Morris, "The Breakout
Method for Escaping from Local Minima".
"""

from typing import NamedTuple

import numpy as np
from numba.cpython.unsafe.numbers import trailing_zeros

from problems.compiled.array_ops import fill
from problems.compiled.dtypes import HUGE, IndexArray, IntArray, signed, unsigned
from problems.compiled.jit import inline, kernel, noinline
from problems.compiled.rng import Rng, randrange
from problems.compiled.vectors import WIDTH, load, sign_bits
from problems.project.search.arrays import Project
from problems.project.search.squeeze.draft import Draft, relocate
from problems.project.search.squeeze.pricing import Move, Pricing, cheapest_move
from problems.project.search.squeeze.weights import LINK_RAISE, fade

_TENURE = 2  # the steps for which a moved activity stays
_FADE_EVERY, _KEPT = 1024, 0.8
_SAMPLE = 6  # the activities whose modes are tried for an exceeded budget
_WORK_PER_STEP, _CELLS_PER_WORK = 110, 32


class Memory(NamedTuple):
    moved_at: IntArray
    """The step in which each activity last moved."""
    overloaded: IndexArray
    culprits: IndexArray
    """Scratch: the overloaded cells of `Draft.free`, and the activities in a broken constraint."""


@kernel
def empty_memory(draft: Draft) -> Memory:
    count = len(draft.mode)
    cells, culprits = np.empty(draft.free.size, np.uint32), np.empty(count + _SAMPLE, np.uint32)
    return Memory(np.empty(count, np.int64), cells, culprits)


@noinline
def repair(
    project: Project, pricing: Pricing, memory: Memory, deadline: int, work: int, rng: Rng
) -> tuple[int, int]:
    """Return the steps made and the work left, which is above zero if the draft is mended."""
    draft, weights, moved_at = pricing.draft, pricing.weights, memory.moved_at
    fill(moved_at, -HUGE)
    step, scanned = 0, draft.free.size + len(draft.start)
    while work > 0:
        cells, links = _list_overloaded(draft, memory.overloaded, deadline), draft.broken_count[0]
        faults = cells + links
        for left in draft.left:
            faults += left < 0
        if not faults:
            break
        step, work = step + 1, work - _WORK_PER_STEP - scanned // _CELLS_PER_WORK

        fault = randrange(rng, faults)
        if fault < cells:
            resource, time = divmod(memory.overloaded[fault], unsigned(draft.free.shape[1]))
            count = _list_running(project, draft, resource, time, memory.culprits)
            weights.load[resource, time] += weights.load_raise[resource]
        elif fault < cells + links:
            earlier, later = draft.broken[fault - cells, 0], draft.broken[fault - cells, 1]
            count, memory.culprits[0], memory.culprits[1] = 2, earlier, later
            weights.link[earlier, later] += LINK_RAISE
        else:
            count, budget = _SAMPLE, _exceeded_budget(draft, fault - cells - links)
            for at in range(count):
                memory.culprits[at] = project.flexible[randrange(rng, len(project.flexible))]
            weights.budget[budget] += weights.budget_raise[budget]

        best, chance, oldest = Move(HUGE, -1, 0, 0, 0), randrange(rng, 2 * WIDTH), -HUGE
        for activity in memory.culprits[:count]:
            if step - moved_at[activity] > _TENURE:
                move = cheapest_move(project, pricing, activity, deadline, chance)
                work -= move.work
                if (move.delta, moved_at[activity]) < (best.delta, oldest):
                    best, oldest = move, moved_at[activity]
        if best.delta < HUGE:
            relocate(project, draft, unsigned(best.activity), best.mode, best.start)
            moved_at[best.activity] = step
        if step % _FADE_EVERY == 0:
            fade(project, weights, _KEPT)
    return step, work


@inline
def _list_overloaded(draft: Draft, cells: IndexArray, deadline: int) -> int:
    count = 0
    for resource in range(len(draft.free)):
        cell = first = resource * draft.free.shape[1]
        while cell < first + deadline:
            bits = sign_bits(load(draft.free, cell))
            while bits:
                cells[unsigned(count)] = cell + trailing_zeros(bits)
                count, bits = count + 1, bits & (bits - 1)
            cell += WIDTH
    return count


@inline
def _list_running(
    project: Project, draft: Draft, resource: int, time: int, activities: IndexArray
) -> int:
    """List the activities that hold a resource in a period, and return their number."""
    count = first = 0
    while first < len(draft.mode):
        has_started = load(draft.start, first) < time + 1
        bits = sign_bits(has_started & (load(draft.end, first) >= time + 1))
        while bits:
            activity = activities[unsigned(count)] = unsigned(first + trailing_zeros(bits))
            count += project.demand[draft.mode[activity], resource] > 0
            bits &= bits - 1
        first += WIDTH
    return count


@inline
def _exceeded_budget(draft: Draft, skipped: int) -> int:
    resource = -1
    while skipped >= 0:
        resource += 1
        skipped -= draft.left[resource] < 0
    return signed(resource)
