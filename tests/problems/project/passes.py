"""Kernels around the routines, which Python cannot call."""

from problems.borrowing import borrow
from problems.jit import kernel
from problems.project.board import load_modes
from problems.project.lists import sort_by_start, turn
from problems.project.packing import pack
from problems.project.serial import NO_LIMIT, place
from problems.project.window import squeeze


@kernel
def load(project, board, modes):
    load_modes(borrow(project), borrow(board), modes)


@kernel
def placed(project, board, order, direction):
    return place(borrow(project), borrow(board), order, direction, 0, NO_LIMIT)


@kernel
def turned(board, order, makespan):
    turn(board.sorter, order, board.end, makespan)


@kernel
def packed(project, board, order, direction, stream):
    pack(borrow(project), borrow(board), order, direction, stream)


@kernel
def squeezed(project, board, genes, direction, size, moves, stream):
    sort_by_start(
        board.sorter, genes[: len(board.mode)], board.end, board.duration, project.horizon
    )
    squeeze(borrow(project), borrow(board), genes, direction, size, moves, stream)
