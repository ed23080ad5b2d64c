"""Rectangles: a bar for each while they are few, and else one outline for each colour.

A browser takes seconds over thousands of bars, but no time over a path with as many corners.
"""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from islands.reports.charts.chart import Spec, literal, scatter

MOST_BARS = 2500
"""In a chart."""

_LONGEST_LABEL = 30


class Block(NamedTuple):
    left: float
    right: float
    low: float
    high: float
    colour: str
    tip: str
    label: str = ""
    family: int | None = None


def bars(name: str, blocks: Sequence[Block], outline: Spec) -> Spec:
    lefts, rights, lows, highs, colours, tips, labels, families = zip(*blocks, strict=True)
    trace = {
        "type": "bar",
        "orientation": "h",
        "name": literal(name),
        "showlegend": bool(name),
        "base": lefts,
        "x": [round(right - left, 9) for left, right in zip(lefts, rights, strict=True)],
        "y": [round((low + high) / 2, 9) for low, high in zip(lows, highs, strict=True)],
        "width": [round(abs(high - low), 9) for low, high in zip(lows, highs, strict=True)],
        "marker": {"color": colours, "line": {"color": colours} | outline},
        "hovertext": tips,
        "hoverinfo": "text",
    }
    if any(labels):
        trace["text"] = [literal(label, _LONGEST_LABEL) for label in labels]
        trace |= {"textposition": "inside", "insidetextanchor": "middle", "textangle": 0}
        trace["textfont"] = {"size": 10}
    if None not in families:
        trace["customdata"] = families
    return trace


def outlines(name: str, blocks: Sequence[Block]) -> list[Spec]:
    """Each has a hairline, so that it shows however small it is."""
    paths: dict[str, tuple[list[float | None], list[float | None]]] = defaultdict(lambda: ([], []))
    for left, right, low, high, colour, *_ in blocks:
        across, up = paths[colour]
        across += [left, right, right, left, None]
        up += [low, low, high, high, None]
    traces = [
        scatter((), (), name, fill="toself", fillcolor=colour, legendgroup=literal(name))
        | {"x": across, "y": up, "line": {"color": colour, "width": 0.5, "simplify": False}}
        for colour, (across, up) in paths.items()
    ]
    pointed = [block for block in blocks if block.tip]
    middles = scatter(
        [(block.left + block.right) / 2 for block in pointed],
        [round((block.low + block.high) / 2, 9) for block in pointed],
        mode="none",
        hovertext=[block.tip for block in pointed],
        legendgroup=literal(name),
    )
    return [*traces, middles]
