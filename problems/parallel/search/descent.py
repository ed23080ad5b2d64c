"""Descends to a local optimum by moving runs of jobs, in a plant where earliness is free.

Only jobs that have got a new neighbour are looked at, which are the don't-look bits of Bentley,
"Fast Algorithms for Geometric Traveling Salesman Problems". A move that adds much setup time is not
even priced, as in Subramanian and Farias, "Efficient Local Search Limitation Strategy for Single
Machine Total Weighted Tardiness Scheduling with Sequence-Dependent Setup Times".
"""

from typing import NamedTuple

import numpy as np

from problems.compiled.dtypes import BoolArray, IndexArray, IntArray, signed, unsigned
from problems.compiled.jit import inline, kernel, noinline
from problems.parallel.search.arrays import Plant, setup_of
from problems.parallel.search.lines import Lines, Run, cuts_near, delta_of, exchange

# The nanoseconds to look at a cut or a run, to price a move, and to time a job.
_LOOKING, _PRICING, _TIMING = 3, 25, 3


class Neighbourhood(NamedTuple):
    reach: int
    """The cuts on either side of a job's own time, in each line, to which it may go."""
    longest: int
    """The most jobs in a run."""
    setup_margin: int
    """The most setup time that a move may add."""


class Agenda(NamedTuple):
    """A stack of the jobs that have yet to be looked at."""

    size: IntArray
    jobs: IndexArray
    is_listed: BoolArray


class _Choice(NamedTuple):
    """The best move so far, and the work done to find it."""

    delta: int
    one: Run
    other: Run
    work: int


@kernel
def empty_agenda(jobs: int) -> Agenda:
    return Agenda(np.zeros(1, np.int64), np.empty(jobs, np.uint32), np.zeros(jobs, np.bool_))


@inline
def note(agenda: Agenda, job: int) -> None:
    if not agenda.is_listed[job]:
        agenda.jobs[agenda.size[0]], agenda.is_listed[job] = job, True
        agenda.size[0] += 1


@noinline
def make(plant: Plant, lines: Lines, agenda: Agenda, one: Run, other: Run) -> int:
    """Exchange two runs, and note the jobs that get a new predecessor. Returns the work done."""
    for cut in (one.cut, one.resume, other.cut, other.resume):
        if cut < lines.high[lines.line[cut]]:
            note(agenda, lines.job[cut + 1])
    return _PRICING + _TIMING * exchange(plant, lines, one, other)


@noinline
def descend(plant: Plant, lines: Lines, agenda: Agenda, moves: Neighbourhood) -> int:
    """Make the best move of one job after another, while any gains. Returns the work done."""
    work = 0
    while agenda.size[0]:
        agenda.size[0] -= 1
        job = agenda.jobs[agenda.size[0]]
        agenda.is_listed[job] = False
        delta, one, other, spent = _best_move(plant, lines, signed(lines.slot[job]), moves)
        work += spent + (make(plant, lines, agenda, one, other) if delta < 0 else 0)
    return work


@inline
def _best_move(plant: Plant, lines: Lines, slot: int, moves: Neighbourhood) -> _Choice:
    """The best of the moves that give the job of a slot another predecessor."""
    line, job, before = lines.line[unsigned(slot)], lines.job[unsigned(slot)], lines.job[slot - 1]
    kind, own = lines.kind[line], Run(slot - 1, slot)
    saved, best = setup_of(plant, kind, before, job), _Choice(0, own, own, 0)
    for rival in range(len(lines.kind)):
        (first, last), other_kind = (
            cuts_near(lines, rival, slot - 1, moves.reach),
            lines.kind[rival],
        )
        best = _Choice(best.delta, best.one, best.other, best.work + _LOOKING * (last - first + 9))
        for cut in range(first, last + 1):
            added = setup_of(plant, other_kind, lines.job[unsigned(cut)], job) - saved
            if added <= moves.setup_margin and cut != slot - 1:
                best = _try_cut(plant, lines, slot, cut, added, moves, best)
    return best


@inline
def _try_cut(
    plant: Plant, lines: Lines, slot: int, cut: int, added: int, moves: Neighbourhood, best: _Choice
) -> _Choice:
    """Put the job of a slot right after a cut, where its setup takes `added` longer.

    It takes a run along, or changes places with one job, or both machines exchange the rest.
    """
    line, rival = lines.line[unsigned(slot)], lines.line[unsigned(cut)]
    limit = cut - 1 if line == rival and cut >= slot else lines.high[line]
    last = min(slot - 1 + moves.longest, limit)
    for resume in range(slot, last + 1):
        change = _relink(plant, lines, cut, resume) + _relink(plant, lines, resume, slot - 1)
        if added + change <= moves.setup_margin:
            best = _better(plant, lines, Run(slot - 1, resume), Run(cut, cut), best)
    if cut < lines.high[rival] and slot <= limit and cut + 1 != slot - 1:
        change = added + _relink(plant, lines, cut, slot - 1)
        change += _relink(plant, lines, cut + 1, slot) + _relink(plant, lines, slot, cut + 1)
        if change <= moves.setup_margin:
            best = _better(plant, lines, Run(slot - 1, slot), Run(cut, cut + 1), best)
    are_alike = line != rival and lines.kind[line] == lines.kind[rival]
    if are_alike and added + _relink(plant, lines, cut, slot - 1) <= moves.setup_margin:
        own_rest, other_rest = Run(slot - 1, lines.high[line]), Run(cut, lines.high[rival])
        best = _better(plant, lines, own_rest, other_rest, best)
    return _Choice(best.delta, best.one, best.other, best.work + _LOOKING * (last - slot + 4))


@inline
def _relink(plant: Plant, lines: Lines, cut: int, slot: int) -> int:
    """The setup time that the job after a cut gains if it follows the job of `slot` instead."""
    line = lines.line[unsigned(cut)]
    if cut == lines.last[line]:
        return 0
    kind, job = lines.kind[line], lines.job[unsigned(cut + 1)]
    old = setup_of(plant, kind, lines.job[unsigned(cut)], job)
    return setup_of(plant, kind, lines.job[unsigned(slot)], job) - old


@inline
def _better(plant: Plant, lines: Lines, run: Run, place: Run, best: _Choice) -> _Choice:
    one, other = (run, place) if run.cut < place.cut else (place, run)
    work = best.work + _PRICING
    if delta_of(plant, lines, one, other, False) < best.delta:
        work += _PRICING + lines.last[lines.line[unsigned(one.cut)]] - one.cut
        delta = _exact_delta(plant, lines, one, other)
        if delta < best.delta:
            return _Choice(delta, one, other, work)
    return _Choice(best.delta, best.one, best.other, work)


@noinline
def _exact_delta(plant: Plant, lines: Lines, one: Run, other: Run) -> int:
    return delta_of(plant, lines, one, other, True)
