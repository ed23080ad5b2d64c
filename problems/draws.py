"""Draws that many searches make."""

from problems.jit import inline
from problems.stream import Stream, below, uniform


@inline
def between(stream: Stream, limits: tuple[float, float]) -> float:
    return limits[0] + (limits[1] - limits[0]) * uniform(stream)


@inline
def either_way(stream: Stream) -> int:
    """−1 or 1."""
    return 2 * below(stream, 2) - 1


@inline
def mostly_small(stream: Stream) -> float:
    """A number in [0, 1) whose mean is a quarter."""
    return uniform(stream) * uniform(stream)
