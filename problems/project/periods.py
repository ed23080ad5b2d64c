"""The load on the resources as a byte per period, searched 64 periods at a time.

A block holds 64 periods of each resource in turn. Comparing it with the room that an activity
leaves gives a word of the periods that are open to it, and a few shifts find a long enough run.
Blocks are only ever read and written whole, so a read can take its bytes from the last write.
"""

from typing import NamedTuple

import numpy as np
from numba.cpython.unsafe.numbers import leading_zeros, trailing_zeros

from problems.dtypes import signed
from problems.jit import inline, kernel
from problems.project.arrays import RESOURCES_AT_ONCE
from problems.project.lanes import LANES, Bytes, add_where, at_most

_ALL, _ONE = np.uint64(2**64 - 1), np.uint64(1)


class Periods(NamedTuple):
    load: Bytes
    demand: Bytes
    room: Bytes
    """By mode and resource: the demand, and the highest load to which it can be added."""


@kernel
def empty_periods(demand: Bytes, room: Bytes, horizon: int) -> Periods:
    blocks = horizon // LANES + 3  # a search reads two blocks on from its start
    load = np.zeros(blocks * demand.shape[1] * LANES + LANES, np.uint8)
    return Periods(load[-np.int64(load.ctypes.data) % LANES :], demand, room)  # aligned


@inline
def clear_periods(periods: Periods, makespan: int) -> None:
    for index in range(np.uint64(((makespan >> 6) + 1) * _block_size(periods))):
        periods.load[index] = 0


@inline
def first_open_period(periods: Periods, mode: int, start: int, duration: int) -> int:
    """The earliest time from `start` on at which the mode fits."""
    if duration > LANES:
        return _first_long_run(periods, mode, start, duration)
    while True:
        window = _open_periods(periods, mode, start)
        runs = _run_starts(window, duration)
        if runs:
            return start + signed(trailing_zeros(runs))
        start += _past_last(~window)


@inline
def book_periods(periods: Periods, mode: int, start: int, duration: int) -> None:
    while duration > LANES:
        _book(periods, mode, start, _ALL)
        start, duration = start + LANES, duration - LANES
    _book(periods, mode, start, _first_bits(duration))


@inline
def _first_long_run(periods: Periods, mode: int, start: int, duration: int) -> int:
    seen = start
    while seen < start + duration:
        needed = _first_bits(min(start + duration - seen, LANES))
        closed = ~_open_periods(periods, mode, seen) & needed
        if closed:
            start = seen + _past_last(closed)
        seen = start if closed else seen + LANES
    return start


@inline
def _open_periods(periods: Periods, mode: int, start: int) -> np.uint64:
    """A bit for each of the 64 periods from `start` on: whether the mode fits into it."""
    block, resource = _block_size(periods), 0
    offset, shift, low, high = (start >> 6) * block, np.uint64(start & 63), _ALL, _ALL
    while True:
        for _ in range(RESOURCES_AT_ONCE):
            room = periods.room[mode, np.uint64(resource)]
            low &= at_most(periods.load, offset, room)
            high &= at_most(periods.load, offset + block, room)
            offset, resource = offset + LANES, resource + 1
        if resource >= periods.room.shape[1]:
            return low >> shift | high << _ONE << (np.uint64(63) - shift)


@inline
def _book(periods: Periods, mode: int, start: int, held: np.uint64) -> None:
    block, resource = _block_size(periods), 0
    offset, shift = (start >> 6) * block, np.uint64(start & 63)
    low, high = held << shift, held >> _ONE >> (np.uint64(63) - shift)
    while True:
        for _ in range(RESOURCES_AT_ONCE):
            demand = periods.demand[mode, np.uint64(resource)]
            add_where(periods.load, offset, demand, low)
            add_where(periods.load, offset + block, demand, high)
            offset, resource = offset + LANES, resource + 1
        if resource >= periods.room.shape[1]:
            return


@inline
def _run_starts(window: np.uint64, duration: int) -> np.uint64:
    """The bits at which `duration` set bits begin. Each shift halves what is left to test."""
    while True:
        for _ in range(4):
            window &= window >> np.uint64(duration >> 1)
            duration -= duration >> 1
        if duration == 1:
            return window


@inline
def _block_size(periods: Periods) -> int:
    return int(periods.room.shape[1]) * LANES


@inline
def _first_bits(count: int) -> np.uint64:
    return _ALL >> np.uint64(LANES - count)


@inline
def _past_last(word: np.uint64) -> int:
    return LANES - signed(leading_zeros(word))
