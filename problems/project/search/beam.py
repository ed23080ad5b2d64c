"""Builds activity lists with beam search.

The method is described in Ow and Morton, "Filtered Beam Search in Scheduling". The islands share
one search in layers, and the pool that passes between layers holds only lists. So `grow` first
replays these lists to restore their partial schedules. At each further position, every member of
the beam offers its eligible activities, and the best extensions form the next beam.
"""

from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from problems.compiled.array_ops import copy_into, index_of
from problems.compiled.dtypes import HUGE, IntArray, signed
from problems.compiled.jit import inline, kernel
from problems.compiled.rng import Rng
from problems.core.landscape import COST, Genes, Scores, hash_term
from problems.project.search.arrays import Project
from problems.project.search.beam_dates import Dates, cost_at, first_start
from problems.project.search.beam_heuristic import BeamHeuristic, draw_heuristic
from problems.project.search.beam_states import (
    ELIGIBLE,
    NOW,
    RUNNING,
    Beam,
    FixedModes,
    FreeCapacity,
    add_if_eligible,
    clear_ends,
    copy_member,
    empty_beam,
    empty_free_capacity,
    find_free_capacity,
    first_row,
    start_eligible,
)
from problems.project.search.decoding import starts_of
from problems.project.search.profiles import step_at
from problems.search.precedence import BACKWARD, Links, linked
from problems.search.top_k import TopK, empty_top_k, finalise, offer, reset, scores_of

MOST_CANDIDATES = 64
"""A partial schedule offers at most this many eligible activities, those that waited longest."""
_OVERDUE = 0.5  # the cost of each period for which an urgent activity has been waiting


class ActivityBeamSearch:
    """The beam search in layers.

    A member of a pool is the beginning of an activity list. The modes are those of the best
    chromosome so far.
    """

    def __init__(self, project: Project, links: Links, order: list[int]) -> None:
        """Unlike the project's links, these have no padding. The order is topological."""
        self.project, self.links, self.order = project, links, np.array(order, np.int64)
        self._attempt = lru_cache(maxsize=4)(self._draw_attempt)  # all layers and islands share it

    @property
    def steps(self) -> int:
        return len(self.project.first_mode) - 1

    @cached_property
    def parallelism(self) -> float:
        """The mean number of activities that precedence alone would let run side by side."""
        project = self.project
        return float(project.duration[project.first_mode[:-1]].sum() / (project.tails.max() + 1))

    @property
    def work_per_step(self) -> float:
        return self.work_among(self.steps)

    def work_among(self, activities: int) -> float:
        """Estimate the nanoseconds of a step in a beam that lists only so many activities."""
        links, resources = len(self.links.before) / self.steps, len(self.project.capacity)
        candidates = min(2 * self.parallelism, MOST_CANDIDATES)
        return 250.0 + candidates * (20.0 + 3 * resources + links) + activities / 20

    def roots(self) -> Genes:
        return np.zeros((1, self.steps), np.int32)

    def grow(
        self, pool: Genes, steps: range, width: int, best: Genes, rng: Rng
    ) -> tuple[Genes, Scores]:
        fixed, heuristic = self._attempt(best.tobytes(), int(rng[0]))
        lists, scores = grow(fixed, None, heuristic, pool, steps.start, steps.stop, width)
        if steps.stop < self.steps:
            return lists, scores
        winner, modes = scores[:, COST].argmin(), best[self.steps :]
        order = lists[winner]
        if heuristic.direction == BACKWARD:
            order = self._forward_list(order, modes)
        return np.array([[*order, *modes]], np.int32), scores[[winner]]

    def _draw_attempt(self, best_bytes: bytes, seed: int) -> tuple[FixedModes, BeamHeuristic]:
        project, best = self.project, np.frombuffer(best_bytes, np.int32).copy()
        modes, starts = best[self.steps :], starts_of(project, best)
        duration = project.duration[modes]
        makespan = int((starts + duration).max() - starts.min())
        direction = BACKWARD if project.counts_cash else seed % 2
        order = self.order[::-1].copy() if direction == BACKWARD else self.order
        tails = longest_paths(self.links, None, order, duration, direction)
        fixed = FixedModes(self.links, duration, project.demand[modes], project.capacity)
        return fixed, draw_heuristic(project, modes, direction, tails, makespan, seed)

    def _forward_list(self, backward: Genes, modes: Genes) -> Genes:
        """Turn a list that was built from the project's end into the list of a chromosome."""
        project, order = self.project, backward[::-1]
        if project.counts_cash:
            return order
        links = project.links._replace(first=project.links.first[::-1].copy())
        mirror = project._replace(links=links)
        ends = starts_of(mirror, np.concatenate([backward, modes])) + project.duration[modes]
        return order[np.argsort(-ends[order], kind="stable")]


@kernel
def longest_paths(
    links: Links, gap: IntArray | None, order: IntArray, duration: IntArray, direction: int
) -> IntArray:
    """The longest path from each activity's start on, given a feasible order in the direction."""
    tails = duration.copy()
    for activity in order[::-1]:
        for link in linked(links, 1 - direction, activity):
            after = tails[links.before[link]] + (0 if gap is None else gap[link])
            tails[activity] = max(tails[activity], duration[activity] + after)
    return tails


class _Context(NamedTuple):
    """What all steps of one beam search share."""

    fixed: FixedModes
    heuristic: BeamHeuristic
    free: FreeCapacity
    top_k: TopK


class _Prefixes(NamedTuple):
    """For each row of a pool, where its list diverges from the previous one, and its beam member.

    Adjacent rows share one member of the beam for as long as their lists agree.
    """

    diverges_at: IntArray
    member: IntArray


@kernel
def grow(
    fixed: FixedModes,
    dates: Dates | None,
    heuristic: BeamHeuristic,
    pool: Genes,
    depth: int,
    until: int,
    width: int,
) -> tuple[Genes, Scores]:
    """Extend lists from `depth` activities to `until`, and return the best `width` of them.

    This is fastest if adjacent members of the pool begin alike, as they do in the result. Numba
    compiles it apart for a project without dates, which so pays nothing for them.
    """
    count, size, rows = len(fixed.duration), 1, max(width, len(pool))
    beam, children = empty_beam(rows, count), empty_beam(rows, count)
    top_k, prefixes = empty_top_k(width, rows), _shared_prefixes(pool, depth)
    context = _Context(fixed, heuristic, empty_free_capacity(fixed), top_k)
    steps = np.empty((until - depth, width, 2), np.int32)  # each member's parent and activity
    for activity in range(count):
        add_if_eligible(fixed, heuristic.direction, beam, signed(0), activity)

    for position in range(until):
        if position < depth:
            size = _replay(context, dates, beam, pool, position, prefixes)
        else:
            reset(top_k)
            for member in range(size):
                if dates is None:
                    _offer(context, beam, member, position + 1 == count)
                else:
                    _offer_by_dates(context, dates, beam, member)
            size = finalise(top_k)
        for place in range(size):
            extension = top_k.extension[place]
            member, slot, start = extension[0], extension[1], extension[2]
            if position >= depth:
                step = steps[position - depth, place]
                step[0], step[1] = member, beam.eligible[member, slot]
            copy_member(beam, member, children, place)
            if dates is None:
                start_eligible(fixed, heuristic, None, children, place, slot, start)
            else:
                start_eligible(fixed, heuristic, dates.lingering, children, place, slot, start)
        beam, children = children, beam

    lists = np.zeros((size, count), np.int32)
    for place in range(size):
        _trace(pool, steps, place, depth, lists[place])
    return lists, scores_of(top_k, beam.started_hash[:size])


@kernel
def _shared_prefixes(pool: Genes, depth: int) -> _Prefixes:
    diverges_at = np.zeros(len(pool), np.int64)
    for row in range(1, len(pool)):
        position = 0
        while position + 1 < depth and pool[row, position] == pool[row - 1, position]:
            position += 1
        diverges_at[row] = position
    return _Prefixes(diverges_at, np.zeros(len(pool), np.int64))


@inline
def _replay(
    context: _Context,
    dates: Dates | None,
    beam: Beam,
    pool: Genes,
    position: int,
    prefixes: _Prefixes,
) -> int:
    """List the extensions that the pool's members made at a position, and return their number."""
    fixed, heuristic, free, top_k = context
    count = 0
    for row in range(len(pool)):
        if prefixes.diverges_at[row] <= position:
            member, activity = prefixes.member[row], signed(pool[row, position])
            slot = index_of(beam.eligible[member], activity)
            find_free_capacity(fixed, heuristic, beam, member, free)
            if dates is None:
                start = free.time[first_row(fixed, heuristic.direction, free, activity)]
            else:
                last_row, step = beam.counts[member, RUNNING], step_at(dates.times, free.time[0])
                start = first_start(fixed, dates, free, last_row, step, activity)
            clear_ends(beam, member, free)
            extension, count = top_k.extension[count], count + 1
            extension[0], extension[1], extension[2] = member, slot, start
        prefixes.member[row] = count - 1
    return count


@inline
def _trace(pool: Genes, steps: NDArray[np.int32], place: int, depth: int, genes: Genes) -> None:
    """Follow a member of the beam back to the pool, and write its list to `genes`."""
    member = place
    for step in range(len(steps) - 1, -1, -1):
        member, genes[depth + step] = signed(steps[step, member, 0]), steps[step, member, 1]
    copy_into(pool[member, :depth], genes)


@inline
def _offer(context: _Context, beam: Beam, member: int, is_last: bool) -> None:
    """Offer each candidate activity of one member at its earliest start."""
    fixed, heuristic, free, top_k = context
    candidates = beam.eligible[member, : min(beam.counts[member, ELIGIBLE], MOST_CANDIDATES)]
    longest_tail = 0
    for activity in candidates:
        longest_tail = max(longest_tail, heuristic.tails[activity])
    finish = find_free_capacity(fixed, heuristic, beam, member, free)
    for slot in range(len(candidates)):
        activity = signed(candidates[slot])
        row = first_row(fixed, heuristic.direction, free, activity)
        start, duration = free.time[row], fixed.duration[activity]
        cost = free.cost[row] + heuristic.pending[activity] * duration - heuristic.credit[activity]
        cost += heuristic.path * max(finish - start, longest_tail)
        if is_last:
            cost = float(max(finish, start + duration))
        state = beam.started_hash[member] + hash_term(0, activity)
        offer(top_k, cost, state, (member, slot, start))
    clear_ends(beam, member, free)


@inline
def _offer_by_dates(context: _Context, dates: Dates, beam: Beam, member: int) -> None:
    """Offer the candidates of one member. Each pays for the urgent ones that it leaves waiting.

    Those that are released only after all running activities have ended do not count as waiting.
    """
    fixed, heuristic, free, top_k = context
    eligible, now = beam.eligible[member, : beam.counts[member, ELIGIBLE]], beam.counts[member, NOW]
    finish = find_free_capacity(fixed, heuristic, beam, member, free)
    last_row, step = beam.counts[member, RUNNING], step_at(dates.times, now)
    longest_tail, overdue, soon = 0, 0, HUGE
    for activity in eligible:
        longest_tail = max(longest_tail, heuristic.tails[activity])
        overdue += max(now - dates.urgent[activity], 0)
        soon = min(soon, dates.release[activity])
    soon, offered = max(soon, free.time[last_row]), 0
    for slot in range(len(eligible)):
        activity = signed(eligible[slot])
        own = max(now - dates.urgent[activity], 0)
        if dates.release[activity] > soon or (offered >= MOST_CANDIDATES and not own):
            continue
        start, offered = first_start(fixed, dates, free, last_row, step, activity), offered + 1
        cost = cost_at(free, last_row, start) + _OVERDUE * (overdue - own)
        cost += heuristic.pending[activity] * fixed.duration[activity] - heuristic.credit[activity]
        cost += heuristic.path * max(finish - start, longest_tail)
        state = beam.started_hash[member] + hash_term(0, activity)
        offer(top_k, cost, state, (member, slot, start))
    clear_ends(beam, member, free)
