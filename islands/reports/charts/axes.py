"""Time axes in the user's own units, and panels that share one such axis."""

from collections.abc import Sequence
from typing import NamedTuple

from islands.reports.charts.chart import Plotly, axis, literal
from islands.reports.charts.colours import INK, OFF, faded
from islands.wall.dates import DateScale
from islands.wall.scales import Scale
from problems.core.pictures import Number, Timeline


class TimeAxis(NamedTuple):
    timeline: Timeline
    scale: Scale
    frozen_until: Number | None = None

    @property
    def names(self) -> dict[str, Sequence[str]]:
        return {"xaxis": self.timeline.labels} if self.timeline.labels else {}

    @property
    def dates(self) -> Plotly | None:
        """What page.js needs to mark an axis of dates."""
        if not isinstance(self.scale, DateScale):
            return None
        return {"hasHours": not self.scale.fills_days, "knots": self.scale.knots}

    def axis(self, start: Number, end: Number) -> Plotly:
        left, right = self.scale.span(start, end)
        margin = (right - left or 1) / 200
        title = (not self.timeline.labels and self.scale.unit) or self.timeline.noun or "time"
        return axis("" if self.dates else title, range=[left, right + margin], showline=True)

    def remarks(self, marks: Sequence[Plotly]) -> list[str]:
        """Return the sentences that explain some marks."""
        shading = ["Time off is shaded."] * any("fillcolor" in mark for mark in marks)
        return shading + ["The upright line ends the frozen past."] * (
            self.frozen_until is not None
        )

    def marks(self, start: Number, end: Number, layer: str) -> list[Plotly]:
        """Return the shapes that shade the time off in a `layer`, and that end a frozen past."""
        shape, shapes = {"type": "path", "yref": "paper"}, []
        if pauses := self.scale.pauses(*self.scale.span(start, end)):
            path = "".join(f"M{left},0H{right}V1H{left}Z" for left, right in pauses)
            veil = {"layer": layer, "fillcolor": faded(OFF, 0.7), "line": {"width": 0}}
            shapes.append(shape | {"path": path} | veil)
        if self.frozen_until is not None:
            path = f"M{self.scale.place(self.frozen_until)},0V1"
            line = {"color": INK, "width": 1.5}
            shapes.append(shape | {"path": path, "line": line})
        return shapes


# a heading's share of a panel's height, by the number of panels
_HEADINGS = (0.08, 0.16, 0.2, 0.24)


def panel_layout(names: Sequence[str], time: Plotly) -> Plotly:
    layout: Plotly = {"xaxis": time | {"anchor": on_panel(len(names) - 1)["yaxis"]}}
    heading = _HEADINGS[min(len(names), len(_HEADINGS)) - 1]
    for place, name in enumerate(names):
        low, high = (1 - edge / len(names) for edge in (place + 1, place + heading))
        layout[y_axis(place)] = axis(
            domain=[max(low, 0), high], rangemode="tozero", fixedrange=True, nticks=6
        )
        layout.setdefault("annotations", []).append(
            {"text": literal(name), "font": {"size": 12, "color": INK}, "showarrow": False}
            | {"xref": "paper", "x": 0, "xanchor": "left"}
            | {"yref": "paper", "y": high, "yanchor": "bottom"}
        )
    return layout | {"hovermode": "x", "hoverdistance": -1, "showlegend": True}


def y_axis(place: int) -> str:
    return f"yaxis{place + 1}" if place else "yaxis"


def on_panel(place: int) -> Plotly:
    return {"yaxis": y_axis(place).replace("axis", "")}
