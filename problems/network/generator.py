"""Random precedence, for both generators."""

import random
from typing import Literal

Precedence = Literal["random", "chains", "stages"]

_CROSS_LINKS = 0.1  # the share of a chain's activities that also wait for another chain
_STAGE = 3  # the activities of a stage, in widths


def predecessors_of(
    draw: random.Random, activity: int, width: int, precedence: Precedence
) -> tuple[int, ...]:
    """Draw an activity's predecessors, so that about `width` activities can run side by side."""
    if precedence == "chains":
        return _in_a_chain(draw, activity, width)
    if precedence == "stages":
        return _in_a_stage(draw, activity, width)
    return _recent(draw, activity, width)


def _recent(draw: random.Random, activity: int, width: int) -> tuple[int, ...]:
    nearby = range(max(activity - 3 * width, 0), activity)
    if activity < width // 2 + 1:
        return ()
    return tuple(sorted(draw.sample(nearby, min(draw.randint(1, 3), len(nearby)))))


def _in_a_chain(draw: random.Random, activity: int, width: int) -> tuple[int, ...]:
    if activity < width:
        return ()
    if width > 1 and draw.random() < _CROSS_LINKS:
        return activity - width, activity - draw.randrange(1, width)
    return (activity - width,)


def _in_a_stage(draw: random.Random, activity: int, width: int) -> tuple[int, ...]:
    """A stage's last activity waits for all its others, and the next stage waits for that one."""
    place = activity % (_STAGE * width + 1)
    first = activity - place
    if place == _STAGE * width:
        return tuple(range(first, activity))
    within = tuple(first + at for at in _recent(draw, place, width))
    return within if within or not first else (first - 1,)
