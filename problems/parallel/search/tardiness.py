"""Iterated local search for a plant in which earliness is free, one part of it after another.

A kick exchanges two random runs of jobs, and a descent follows. The new local optimum is accepted
as in simulated annealing, at a temperature that is a share of what kicks typically lose. See
Martin, Otto and Felten, "Large-Step Markov Chains for the Traveling Salesman Problem".
"""

import numpy as np

from problems.compiled.array_ops import copy_into, fill
from problems.compiled.dtypes import HUGE, IndexArray, IntArray, signed
from problems.compiled.jit import inline, kernel, noinline
from problems.compiled.references import by_reference, keep_alive
from problems.compiled.rng import Rng, exponential, randrange
from problems.core.landscape import Genes, Scores
from problems.parallel.search.arrays import Plant, setup_of
from problems.parallel.search.decoding import (
    EXACT,
    SearchData,
    Timetable,
    empty_timetable,
    score,
    time_jobs,
)
from problems.parallel.search.descent import (
    Agenda,
    Neighbourhood,
    descend,
    empty_agenda,
    make,
    note,
)
from problems.parallel.search.focus import (
    MOST_MACHINES,
    Focus,
    Scope,
    draw_focus,
    next_work,
    useful_work,
    work_to_focus,
)
from problems.parallel.search.lines import (
    Lines,
    Run,
    cuts_near,
    delta_of,
    empty_lines,
    load,
    restore,
    save,
    total_cost,
)
from problems.search.annealing import accepts, log_uniform
from problems.search.search_slice import SearchSlice, work_of

_FOCUS = 40.0, 200.0  # the range of the jobs in a part
_LEAST_WORK_PER_JOB = 60e3
_WORK_PER_KICK, _WORK_PER_SLOT = 200, 2

# Plants differ, so the search of each part draws these from a range.
_HEAT = 0.03, 0.3  # the first temperature, as a share of the typical loss
_REACH = 30.0, 120.0  # cuts on either side, in all lines together
_SETUP_MARGIN = 0.15, 0.6  # as a share of the mean setup
_KICKED = 1.0, 4.0  # the typical jobs that a kick takes along, where there are setups

_LONGEST_RUN, _LONGEST_WITHOUT_SETUPS, _KICKED_WITHOUT_SETUPS = 40, 2, 0.3
_SAMPLES = 64  # pairs of jobs that give the mean setup
_LEARNING = 0.02  # the weight of the latest loss in the typical one
_DRIFT_EVERY = 16  # one in so many local optima that equal the best replaces it


@kernel
def improve(
    data: SearchData, genes: Genes, scores: Scores, search_slice: SearchSlice, rng: Rng
) -> int:
    plant, table, evaluations = data.plant, empty_timetable(data.plant), len(genes)
    whole = Scope(signed(0), len(plant.due), np.arange(len(plant.kind)))
    work = useful_work(plant, work_of(search_slice))
    for row in range(len(genes)):
        evaluations += search(plant, genes[row], table, whole, work, rng)
        score(data, genes[row], table, scores[row])
    return evaluations


@kernel
def search(
    plant: Plant, genes: Genes, table: Timetable, scope: Scope, work: float, rng: Rng
) -> int:
    """Improve parts of `scope`, and return the number of local optima visited."""
    jobs, machines = len(plant.due), min(len(scope.machines), MOST_MACHINES)
    lines, members = empty_lines(machines, jobs), np.empty(jobs, np.uint32)
    work_per_job, optima = _LEAST_WORK_PER_JOB, 0
    cost = time_jobs(plant, EXACT, genes, table)
    while work > 0 and cost:
        focus = draw_focus(plant, genes, table, scope, int(log_uniform(rng, _FOCUS)), rng)
        size = _load_all(plant, table, scope, focus, lines, members)
        budget = min(work_per_job * size, work)
        if size:
            optima += _iterate(plant, lines, members[:size], focus, scope, genes, budget, rng)
        before, cost = cost, time_jobs(plant, EXACT, genes, table)
        work_per_job = next_work(work_per_job, _LEAST_WORK_PER_JOB, cost < before)
        work -= budget + work_to_focus(plant)
    return optima


@inline
def _load_all(
    plant: Plant, table: Timetable, scope: Scope, focus: Focus, lines: Lines, members: IndexArray
) -> int:
    """Fill the lines with the focus's machines. List its jobs, and return their number."""
    count = 0
    fill(lines.slot, 0)
    for line, machine in enumerate(focus.machines):
        sequence = table.sequences[table.first[machine] : table.first[machine + 1]]
        load(plant, lines, line, plant.kind[machine], sequence)
        for job in sequence:
            lines.low[line] += focus.rank[job] < scope.first
            lines.high[line] -= focus.rank[job] >= scope.end
            if focus.first <= focus.rank[job] < focus.end:
                members[count], count = job, count + 1
    return count


@kernel
def _iterate(
    given: Plant,
    loaded: Lines,
    members: IndexArray,
    focus: Focus,
    scope: Scope,
    genes: Genes,
    work: float,
    rng: Rng,
) -> int:
    """Kick and descend around some jobs, and write the best local optimum to `genes`."""
    held, cursors = empty_agenda(len(given.due)), np.empty(len(loaded.kind), np.int64)
    plant, lines, agenda = by_reference(given), by_reference(loaded), by_reference(held)
    moves, heat = _draw_neighbourhood(plant, lines, members, rng), log_uniform(rng, _HEAT)
    kicked = log_uniform(rng, _KICKED) if moves.longest == _LONGEST_RUN else _KICKED_WITHOUT_SETUPS
    overhead = _WORK_PER_KICK + _WORK_PER_SLOT * (loaded.last - loaded.low).sum()
    cost = best = total_cost(lines)
    for job in members:
        note(agenda, job)
    spent, optima, typical_loss = 0, 0, 0.0
    save(lines)
    while spent < work and best:
        spent += descend(plant, lines, agenda, moves) + overhead
        found, optima = total_cost(lines), optima + 1
        if found < best or (found == best and optima % _DRIFT_EVERY == 0):
            best = found
            _write_back(plant, lines, focus, scope, genes, cursors)
        if found > cost:
            typical_loss += (found - cost - typical_loss) * (_LEARNING if typical_loss else 1.0)
        if accepts(rng, found - cost, heat * typical_loss * (1 - spent / work)):
            cost = found
            save(lines)
        else:
            restore(plant, lines)
        slot = signed(lines.slot[members[randrange(rng, len(members))]])
        spent += _kick(plant, lines, agenda, slot, moves.reach, kicked, rng)
    keep_alive((given, loaded, held))
    return optima


@inline
def _draw_neighbourhood(plant: Plant, lines: Lines, members: IndexArray, rng: Rng) -> Neighbourhood:
    total = 0
    for _ in range(_SAMPLES):
        before, job = members[randrange(rng, len(members))], members[randrange(rng, len(members))]
        total += setup_of(plant, lines.kind[lines.line[lines.slot[job]]], before, job)
    margin = total / _SAMPLES * log_uniform(rng, _SETUP_MARGIN)
    reach = log_uniform(rng, _REACH) / len(lines.kind)
    longest = _LONGEST_RUN if total else _LONGEST_WITHOUT_SETUPS
    return Neighbourhood(2 + int(reach), longest, int(margin))


@noinline
def _kick(
    plant: Plant, lines: Lines, agenda: Agenda, slot: int, reach: int, typical: float, rng: Rng
) -> int:
    """Exchange a run from a slot on and another run, if their machines can run them."""
    cut, line, rival = slot - 1, lines.line[slot], randrange(rng, len(lines.kind))
    first, last = cuts_near(lines, rival, cut, reach)
    place = first + randrange(rng, last - first + 1)
    one = Run(cut, min(cut + 1 + int(typical * exponential(rng)), lines.high[line]))
    other = Run(place, min(place + 1 + int(typical * exponential(rng)), lines.high[rival]))
    one, other = (one, other) if cut < place else (other, one)
    one = Run(one.cut, min(one.resume, other.cut))
    if cut == place or delta_of(plant, lines, one, other, False) >= HUGE // 2:
        return 0
    return make(plant, lines, agenda, one, other)


@noinline
def _write_back(
    plant: Plant, lines: Lines, focus: Focus, scope: Scope, genes: Genes, cursors: IntArray
) -> None:
    """Merge the lines by end, into the positions of the scope that their jobs held."""
    jobs = len(plant.due)
    copy_into(lines.low, cursors)
    for position in range(scope.first, scope.end):
        if lines.slot[genes[position]]:
            line, soonest = 0, HUGE
            for each in range(len(cursors)):
                if cursors[each] < lines.high[each] and lines.end[cursors[each] + 1] < soonest:
                    line, soonest = each, lines.end[cursors[each] + 1]
            cursors[line] += 1
            job = genes[position] = lines.job[cursors[line]]
            genes[jobs + job] = focus.machines[line]
