"""Two forms of the resource profile, which holds the load on the resources over time.

`ByteProfile` has a byte for each period and resource, and is searched 64 periods at a time. A block
holds 64 periods of each resource in turn. Comparing it with the capacity that an activity leaves
gives a word of the periods that are open to the activity, and a few shifts find a long enough run
of them. Blocks are only ever read and written whole, so the processor can forward a write to the
next read.

`StepProfile` is a step function. It is slower, but takes any capacities and any durations.
"""

from typing import NamedTuple

import numpy as np
from numba.cpython.unsafe.numbers import leading_zeros, trailing_zeros

from problems.compiled.array_ops import copy_into
from problems.compiled.dtypes import HUGE, IntArray, signed
from problems.compiled.jit import inline, kernel
from problems.compiled.simd import LANES, Bytes, add_where, at_most
from problems.project.search.arrays import RESOURCES_AT_ONCE

_ALL, _ONE = np.uint64(2**64 - 1), np.uint64(1)


class ByteProfile(NamedTuple):
    load: Bytes
    demand: Bytes
    residual: Bytes
    """For each mode and resource: the demand, and the highest load to which it can be added."""


@kernel
def empty_periods(demand: Bytes, residual: Bytes, horizon: int) -> ByteProfile:
    blocks = horizon // LANES + 3  # a search reads up to two blocks beyond its start
    load = np.zeros(blocks * demand.shape[1] * LANES + LANES, np.uint8)
    # The load begins at an address that is aligned to a whole vector.
    return ByteProfile(load[-np.int64(load.ctypes.data) % LANES :], demand, residual)


@inline
def clear_periods(profile: ByteProfile, makespan: int) -> None:
    for index in range(np.uint64(((makespan >> 6) + 1) * _block_size(profile))):
        profile.load[index] = 0


@inline
def first_open_period(profile: ByteProfile, mode: int, start: int, duration: int) -> int:
    """The earliest time from `start` on at which the mode fits."""
    if duration > LANES:
        return _first_long_run(profile, mode, start, duration)
    while True:
        window = _open_periods(profile, mode, start)
        runs = _run_starts(window, duration)
        if runs:
            return start + signed(trailing_zeros(runs))
        start += _past_last(~window)


@inline
def book_periods(profile: ByteProfile, mode: int, start: int, duration: int) -> None:
    while duration > LANES:
        _book(profile, mode, start, _ALL)
        start, duration = start + LANES, duration - LANES
    _book(profile, mode, start, _first_bits(duration))


@inline
def _first_long_run(profile: ByteProfile, mode: int, start: int, duration: int) -> int:
    seen = start
    while seen < start + duration:
        needed = _first_bits(min(start + duration - seen, LANES))
        closed = ~_open_periods(profile, mode, seen) & needed
        if closed:
            start = seen + _past_last(closed)
        seen = start if closed else seen + LANES
    return start


@inline
def _open_periods(profile: ByteProfile, mode: int, start: int) -> np.uint64:
    """A word with a bit for each of the 64 periods from `start` on, set if the mode fits there."""
    block, resource = _block_size(profile), 0
    offset, shift, low, high = (start >> 6) * block, np.uint64(start & 63), _ALL, _ALL
    while True:
        for _ in range(RESOURCES_AT_ONCE):
            residual = profile.residual[mode, np.uint64(resource)]
            low &= at_most(profile.load, offset, residual)
            high &= at_most(profile.load, offset + block, residual)
            offset, resource = offset + LANES, resource + 1
        if resource >= profile.residual.shape[1]:
            return low >> shift | high << _ONE << (np.uint64(63) - shift)


@inline
def _book(profile: ByteProfile, mode: int, start: int, held: np.uint64) -> None:
    block, resource = _block_size(profile), 0
    offset, shift = (start >> 6) * block, np.uint64(start & 63)
    low, high = held << shift, held >> _ONE >> (np.uint64(63) - shift)
    while True:
        for _ in range(RESOURCES_AT_ONCE):
            demand = profile.demand[mode, np.uint64(resource)]
            add_where(profile.load, offset, demand, low)
            add_where(profile.load, offset + block, demand, high)
            offset, resource = offset + LANES, resource + 1
        if resource >= profile.residual.shape[1]:
            return


@inline
def _run_starts(window: np.uint64, duration: int) -> np.uint64:
    """The bits at which a run of `duration` set bits begins.

    Each shift halves the length to test.
    """
    while True:
        for _ in range(4):
            window &= window >> np.uint64(duration >> 1)
            duration -= duration >> 1
        if duration == 1:
            return window


@inline
def _block_size(profile: ByteProfile) -> int:
    return int(profile.residual.shape[1]) * LANES


@inline
def _first_bits(count: int) -> np.uint64:
    return _ALL >> np.uint64(LANES - count)


@inline
def _past_last(word: np.uint64) -> int:
    return LANES - signed(leading_zeros(word))


class StepProfile(NamedTuple):
    """Step `k` lasts from `times[k]` to `times[k + 1]`, and leaves `residual[rows[k]]` free."""

    used: IntArray
    times: IntArray
    rows: IntArray
    residual: IntArray


@kernel
def empty_steps(capacity: IntArray, most: int) -> StepProfile:
    residual = np.empty((most, len(capacity)), np.int64)
    times, rows = np.empty(most, np.int64), np.empty(most, np.int64)
    profile = StepProfile(np.empty(1, np.int64), times, rows, residual)
    clear_steps(profile, capacity)
    return profile


@inline
def clear_steps(profile: StepProfile, capacity: IntArray) -> None:
    profile.used[0], profile.times[0], profile.times[1], profile.rows[0] = 1, 0, HUGE, 0
    copy_into(capacity, profile.residual[0])


@inline
def first_open_step(profile: StepProfile, demand: IntArray, start: int, duration: int) -> int:
    """The earliest time from `start` on at which the demand fits."""
    step = step_at(profile.times[: profile.used[0]], start)
    while profile.times[step] < start + duration:
        residual, step = profile.residual[profile.rows[step]], step + 1
        for resource in range(len(demand)):
            if demand[resource] > residual[resource]:
                start = profile.times[step]
                break
    return start


@inline
def book_steps(profile: StepProfile, demand: IntArray, start: int, duration: int) -> None:
    step = step_at(profile.times[: profile.used[0]], start)
    if profile.times[step] < start:
        _split(profile, step, start)
        step += 1
    while profile.times[step] < start + duration:
        if profile.times[step + 1] > start + duration:
            _split(profile, step, start + duration)
        for resource in range(len(demand)):
            profile.residual[profile.rows[step], resource] -= demand[resource]
        step += 1


@inline
def step_at(times: IntArray, time: int) -> int:
    """The position of the last of the sorted times that is not after `time`, or else 0."""
    low, size = 0, len(times)
    while size > 1:
        half = size >> 1
        low += half if times[low + half] <= time else 0
        size -= half
    return low


@inline
def _split(profile: StepProfile, step: int, time: int) -> None:
    row = profile.used[0]
    _make_way(profile.times[step + 1 : row + 2])
    _make_way(profile.rows[step + 1 : row + 2])
    profile.used[0], profile.times[step + 1], profile.rows[step + 1] = row + 1, time, row
    for resource in range(profile.residual.shape[1]):
        profile.residual[row, resource] = profile.residual[profile.rows[step], resource]


@inline
def _make_way(numbers: IntArray) -> None:
    """Shift all numbers up by one place. With unsigned indices, LLVM makes a `memmove` of this."""
    last = np.uint64(len(numbers) - 1)
    for offset in range(last):
        numbers[last - offset] = numbers[last - offset - _ONE]
