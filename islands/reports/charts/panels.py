"""Panels one above the other, on one axis of time."""

from collections.abc import Sequence

from islands.reports.charts.chart import Spec, axis, literal
from islands.reports.charts.colours import INK

_HEADINGS = (0.08, 0.16, 0.2, 0.24)  # of a panel's height, by the number of panels


def panel_layout(names: Sequence[str], time: Spec) -> Spec:
    layout: Spec = {"xaxis": time | {"anchor": on_panel(len(names) - 1)["yaxis"]}}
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


def on_panel(place: int) -> Spec:
    return {"yaxis": y_axis(place).replace("axis", "")}
