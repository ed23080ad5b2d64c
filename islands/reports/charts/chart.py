"""The `Chart` class and the style of all charts. Users' text reaches Plotly only by `literal`."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any, NamedTuple

from islands.reports.charts.colours import GRID, INK, RULE, SOFT
from islands.reports.markup import visible

Plotly = dict[str, Any]
"""A Plotly trace, a layout, or a part of one."""

DASHED = {"color": SOFT, "width": 1.2, "dash": "dash"}
"""The line style of a limit or a reference value."""

_ENTITIES = str.maketrans({"&": "&amp;", "<": "&lt;", ">": "&gt;", "%": "&#37;", "$": "&#36;"})
_LONGEST_ENTRY = 56
_LONGEST_LINE = 100
_AXIS = {
    "type": "linear",
    "gridcolor": GRID,
    "linecolor": RULE,
    "zeroline": False,
    "automargin": True,
    "exponentformat": "none",
    "separatethousands": True,
    "ticklabelstandoff": 4,
}
_LAYOUT: Plotly = {
    "font": {"size": 11, "color": SOFT},
    "margin": {"l": 8, "r": 14, "t": 26, "b": 8},
    "legend": {"orientation": "h", "x": 0, "y": 1, "yanchor": "bottom", "traceorder": "normal"},
    "hovermode": "closest",
    "hoverdistance": 40,
    "hoverlabel": {
        "bgcolor": "white",
        "bordercolor": RULE,
        "font": {"size": 12, "color": INK},
        "align": "left",
    },
    "barmode": "overlay",
}


class Label(NamedTuple):
    """Text that is shown whenever it fits between two positions on the x axis."""

    left: float
    right: float
    height: float
    text: str
    colour: str


@dataclass(frozen=True)
class Chart:
    title: str
    caption: str
    traces: Sequence[Plotly]
    """Plotly's traces, and any shapes."""
    layout: Plotly
    height: int = 300
    """The least height, in pixels."""
    names: Mapping[str, Sequence[str]] = field(default_factory=dict)
    """For 'xaxis' or 'yaxis', the names of the intervals from 0 to 1, from 1 to 2, and so on."""
    is_wide: bool = False
    labels: Sequence[Label] = ()
    dates: Plotly | None = None
    """How the x axis stands for dates, if it does."""

    def figure(self) -> Plotly:
        """Return the data that page.js draws."""
        data = [trace for trace in self.traces if trace["type"] != "path"]
        shapes = [trace for trace in self.traces if trace["type"] == "path"]
        layout: Plotly = _LAYOUT | self.layout | {"shapes": shapes}
        for key, names in self.names.items():
            ends = [len(names), 0] if key == "yaxis" else [0, len(names)]
            layout[key] = layout[key] | {"range": ends, "tickangle": 0}
        spelt = {key: [*map(literal, names)] for key, names in self.names.items()}
        further = {"names": spelt, "labels": self.labels, "dates": self.dates}
        return {"data": data, "layout": layout, **further}


@lru_cache(maxsize=4096)
def literal(text: str, longest: int = _LONGEST_LINE) -> str:
    """Escape text so that Plotly sees no markup or formula in it, and shorten it in the middle."""
    if len(text := visible(text)) > longest:
        text = f"{text[: longest // 2]}…{text[1 - longest // 2 :]}"
    return text.translate(_ENTITIES)


def tip(heading: str, *lines: str) -> str:
    """Return the text of a tooltip."""
    return "<br>".join([f"<b>{literal(heading)}</b>", *map(literal, filter(None, lines))])


def axis(title: str = "", **spec: Any) -> Plotly:
    return _AXIS | {"title": {"text": literal(title), "standoff": 8, "font": {"size": 12}}} | spec


def scatter(x: Iterable[Any], y: Iterable[Any], name: str = "", **spec: Any) -> Plotly:
    """Return a trace of lines, unless `spec` sets another mode.

    Only named ones enter the legend.
    """
    return {
        "type": "scatter",
        "mode": "lines",
        "x": _finite(x),
        "y": _finite(y),
        "name": literal(name, _LONGEST_ENTRY),
        "showlegend": bool(name),
        "hoverinfo": "text" if "hovertext" in spec else "skip",
    } | spec


def band(x: Iterable[Any], low: Iterable[Any], high: Iterable[Any], colour: str) -> Plotly:
    """Return the area between two step curves, wherever both have a value."""
    points = [*zip(_finite(x), _finite(low), _finite(high), strict=True)]
    across, up = list[Any](), list[Any]()
    stretch: list[tuple[Any, Any, Any]] = []
    for point, following in zip(points, [*points[1:], None], strict=True):
        if None not in point:
            stretch += [point, ((following or point)[0], *point[1:])]
        if stretch and (following is None or None in following):
            times, lows, highs = zip(*stretch, strict=True)
            across += [*times, *times[::-1], None]
            up += [*highs, *lows[::-1], None]
            stretch = []
    return scatter(across, up, fill="toself", fillcolor=colour, line={"width": 0})


def _finite(numbers: Iterable[Any]) -> list[Any]:
    """Replace NaN and infinities, which JSON lacks, with None, for which Plotly leaves a gap."""
    return [
        (float(each) if math.isfinite(each) else None) if isinstance(each, float) else each
        for each in numbers
    ]
