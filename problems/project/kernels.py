"""From a chromosome to a schedule and its score.

A chromosome is a list of the activities and a mode for each. For the makespan the list is placed
forward. For cash it is placed backward from the project's end, so that all spending comes late.
"""

import numpy as np

from problems.borrowing import borrow, give_back
from problems.indices import copy_into
from problems.jit import inline, kernel, pasted, routine
from problems.landscape import Genes, Scores, mark, write_score
from problems.network.links import BACKWARD, FORWARD, Wholes
from problems.project.arrays import Cash, Project
from problems.project.board import Board, empty_board, load_modes, overdraft
from problems.project.lists import reverse, turn
from problems.project.serial import NO_LIMIT, place
from problems.stint import Stint
from problems.stream import Stream


@kernel
def evaluate(lent: Project, genes: Genes, scores: Scores, stint: Stint, stream: Stream) -> int:
    own = empty_board(lent)
    project, board = borrow(lent), borrow(own)
    for row in range(len(genes)):
        score(project, board, decode(project, board, genes[row]), scores[row])
    give_back(own)
    return len(genes)


@kernel
def starts_of(lent: Project, genes: Genes) -> Wholes:
    own, starts = empty_board(lent), np.empty(len(genes) // 2, np.int64)
    project, board = borrow(lent), borrow(own)
    makespan = decode(project, board, genes)
    if project.counts_cash:
        makespan = _best_finish(project, makespan, _npv(project.cash, board, makespan))
    for activity in range(len(starts)):
        end = board.end[activity]
        starts[activity] = makespan - end if project.counts_cash else end - board.duration[activity]
    give_back(own)
    return starts


@inline
def home_direction(project: Project) -> int:
    return BACKWARD if project.counts_cash else FORWARD


@pasted
def decode(project: Project, board: Board, genes: Genes) -> int:
    """The published scheduler places the list forward, and then delays all that it can."""
    order = board.trial
    copy_into(genes[: len(order)], order)
    load_modes(project, board, genes[len(order) :])
    makespan = 0
    if project.delays:
        makespan = place(project, board, order, FORWARD, 0, NO_LIMIT)
        turn(board.sorter, order, board.end, makespan)
    elif project.counts_cash:
        reverse(order)
    return max(makespan, place(project, board, order, home_direction(project), 0, NO_LIMIT))


@routine
def score(project: Project, board: Board, makespan: int, result: Scores) -> None:
    """Score the board after a pass in the home direction."""
    violation = overdraft(project, board, 0, 0) + max(makespan - project.due, 0) / (project.due + 1)
    cost = float(makespan)
    if project.counts_cash:
        cost = -_npv(project.cash, board, makespan)
        cost *= _discount(project.cash, _best_finish(project, makespan, -cost) - makespan)
    write_score(result, violation, cost, 0.0, _niche(project, board, violation, cost))


@inline
def _npv(cash: Cash, board: Board, makespan: int) -> float:
    spent = 0.0
    for activity in range(len(board.mode)):
        spent += cash.spend[board.mode[activity]] * _discount(cash, makespan - board.end[activity])
    return cash.payment * _discount(cash, makespan) - spent


@inline
def _best_finish(project: Project, makespan: int, npv: float) -> int:
    """A loss is smallest when the whole project is put off."""
    return max(project.due, makespan) if npv < 0 and project.cash.postpones else makespan


@inline
def _discount(cash: Cash, time: int) -> float:
    return float(cash.far[time >> cash.shift] * cash.near[time & (1 << cash.shift) - 1])


@inline
def _niche(project: Project, board: Board, violation: float, cost: float) -> np.uint64:
    """A fingerprint that similar schedules of the same value share.

    Only one of them survives as a duplicate. Without that, a population fills with variants of one
    schedule within a second, and crossover has nothing left to combine.
    """
    niche = mark(0, _bits(violation)) + mark(1, _bits(cost))
    for axis in range(len(project.niches)):
        total = 0
        for activity in range(len(board.mode)):
            total += project.niches[axis, activity] * board.end[activity]
        niche += mark(2 + axis, total // project.niche_width)
    return niche


@inline
def _bits(number: float) -> int:
    return int(np.float64(number).view(np.int64))
