"""Local search: a small change to a child, and then forward-backward improvement.

A step of effort is one such round, far less than the usual millisecond: on this problem, many
cheap children beat few good ones. In a large project a round also squeezes windows of time, and
now and then it packs a new list.
"""

import numpy as np

from problems.borrowing import borrow, give_back
from problems.indices import copy_into, reverse
from problems.jit import kernel, pasted
from problems.landscape import COST, VIOLATION, Genes, Scores
from problems.network.links import BACKWARD
from problems.project.arrays import Project
from problems.project.board import Board, empty_board, load_modes
from problems.project.choosing import change_one, keep_budgets, place_choosing
from problems.project.kernels import decode, home_direction, score, work_to_place
from problems.project.lists import shift_one, sort_by_start, turn
from problems.project.packing import pack
from problems.project.serial import NO_LIMIT, place
from problems.project.window import squeeze
from problems.stint import Stint
from problems.stream import Stream, below, uniform

_REACH = 40  # the most places by which a round moves an activity
_WINDOW, _MOVES = 40, 200  # the activities in a window, and the moves among them
_PACKING, _PACKING_RISE = 0.0005, 0.005  # the share of rounds that pack, by the local share
_PASSES = 3  # in a whole round: there, back and there again
_SQUEEZING_OVERHEAD = 1.7  # against whole passes over as many activities


def work_of_round(project: Project) -> float:
    return _PASSES * work_to_place(project) * (1.0 + _SQUEEZING_OVERHEAD * project.local_share)


@kernel
def improve(lent: Project, genes: Genes, scores: Scores, stint: Stint, stream: Stream) -> int:
    own, evaluations = empty_board(lent), 0
    project, board = borrow(lent), borrow(own)
    trial, found = np.empty(genes.shape[1], np.int32), np.empty(scores.shape[1])
    for row in range(len(genes)):
        for step in range(max(stint.effort, 1)):
            copy_into(genes[row], trial)
            makespan, passes = _round(project, board, trial, stream)
            if project.delays:
                makespan = decode(project, board, trial)
            score(project, board, makespan, found)
            evaluations += passes
            kept = scores[row]
            if step == 0 or (found[VIOLATION], found[COST]) <= (kept[VIOLATION], kept[COST]):
                copy_into(trial, genes[row])
                copy_into(found, kept)
    give_back(own)
    return evaluations


@pasted
def _round(project: Project, board: Board, genes: Genes, stream: Stream) -> tuple[int, int]:
    """Rewrite the genes and leave them placed. Returns the makespan and the passes made."""
    count, home = len(board.mode), home_direction(project)
    order, modes = genes[:count], genes[count:]
    if home == BACKWARD:
        reverse(order)
    load_modes(project, board, modes)
    if len(project.flexible) and below(stream, 2):
        change_one(project, board, stream)
    keep_budgets(project, board, stream)
    shift_one(project.links, order, home, _REACH, stream)
    if uniform(stream) < _PACKING + _PACKING_RISE * project.local_share:
        _repack(project, board, order, home, stream)

    passes = 1
    if not project.counts_cash or below(stream, 2):  # cash also needs finer changes
        _there_and_back(project, board, order, home, stream)
        passes += 2
    copy_into(board.mode, modes)
    makespan = _settle(project, board, order, home)
    windows = project.local_share * _PASSES * count / (_WINDOW * _MOVES)
    for _ in range(int(windows + uniform(stream))):
        squeeze(project, board, genes, home, _WINDOW, _MOVES, stream)
        makespan = _settle(project, board, order, home)
        passes += 1 + _WINDOW * _MOVES // count

    if home == BACKWARD:
        reverse(order)
    return makespan, passes


@pasted
def _repack(project: Project, board: Board, order: Genes, home: int, stream: Stream) -> None:
    direction = below(stream, 2)
    pack(project, board, order, direction, stream)
    if direction != home:
        turn(board.sorter, order, board.end, place(project, board, order, direction, 0, NO_LIMIT))


@pasted
def _there_and_back(
    project: Project, board: Board, order: Genes, home: int, stream: Stream
) -> None:
    choosing = below(stream, 2) if len(project.flexible) else -1
    for direction in (home, 1 - home):
        if direction == choosing:
            makespan = place_choosing(project, board, order, direction, stream)
        else:
            makespan = place(project, board, order, direction, 0, NO_LIMIT)
        turn(board.sorter, order, board.end, makespan)


@pasted
def _settle(project: Project, board: Board, order: Genes, home: int) -> int:
    makespan = place(project, board, order, home, 0, NO_LIMIT)
    sort_by_start(board.sorter, order, board.end, board.duration, makespan)
    return makespan
